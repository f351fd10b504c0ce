//! Atomics and barriers.

use spirv::{MemorySemantics, Op, Scope};

use super::Lowering;
use super::pointer::Base;
use crate::codegen::{Atomic, AtomicRequest, Routines, atomic_row};
use crate::ir::{Call, Exprs, Type};
use crate::shader::error::{Checked, Fault};
use crate::shader::module::{Id, Operands};
use crate::shader::number::{Int, Number};

impl<'b> Lowering<'_, 'b> {
    /// Every atomic is sequentially consistent, whatever less its scope and semantics ask for.
    pub fn atomic(&self, op: Op, ty: Id, arguments: Operands<'_>) -> Checked<Exprs<'b>> {
        let (pointer, scalar) = (self.pointer(arguments.get(0)?)?, self.module.scalar(ty)?);
        if scalar.bits < 32 {
            return Err(Fault::Unsupported("width of an atomic"));
        }
        let argument = |index| self.number::<Int<'b>>(arguments.get(index)?);
        let one = self.int(self.builder.int(1)).resize(scalar.bits, false);
        let (operation, value) = match op {
            Op::AtomicLoad => (Atomic::Load, one),
            Op::AtomicIIncrement => (Atomic::Add, one),
            Op::AtomicIDecrement => (Atomic::Add, -one),
            Op::AtomicISub => (Atomic::Add, -argument(3)?),
            Op::AtomicCompareExchange | Op::AtomicCompareExchangeWeak => (Atomic::CompareExchange, argument(4)?),
            _ => (binary_operation(op), argument(3)?),
        };
        let comparator = if operation == Atomic::CompareExchange { Some(argument(5)?) } else { None };
        let base = pointer.place.base;
        let allowed = if op == Op::AtomicLoad { self.builder.bool(true) } else { self.may_write(base)? };
        let request = AtomicRequest { operation, wide: value.is_wide(), exclusive: matches!(base, Base::Shared) };
        let types = &[Type::I32; 2][..scalar.words()];
        let old = self.with_region(pointer, types, &|region| {
            let address = region.address(0, value.bits.max(32) / 8).guarded(allowed);
            let mut inputs = vec![(atomic_row::OFFSET, address.offset)];
            for (row, operand) in [(atomic_row::VALUE, Some(value)), (atomic_row::COMPARATOR, comparator)] {
                inputs.extend((row..row + types.len()).zip(operand.into_iter().flat_map(Int::pair)));
            }
            self.builder.call(&Call {
                target: self.environment.routines.read(Routines::ATOMIC_OFFSET, Type::Ptr),
                pointers: [address.base, self.builder.null()],
                immediate: request.immediate(),
                guard: address.guard,
                inputs: &inputs,
                results: types,
                pure: false,
            })
        })?;
        self.words_of(ty, &[Int::read(&old, scalar, self.context)])
    }

    pub fn control_barrier(&self, operands: Operands<'_>) -> Checked<()> {
        self.memory_barrier(operands.skip(1))?;
        if self.program.info.has_barrier && self.module.literal(operands.get(0)?)? != Scope::Subgroup as u32 {
            self.builder.barrier();
        }
        Ok(())
    }

    /// One thread runs a whole workgroup, so only wider scopes need a fence.
    pub fn memory_barrier(&self, operands: Operands<'_>) -> Checked<()> {
        let (scope, semantics) = (self.module.literal(operands.get(0)?)?, self.module.literal(operands.get(1)?)?);
        let is_local = matches!(Scope::from_u32(scope), Some(Scope::Workgroup | Scope::Subgroup | Scope::Invocation));
        if !is_local && semantics & (MemorySemantics::UNIFORM_MEMORY | MemorySemantics::IMAGE_MEMORY).bits() != 0 {
            self.builder.fence();
        }
        Ok(())
    }
}

fn binary_operation(op: Op) -> Atomic {
    match op {
        Op::AtomicIAdd => Atomic::Add,
        Op::AtomicSMin => Atomic::SignedMin,
        Op::AtomicSMax => Atomic::SignedMax,
        Op::AtomicUMin => Atomic::UnsignedMin,
        Op::AtomicUMax => Atomic::UnsignedMax,
        Op::AtomicAnd => Atomic::And,
        Op::AtomicOr => Atomic::Or,
        Op::AtomicXor => Atomic::Xor,
        Op::AtomicFAddEXT => Atomic::FloatAdd,
        Op::AtomicFMinEXT => Atomic::FloatMin,
        Op::AtomicFMaxEXT => Atomic::FloatMax,
        _ => Atomic::Exchange,
    }
}
