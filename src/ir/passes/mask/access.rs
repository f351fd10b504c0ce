//! Picks the cheapest form of each load and store: one access for all lanes, one vector, or lane by lane.

use super::Masking;
use crate::ir::{Args, Binary, Compare, Inst, Memory, Op, Shape, Type, Value, Width};

/// Past the end of any memory, also after a constant of less than [`NEAR`] is added or taken away.
const FAR_OUTSIDE: u32 = 0xc000_0000;
const NEAR: u32 = 1 << 30;

impl Masking<'_> {
    pub(super) fn access(&mut self, inst: &Inst, mut args: Args) -> Args {
        let mut op = inst.op;
        if inst.args.iter().all(|&arg| self.shapes.is_uniform(arg)) {
            return self.push(inst, op, &args);
        }
        if let Op::Load { width, contiguous, .. } | Op::Store { width, contiguous } = &mut op
            && self.is_contiguous(inst, *width)
        {
            *contiguous = true;
            args[1] = self.first_lanes[inst.args[1].index()];
        }
        self.push_masked(inst, op, args)
    }

    fn is_contiguous(&self, inst: &Inst, width: Width) -> bool {
        width == Width::Words(1) && self.shapes.of(inst.args[1]) == Shape::Affine(4)
    }

    /// A plain load that stays in bounds.
    pub(super) fn load_within(&mut self, inst: &Inst, width: Width, memory: Memory, args: &[Value]) -> Args {
        let &[base, offset, guard, size] = args else { unreachable!("the verifier counts arguments") };
        let contiguous = self.is_contiguous(inst, width);
        let load = Op::Load { width, memory, contiguous };
        let (offset, guard) = if contiguous { (offset, guard) } else { self.with_guard_in_offset(inst, offset, guard) };
        if !contiguous && !self.shapes.is_uniform(inst.args[1]) && self.shapes.is_uniform(inst.args[3]) {
            return self.gather_within(inst, load, width, [base, offset, guard, size]);
        }
        let limit = self.less_or_zero(size, width.bytes() - 1);
        let is_inside = self.out.compute(Op::Compare(Compare::ULt), &[offset, limit], Type::Bool);
        let guard = self.logic(Binary::And, guard, is_inside);
        self.push(inst, load, &[base, if contiguous { self.first_lanes[inst.args[1].index()] } else { offset }, guard])
    }

    /// Lanes that are out of bounds read the last bytes instead and drop them, so the load itself needs no guard.
    fn gather_within(&mut self, inst: &Inst, load: Op, width: Width, [base, offset, guard, size]: [Value; 4]) -> Args {
        let (bytes, zeros) = (self.out.constant(Type::I32, width.bytes()), self.zeros());
        let has_room = self.out.compute(Op::Compare(Compare::ULe), &[bytes, size], Type::Bool);
        let base = self.out.compute(Op::Select, &[has_room, base, zeros], Type::Ptr);
        let last = self.less_or_zero(size, width.bytes());
        let confined = self.out.compute(Op::Binary(Binary::UMin), &[offset, last], Type::I32);
        let is_inside = self.out.compute(Op::Compare(Compare::Eq), &[confined, offset], Type::Bool);
        let (guard, all) = (self.logic(Binary::And, guard, is_inside), self.out.constant(Type::Bool, 1));
        let words = self.push(inst, load, &[base, confined, all]);
        let drop_if_outside = |word| {
            let ty = self.out.type_of(word);
            let zero = self.out.constant(ty, 0);
            self.out.compute(Op::Select, &[guard, word, zero], ty)
        };
        words.into_iter().map(drop_if_outside).collect()
    }

    /// The members of a struct have one guard, and offsets that differ by constants. Sending their common term out of
    /// bounds where the guard fails serves them all.
    fn with_guard_in_offset(&mut self, inst: &Inst, offset: Value, guard: Value) -> (Value, Value) {
        let (term, constant) = self.source.without_constant_term(self.definitions, inst.args[1]);
        let varies_more = self.shapes.is_uniform(term) && !self.shapes.is_uniform(inst.args[2]);
        if varies_more || self.out.constant_bits(guard).is_some() || constant.cast_signed().unsigned_abs() >= NEAR {
            return (offset, guard);
        }
        let [far, constant] = [FAR_OUTSIDE, constant].map(|bits| self.out.constant(Type::I32, bits));
        let term = self.out.compute(Op::Select, &[guard, self.values[term.index()], far], Type::I32);
        (self.out.compute(Op::Binary(Binary::Add), &[term, constant], Type::I32), self.out.constant(Type::Bool, 1))
    }

    fn less_or_zero(&mut self, size: Value, bytes: u32) -> Value {
        let bytes = self.out.constant(Type::I32, bytes);
        let enough = self.out.compute(Op::Binary(Binary::UMax), &[size, bytes], Type::I32);
        self.out.compute(Op::Binary(Binary::Sub), &[enough, bytes], Type::I32)
    }

    /// The address of as many zeros as the widest load reads.
    fn zeros(&mut self) -> Value {
        let start = *self.zeros.get_or_insert_with(|| {
            self.out.data.extend([0; 4]);
            4 * (self.out.data.len() as u32 - 4)
        });
        let args = [self.out.compute(Op::Data, &[], Type::Ptr), self.out.constant(Type::I32, start)];
        self.out.compute(Op::PtrAdd, &args, Type::Ptr)
    }
}
