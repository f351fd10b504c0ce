//! Loads of one address, of neighbouring words and of quads.

use std::ops::Range;

use super::address::{Address, pairwise, uses};
use super::scalar::test_word;
use super::{Lowering, Parts};
use crate::codegen::arm::fields::{Extension, Opcode};
use crate::codegen::arm::layout::{SCRATCH, SECOND_SCRATCH, STACK, VECTOR_BYTES};
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::{Def, Tied, Use};
use crate::codegen::arm::step::{Step, step};
use crate::codegen::machine::Kind;
use crate::codegen::operand::{Class, Virt};
use crate::codegen::target::Condition;
use crate::ir::{Inst, Memory, Type, Value, Width};

/// The load of one value of this width into a scalar register.
pub fn scalar_load(width: Width) -> Opcode {
    match width {
        Width::Byte => LDRB,
        Width::Half => LDRH,
        Width::Words(_) => LDR_W,
        Width::Pointer => LDR_X,
    }
}

/// Puts the masks at the start of the stack, and runs `body` for each lane that is true, with that lane's byte offset in
/// [`SECOND_SCRATCH`]. There are no masked loads and stores.
pub fn for_true_lanes(masks: &[Virt], body: &[Step]) -> Vec<Step> {
    let mut steps: Vec<_> = pairwise(&uses(masks), Address::new(STACK, 0), Opcode::storing).collect();
    let body_length = body.len() as i32;
    steps.extend([
        step(MOVZ_W.low_half((masks.len() * VECTOR_BYTES) as u32), [SECOND_SCRATCH]),
        step(SUB_W_IMMEDIATE.addend(4).expect("it is small"), [SECOND_SCRATCH, SECOND_SCRATCH]),
        step(LDR_W.indexed(Extension::Unsigned), [SCRATCH, STACK, SECOND_SCRATCH]),
        step(CBZ_W.near(1 + body_length), [SCRATCH]),
    ]);
    steps.extend(body);
    steps.push(step(CBNZ_W.near(-3 - body_length), [SECOND_SCRATCH]));
    steps
}

impl Lowering<'_> {
    pub(super) fn load(&mut self, inst: &Inst, width: Width, memory: Memory, contiguous: bool, group: Range<usize>) {
        let &[base, offset, guard] = &inst.args[..] else { unreachable!("the verifier counts arguments") };
        if contiguous {
            let source = self.guarded_address(base, offset).plus(group.start * VECTOR_BYTES);
            let vectors = match self.ir.is_true(guard) {
                true => self.load_vectors(source, group.len()),
                false => self.load_under_mask(source, guard, group.clone()),
            };
            self.define_group(inst.results.get(0), group, vectors);
        } else if self.ir.is_uniform(inst.results.get(0)) {
            self.load_uniform(inst, width, memory);
        } else if self.ir.is_uniform(offset) {
            self.broadcast_under_mask(inst, width, group);
        } else {
            self.gather(inst, width, memory, group);
        }
    }

    fn load_uniform(&mut self, inst: &Inst, width: Width, memory: Memory) {
        let mut source = self.guarded_address(inst.args[0], inst.args[1]);
        if !self.ir.is_true(inst.args[2]) {
            let (test, condition) = self.condition(inst.args[2]);
            source = Address::new(Use(self.or_zeros(source, test, condition)), 0);
        }
        for (index, result) in inst.results.iter().enumerate() {
            let source = source.plus(4 * index);
            if self.ir.type_of(result) == Type::F32 {
                let vector = self.broadcast(source, width);
                self.define(result, 0, vector);
                continue;
            }
            let scalar = self.load_from(Class::Scalar, scalar_load(width), source);
            self.define_scalar(result, scalar);
            // Two reads of memory that another thread writes could disagree.
            if matches!(width, Width::Words(_)) && matches!(memory, Memory::Fixed | Memory::ReadOnly) {
                let vector = self.broadcast(source, width);
                self.define_every_part(result, vector);
            }
        }
    }

    fn broadcast(&mut self, source: Address, width: Width) -> Virt {
        let (opcode, scalar) = match width {
            Width::Words(_) => (LD1R, self.address_of(source)),
            _ => (DUP_WORD, self.load_from(Class::Scalar, scalar_load(width), source)),
        };
        self.compute(opcode, [scalar])
    }

    /// One address, which only some lanes read.
    fn broadcast_under_mask(&mut self, inst: &Inst, width: Width, group: Range<usize>) {
        let (base, masks) = (self.pointee(inst.args[0]), self.vectors(inst.args[2], group.clone()));
        let (source, any) = (self.offset_by(base, inst.args[1]), self.any_lane(&masks));
        let pointer = self.or_zeros(source, test_word(any), Condition::NotEqual);
        for (index, result) in inst.results.iter().enumerate() {
            let word = self.broadcast(Address::new(Use(pointer), 4 * index), width);
            let vectors: Parts = masks.iter().map(|&mask| self.zero_unless(mask, word)).collect();
            self.define_group(result, group.clone(), vectors);
        }
    }

    /// Unless all lanes take part, those that do replace their masks on the stack with their words, and the vectors come
    /// from there.
    fn load_under_mask(&mut self, source: Address, guard: Value, group: Range<usize>) -> Parts {
        let masks = self.vectors(guard, group);
        let (source, all) = (self.address_of(source), self.every_lane(&masks));
        let (pointer, vectors) = (self.machine.new_virt(Class::Scalar), self.new_vectors(masks.len()));
        let word = LDR_W.indexed(Extension::Unsigned);
        let copy = [
            step(word, [SCRATCH, Tied(pointer, source), SECOND_SCRATCH]),
            step(word.storing(), [SCRATCH, STACK, SECOND_SCRATCH]),
        ];
        let mut detour = for_true_lanes(&masks, &copy);
        detour.push(step(ADD_X_IMMEDIATE, [Def(pointer), STACK]));
        let skip = step(CBNZ_W.near(1 + detour.len() as i32), [Use(all)]);
        let results: Vec<_> = vectors.iter().copied().map(Def).collect();
        let loads = pairwise(&results, Address::new(Def(pointer), 0), |load| load);
        self.machine.push(Kind::Pure, std::iter::once(skip).chain(detour).chain(loads));
        vectors
    }

    /// Each part is one quad, with a pointer of its own in the table.
    pub(super) fn quad_address(&mut self, table: Value, offset: Value, part: usize) -> Address {
        let entry = self.pointee(table).plus(part * size_of::<u64>());
        let pointer = self.load_from(Class::Scalar, LDR_X, entry);
        self.offset_by(Address::new(Use(pointer), 0), offset)
    }
}
