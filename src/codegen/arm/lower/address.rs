//! Addresses, and fitting them to what an instruction can encode.

use super::{Lowering, Parts, reading};
use crate::codegen::arm::fields::{Extension, Opcode};
use crate::codegen::arm::layout::{GROUP, POOL, VECTOR_BYTES};
use crate::codegen::arm::opcodes::*;
use crate::codegen::arm::step::Arg::{self, Absent, Def, Use};
use crate::codegen::arm::step::{Step, step};
use crate::codegen::machine::Kind;
use crate::codegen::operand::{Class, Virt};
use crate::codegen::pool::ZEROS_OFFSET;
use crate::codegen::target::Condition;
use crate::ir::{Op, Value};

/// The sum of its fields.
#[derive(Clone, Copy)]
pub struct Address {
    base: Arg,
    index: Option<(Virt, Extension)>,
    bytes: usize,
}

impl Address {
    pub fn new(base: Arg, bytes: usize) -> Self {
        Self { base, index: None, bytes }
    }

    pub fn plus(self, bytes: usize) -> Self {
        Self { bytes: self.bytes + bytes, ..self }
    }
}

/// Loads or stores neighbouring vectors, two at a time, from an address that [`Lowering::for_pairs`] gave.
pub fn pairwise(vectors: &[Arg], address: Address, direction: fn(Opcode) -> Opcode) -> impl Iterator<Item = Step> {
    vectors.chunks(2).zip((address.bytes..).step_by(2 * VECTOR_BYTES)).map(move |(pair, bytes)| {
        let opcode = if pair.len() == 2 { LDP_Q.pair_offset(bytes, VECTOR_BYTES) } else { LDR_Q.offset(bytes) };
        let opcode = direction(opcode.expect("the address is near its base"));
        step(opcode, [pair[0], address.base, Absent, pair.get(1).copied().unwrap_or(Absent)])
    })
}

impl Lowering<'_> {
    /// Where a pointer points.
    pub(super) fn pointee(&mut self, pointer: Value) -> Address {
        match self.ir.definition(pointer) {
            Some((Op::PtrAdd, &[base, offset])) if self.ir.displacement(offset).is_some() => {
                let base = self.pointee(base);
                self.offset_by(base, offset)
            }
            _ => Address::new(Use(self.scalar(pointer)), 0),
        }
    }

    /// Adds a uniform offset to an address without an index.
    pub(super) fn offset_by(&mut self, base: Address, offset: Value) -> Address {
        debug_assert!(base.index.is_none());
        match self.ir.displacement(offset) {
            Some(bytes) => base.plus(bytes),
            None => Address { index: Some((self.scalar(offset), Extension::Unsigned)), ..base },
        }
    }

    /// A pointer plus a uniform offset that counts only if it is from a little below zero up to 2³¹. A constant term is
    /// kept apart, so that accesses to neighbours share a register.
    pub(super) fn guarded_address(&mut self, pointer: Value, offset: Value) -> Address {
        let base = self.pointee(pointer);
        if let Some(bytes) = self.ir.displacement(offset) {
            return base.plus(bytes);
        }
        let (term, bytes) = self.ir.split_offset(offset);
        Address { index: Some((self.scalar(term), Extension::Signed)), ..base.plus(bytes) }
    }

    fn without_index(&mut self, address: Address) -> Address {
        let opcode = match address.index {
            None => return address,
            Some((index, Extension::Unsigned)) => reading(ADD_X_UNSIGNED, [address.base, Use(index)]),
            Some((index, Extension::Signed)) => reading(ADD_X_SIGNED, [address.base, Use(index)]),
        };
        Address::new(Use(self.shared(Class::Scalar, opcode)), address.bytes)
    }

    /// The address in a register.
    pub(super) fn address_of(&mut self, address: Address) -> Virt {
        let Address { base, bytes, .. } = self.without_index(address);
        let bytes = u32::try_from(bytes).expect("displacements are small");
        let sum = match (base, ADD_X_IMMEDIATE.addend(bytes)) {
            (Use(pointer), _) if bytes == 0 => return pointer,
            (_, Some(add)) => reading(add, [base]),
            (_, None) => reading(ADD_X_UNSIGNED, [base, Use(self.scalar_constant(bytes))]),
        };
        self.shared(Class::Scalar, sum)
    }

    /// The address if the test finds the condition, and else that of a line of zeros.
    pub(super) fn or_zeros(&mut self, address: Address, test: Step, condition: Condition) -> Virt {
        const { assert!(ZEROS_OFFSET == 0) };
        let pointer = self.address_of(address);
        self.choose(test, condition, Use(pointer), POOL)
    }

    /// A load or store of one register.
    pub(super) fn access(&mut self, opcode: Opcode, data: Arg, address: Address) -> Step {
        if let Address { base, index: Some((index, extension)), bytes: 0 } = address {
            return step(opcode.indexed(extension), [data, base, Use(index)]);
        }
        let address = self.without_index(address);
        match opcode.offset(address.bytes) {
            Some(opcode) => step(opcode, [data, address.base]),
            None => step(opcode, [data, Use(self.address_of(address))]),
        }
    }

    pub(super) fn load_from(&mut self, class: Class, opcode: Opcode, address: Address) -> Virt {
        let load = self.access(opcode, Absent, address);
        self.result_of(class, load)
    }

    /// The same address in a form that is good for a group of vectors.
    fn for_pairs(&mut self, address: Address) -> Address {
        let address = self.without_index(address);
        match LDP_Q.pair_offset(address.bytes + GROUP * VECTOR_BYTES, VECTOR_BYTES) {
            Some(_) => address,
            None => Address::new(Use(self.address_of(address)), 0),
        }
    }

    pub(super) fn new_vectors(&mut self, count: usize) -> Parts {
        (0..count).map(|_| self.machine.new_virt(Class::Vector)).collect()
    }

    /// At most a group.
    pub(super) fn load_vectors(&mut self, address: Address, count: usize) -> Parts {
        let (address, vectors) = (self.for_pairs(address), self.new_vectors(count));
        let results: Vec<_> = vectors.iter().copied().map(Def).collect();
        pairwise(&results, address, |load| load).for_each(|load| self.machine.push(Kind::Pure, [load]));
        vectors
    }

    /// At most a group.
    pub(super) fn store_vectors(&mut self, address: Address, vectors: &[Virt]) {
        let address = self.for_pairs(address);
        pairwise(&uses(vectors), address, Opcode::storing).for_each(|store| self.effect([store]));
    }
}

pub fn uses(vectors: &[Virt]) -> Vec<Arg> {
    vectors.iter().copied().map(Use).collect()
}
