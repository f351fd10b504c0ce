//! Rewrites a kernel for vectors of half its lanes, with each varying value as two.
//!
//! The two chains of instructions hide each other's latency, and share all scalar work and every branch. A call keeps
//! all its lanes if a routine can take them: its guard becomes a word of bits, and its inputs and results come as pairs.

use smallvec::SmallVec;

use crate::abi::MAX_LANES;
use crate::ir::{Args, Binary, Compare, Function, Inst, Op, Regions, Results, Shapes, Type, Value};

type Halves = [Value; 2];

/// Takes optimized IR, and gives a function that does the same with half the lanes.
pub fn split(source: &Function) -> Function {
    let regions = Regions::new(source);
    let (mut out, values) = source.start_rewrite();
    out.lanes /= 2;
    let values = values.into_iter().map(|value| [value; 2]).collect();
    let mut pass =
        Split { source, shapes: Shapes::new(source, &regions), definitions: source.definitions(), out, values };
    for (position, inst) in source.insts.iter().enumerate() {
        match inst.op {
            Op::Break(label) => pass.control(inst, source.insts[regions.all[regions.of_label(label)].end].results),
            Op::Loop | Op::EndLoop => pass.control(inst, source.insts[regions.all[regions.at(position)].start].results),
            Op::Block(_) | Op::EndBlock(_) => pass.control(inst, Results::default()),
            Op::Call { .. } => pass.call(inst),
            _ => pass.operation(inst),
        }
    }
    pass.out
}

struct Split<'a> {
    source: &'a Function,
    shapes: Shapes,
    definitions: Vec<Option<u32>>,
    out: Function,
    /// By the source's value. A uniform one is its own two halves.
    values: Vec<Halves>,
}

impl Split<'_> {
    fn width(&self, value: Value) -> usize {
        if self.shapes.is_uniform(value) { 1 } else { 2 }
    }

    fn halves(&self, value: Value) -> Halves {
        self.values[value.index()]
    }

    fn int(&mut self, op: Binary, value: Value, constant: u32) -> Value {
        let constant = self.out.constant(Type::I32, constant);
        self.out.compute(Op::Binary(op), &[value, constant], Type::I32)
    }

    fn is_zero(&mut self, value: Value, op: Compare) -> Value {
        let zero = self.out.constant(Type::I32, 0);
        self.out.compute(Op::Compare(op), &[value, zero], Type::Bool)
    }

    /// One instruction, with both halves of each varying result.
    fn push_whole(&mut self, inst: &Inst, args: &[Value]) {
        let types =
            inst.results.iter().flat_map(|result| std::iter::repeat_n(self.source.type_of(result), self.width(result)));
        let types: SmallVec<[Type; 8]> = types.collect();
        let (results, mut next) = (self.out.push(inst.op, args, types), 0);
        for result in inst.results.iter() {
            let width = self.width(result);
            self.values[result.index()] = [results.get(next), results.get(next + width - 1)];
            next += width;
        }
    }

    fn control(&mut self, inst: &Inst, receivers: Results) {
        let (conditions, passed) = inst.args.split_at(inst.args.len() - receivers.len());
        let mut args: Args = conditions.iter().map(|&condition| self.halves(condition)[0]).collect();
        for (&value, receiver) in passed.iter().zip(receivers.iter()) {
            args.extend_from_slice(&self.halves(value)[..self.width(receiver)]);
        }
        self.push_whole(inst, &args);
    }

    fn args_of_halves(&self, inst: &Inst) -> [Args; 2] {
        [0, 1].map(|half| inst.args.iter().map(|&arg| self.halves(arg)[half]).collect())
    }

    fn call(&mut self, inst: &Inst) {
        if self.source.lanes as usize > MAX_LANES {
            return self.push_twice(inst, &self.args_of_halves(inst));
        }
        let mut args: Args = inst.args[..3].iter().map(|&pointer| self.halves(pointer)[0]).collect();
        args.push(self.ballot(self.halves(inst.args[3])));
        args.extend(inst.args[4..].iter().flat_map(|&input| self.halves(input)));
        self.push_whole(inst, &args);
    }

    fn ballot(&mut self, mask: Halves) -> Value {
        let [low, high] = mask.map(|half| self.out.compute(Op::Ballot, &[half], Type::I32));
        let high = self.int(Binary::Shl, high, self.out.lanes);
        self.out.compute(Op::Binary(Binary::Or), &[low, high], Type::I32)
    }

    fn operation(&mut self, inst: &Inst) {
        if let Some(halves) = self.across_lanes(inst) {
            self.values[inst.results.get(0).index()] = halves;
            return;
        }
        let mut args = self.args_of_halves(inst);
        let bytes_to_high_half = match inst.op {
            Op::Load { contiguous: true, .. } | Op::Store { contiguous: true, .. } => 4 * self.out.lanes,
            Op::LoadQuads { .. } | Op::StoreQuads => self.out.lanes / 4 * size_of::<usize>() as u32,
            _ if args[0] == args[1] => return self.push_twice(inst, &args[..1]),
            _ => return self.push_twice(inst, &args),
        };
        let bytes = self.out.constant(Type::I32, bytes_to_high_half);
        args[1][0] = self.out.compute(Op::PtrAdd, &[args[1][0], bytes], Type::Ptr);
        self.push_twice(inst, &args);
    }

    /// Or once, for one list of arguments. An access that no lane of a half takes part in is left out there.
    fn push_twice(&mut self, inst: &Inst, args: &[Args]) {
        for (half, args) in args.iter().enumerate() {
            if inst.op.guard_index().is_some_and(|guard| self.out.constant_bits(args[guard]) == Some(0)) {
                for (old, ty) in inst.results.iter().zip(self.source.result_types(inst)) {
                    self.values[old.index()][half..].fill(self.out.constant(ty, 0));
                }
                continue;
            }
            let results = self.out.push(inst.op, args, self.source.result_types(inst));
            inst.results.iter().zip(results.iter()).for_each(|(old, new)| self.values[old.index()][half..].fill(new));
        }
    }

    /// `x`, if `lane` is `(x & low bits) | (lane index & high bit)`.
    fn lane_within_own_half(&self, lane: Value) -> Option<Value> {
        let definition = |value: Value| Some(&self.source.insts[self.definitions[value.index()]? as usize]);
        let operands = |value, op| definition(value).filter(|inst| inst.op == Op::Binary(op)).map(|inst| &inst.args);
        let masked = |value, mask| {
            operands(value, Binary::And)
                .filter(|args| self.source.constant_bits(args[1]) == Some(mask))
                .map(|args| args[0])
        };
        let parts = operands(lane, Binary::Or)?;
        let is_own = definition(masked(parts[1], self.out.lanes)?)?.op == Op::LaneIndex;
        masked(parts[0], self.out.lanes - 1).filter(|_| is_own && !self.shapes.is_uniform(parts[0]))
    }

    fn across_lanes(&mut self, inst: &Inst) -> Option<Halves> {
        let (lanes, ty) = (self.out.lanes, self.source.result_types(inst).next()?);
        Some(match (inst.op, &inst.args[..]) {
            (Op::LaneIndex, _) => {
                let low = self.out.compute(Op::LaneIndex, &[], ty);
                [low, self.int(Binary::Add, low, lanes)]
            }
            (Op::LaneBit, &[bits]) => {
                let (bits, all) = (self.halves(bits)[0], (1 << lanes) - 1);
                let known = self.out.constant_bits(bits).map(|bits| [bits & all, bits >> lanes & all]);
                match known.filter(|halves| halves.iter().all(|&half| half == 0 || half == all)) {
                    Some(halves) => halves.map(|half| self.out.constant(ty, half & 1)),
                    None => [bits, self.int(Binary::Shr, bits, lanes)]
                        .map(|bits| self.out.compute(Op::LaneBit, &[bits], ty)),
                }
            }
            (Op::Select, &[condition, if_true, if_false]) => {
                let [low, high] = self.halves(condition).map(|half| self.out.constant_bits(half));
                let chosen = |bit: u32| self.halves(if bit == 0 { if_false } else { if_true });
                [chosen(low?)[0], chosen(high?)[1]]
            }
            (Op::Ballot, &[mask]) => [self.ballot(self.halves(mask)); 2],
            // Whether any lane is set takes one test.
            (Op::Compare(op @ (Compare::Eq | Compare::Ne)), &[bits, zero])
                if self.source.constant_bits(zero) == Some(0) =>
            {
                let ballot = &self.source.insts[self.definitions[bits.index()]? as usize];
                let mask = self.halves(*ballot.args.first().filter(|_| ballot.op == Op::Ballot)?);
                let either = self.out.compute(Op::Binary(Binary::Or), &mask, Type::Bool);
                let bits = self.out.compute(Op::Ballot, &[either], Type::I32);
                [self.is_zero(bits, op); 2]
            }
            (Op::First, &[value, guard]) => {
                let first = |this: &mut Self, half: usize| {
                    this.out.compute(Op::First, &[this.halves(value)[half], this.halves(guard)[half]], ty)
                };
                if self.source.constant_bits(guard).is_some() {
                    return Some([first(self, 0); 2]);
                }
                let [low, high] = self.halves(guard).map(|half| self.out.compute(Op::Ballot, &[half], Type::I32));
                let tests = [self.is_zero(low, Compare::Eq), self.is_zero(high, Compare::Ne)];
                let args =
                    [self.out.compute(Op::Binary(Binary::And), &tests, Type::Bool), first(self, 1), first(self, 0)];
                [self.out.compute(Op::Select, &args, ty); 2]
            }
            (Op::Shuffle, &[value, lane]) if self.source.constant_bits(lane) == Some(lanes) => {
                let args = [self.halves(value)[1], self.out.constant(Type::Bool, 1)];
                [self.out.compute(Op::First, &args, ty); 2]
            }
            (Op::Shuffle, &[value, lane]) if self.lane_within_own_half(lane).is_some() => {
                let lane = self.halves(self.lane_within_own_half(lane)?);
                [0, 1].map(|half| self.out.compute(Op::Shuffle, &[self.halves(value)[half], lane[half]], ty))
            }
            (Op::Shuffle, &[value, lane]) => {
                let picked = self.halves(lane).map(|lane| {
                    let [low, high] = self.halves(value).map(|half| self.out.compute(Op::Shuffle, &[half, lane], ty));
                    let half = self.int(Binary::And, lane, lanes);
                    let is_low = self.is_zero(half, Compare::Eq);
                    self.out.compute(Op::Select, &[is_low, low, high], ty)
                });
                [picked[0], picked[self.width(inst.results.get(0)) - 1]]
            }
            _ => return None,
        })
    }
}
