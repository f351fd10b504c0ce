//! Cooperative matrices. Each invocation holds its share of one as an ordinary value, so what works on each element needs
//! nothing here. Loads, stores and products pass through scratch memory, to a routine that sees the whole matrix.

use spirv::{Capability, CooperativeMatrixLayout, CooperativeMatrixOperands};

use super::memory::Region;
use super::{Lowering, Operation};
use crate::codegen::{MATRIX_SCRATCH_BYTES, MatrixMemory, MatrixOperation, Routines, matrix_row};
use crate::ir::{Address, Call, Expr, Exprs, Memory, Type, Width};
use crate::shader::error::{Checked, require};
use crate::shader::module::{Class, Id, Operands};
use crate::shader::number::{Float, Int};

const MATRIX_BYTES: u32 = MATRIX_SCRATCH_BYTES / 3;

impl<'b> Lowering<'_, 'b> {
    /// The start of the scratch memory, and the offset in it of each lane's subgroup.
    fn scratch(&self) -> (Expr<'b>, Expr<'b>) {
        let builder = self.builder;
        let start = self.environment.private_memory.offset(self.program.homes.variable_bytes * builder.lanes());
        let subgroup =
            if self.subgroups_in_vector() == 1 { builder.int(0) } else { builder.lane_index() / self.subgroup_lanes() };
        (start, subgroup * MATRIX_SCRATCH_BYTES)
    }

    /// Of each of the lane's elements of the first, second or third matrix there.
    fn element_addresses(&self, matrix: u32) -> Checked<impl Iterator<Item = Address<'b>>> {
        require(self.module.has_capability(Capability::CooperativeMatrixKHR))?;
        let ((start, subgroup), length) = (self.scratch(), self.module.matrix_length());
        let index = if self.subgroups_in_vector() == 1 { self.builder.lane_index() } else { self.index_in_subgroup() };
        let element = move |element| start.offset(MATRIX_BYTES * matrix + MATRIX_BYTES / length * element);
        Ok((0..length).map(move |number| element(number).at(subgroup + index * 4)))
    }

    fn hand_over(&self, matrix: u32, words: &[Expr<'b>]) -> Checked<()> {
        require(words.iter().all(|word| word.ty() != Type::Bool))?;
        self.element_addresses(matrix)?
            .zip(words)
            .for_each(|(address, &word)| self.builder.store(address, Width::Words(1), &[word]));
        Ok(())
    }

    fn take_back(&self, matrix: u32, ty: Type) -> Checked<Exprs<'b>> {
        require(ty != Type::Bool)?;
        let load = |address| self.builder.load(address, Width::Words(1), ty, Memory::Unmasked)[0];
        Ok(self.element_addresses(matrix)?.map(load).collect())
    }

    fn call_matrix(&self, immediate: u32, memory: Expr<'b>, inputs: &[(usize, Expr<'b>)]) {
        let (start, subgroup) = self.scratch();
        self.builder.call(&Call {
            target: self.environment.routines.read(Routines::MATRIX_OFFSET, Type::Ptr),
            pointers: [start, memory],
            immediate,
            guard: self.index_in_subgroup().equals(0),
            inputs: &[&[(matrix_row::SCRATCH, subgroup)], inputs].concat(),
            results: &[],
            pure: false,
        });
    }

    /// Between the first matrix of the scratch memory and `pointer`. `operands` are the layout and the stride.
    fn transfer_matrix(&self, operation: MatrixOperation, pointer: Id, ty: Id, operands: Operands<'_>) -> Checked<()> {
        require(self.module.has_capability(Capability::CooperativeMatrixKHR) && self.module.is_cooperative(ty))?;
        // Strides count in what the pointer points to, or if it has no type, in elements.
        let unit = self.pointee(pointer).or(self.module.part(ty, &[0]).map(|element| element.ty))?;
        let (unit, pointer) = (self.module.innermost(unit)?, self.pointer(pointer)?);
        let (scalar, words) = (self.module.scalar(unit)?, self.module.ty(unit)?.words);
        let is_explicit = self.has_explicit_layout(pointer.place.base);
        let unit_bytes = if is_explicit { words * scalar.bytes().min(4) } else { 4 * words };
        let memory = MatrixMemory {
            element_bytes: self.module.scalar(ty)?.bytes(),
            bytes_in_word: if is_explicit { 4 } else { scalar.bytes().min(4) },
            is_by_column: self.module.literal(operands.get(0)?)? == CooperativeMatrixLayout::ColumnMajorKHR as u32,
        };
        let stride = operands.optional(1).map(|id| self.number::<Int<'b>>(id)).transpose()?;
        let stride = stride.map_or(self.builder.int(0), |stride| stride.low * unit_bytes);
        if operation == MatrixOperation::Store {
            self.may_write(pointer.place.base)?;
        }
        let call = |region: Region<'b>| {
            let Address { base, offset, guard } = region.address(0, 1);
            let inputs = [
                (matrix_row::OFFSET, offset),
                (matrix_row::STRIDE, stride),
                (matrix_row::SIZE, guard.select(region.end(), 0)),
            ];
            self.call_matrix(operation.immediate(memory), base, &inputs);
            Exprs::new()
        };
        self.with_region(pointer, &[], &call).map(drop)
    }

    pub fn load_matrix(&self, Operation { ty, arguments, .. }: Operation<'_>) -> Checked<Exprs<'b>> {
        self.transfer_matrix(MatrixOperation::Load, arguments.get(0)?, ty, arguments.skip(1))?;
        self.take_back(0, self.module.scalar(ty)?.word_type())
    }

    pub fn store_matrix(&self, operands: Operands<'_>) -> Checked<()> {
        let matrix = self.data(operands.get(1)?)?;
        self.hand_over(0, &matrix.words)?;
        self.transfer_matrix(MatrixOperation::Store, operands.get(0)?, matrix.ty, operands.skip(2))
    }

    /// In 32 bits, whatever the operands have.
    pub fn multiply_matrices(&self, Operation { ty, arguments, .. }: Operation<'_>) -> Checked<Exprs<'b>> {
        let is_float = self.module.scalar(ty)?.class == Class::Float;
        let flags = arguments.optional(3).unwrap_or(0);
        for (matrix, id) in (0..).zip(arguments.first::<3>()?) {
            let is_signed = flags & CooperativeMatrixOperands::MATRIX_A_SIGNED_COMPONENTS_KHR.bits() << matrix != 0;
            let words: Exprs<'b> = match is_float {
                true => self.numbers(id)?.into_iter().map(Float::single).collect(),
                false => self.numbers(id)?.into_iter().map(|it: Int<'b>| it.resize(32, is_signed).low).collect(),
            };
            self.hand_over(matrix, &words)?;
        }
        let operation = if is_float { MatrixOperation::MultiplyFloats } else { MatrixOperation::MultiplyIntegers };
        self.call_matrix(operation.immediate(MatrixMemory::default()), self.builder.null(), &[]);
        let sums = self.take_back(2, if is_float { Type::F32 } else { Type::I32 })?;
        Ok(if is_float && self.module.scalar(ty)?.bits == 16 {
            sums.into_iter().map(Expr::float_to_half).collect()
        } else {
            sums
        })
    }
}
