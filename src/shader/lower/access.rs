//! Loads and stores of whole values, wherever they are.

use smallvec::SmallVec;

use super::Lowering;
use super::memory::Piece;
use super::pointer::{Base, Pointer, add};
use super::value::Value;
use crate::ir::{Exprs, Type, Width};
use crate::shader::Position;
use crate::shader::error::{Checked, Limit, require};
use crate::shader::module::{Id, Kind, Operands, Shape};
use crate::shader::number::Int;

pub type Pieces = SmallVec<[Piece; 4]>;

impl<'b> Lowering<'_, 'b> {
    pub fn load(&self, pointer: Pointer<'b>, ty: Id) -> Checked<Exprs<'b>> {
        match pointer.place.base {
            Base::Registers(registers) => self.read_registers(pointer, ty, registers),
            Base::Ports(variable) => self.read_ports(pointer, ty, variable, Position::Default),
            Base::Vertices(variable) => self.read_vertices(ty, variable),
            Base::Handles(binding) => {
                let (words, descriptors) = (self.module.value_words(ty)? as u32, self.module.ty(ty)?.descriptors);
                require(descriptors > 0)?;
                let index = |word: u32| add(pointer.keys[0], self.builder.int(word / words.div_ceil(descriptors)));
                Ok((0..words).map(|word| self.handle(binding, index(word))).collect())
            }
            _ => self.load_pieces(pointer, &self.pieces(pointer, ty)?),
        }
    }

    pub fn store(&mut self, pointer: Pointer<'b>, value: &Value<'b>) -> Checked<()> {
        match pointer.place.base {
            Base::Registers(registers) => self.write_registers(pointer, &value.words, registers),
            Base::Ports(variable) => self.write_ports(pointer, &value.words, variable),
            Base::Vertices(variable) => self.write_vertices(&value.words, variable),
            // The table already holds the one constant that is stored to it.
            Base::Table { .. } => Ok(()),
            _ => self.store_pieces(pointer, &self.pieces(pointer, value.ty)?, &value.words),
        }
    }

    pub fn copy_memory(&mut self, operands: Operands<'_>) -> Checked<()> {
        let [target, source] = operands.first()?;
        let ty = self.pointee(source).or_else(|_| self.pointee(target))?;
        let words = self.load(self.pointer(source)?, ty)?;
        self.store(self.pointer(target)?, &Value::of_words(self.pointee(target).unwrap_or(ty), words))
    }

    pub fn copy_bytes(&mut self, operands: Operands<'_>) -> Checked<()> {
        let [target, source, size] = operands.first()?;
        let (target, source, size) = (self.pointer(target)?, self.pointer(source)?, self.number::<Int<'b>>(size)?.low);
        let byte = [Piece { offset: 0, width: Width::Byte, ty: Type::I32 }];
        self.builder.when(size.differs(0), || {
            self.builder.count(self.builder.int(0), size, 1, |index| {
                let at = |pointer: Pointer<'b>| Pointer { varying: add(pointer.varying, index), ..pointer };
                self.store_pieces(at(target), &byte, &self.load_pieces(at(source), &byte)?)
            })
        })
    }

    /// The accesses that make up a value in memory, in the order of its words.
    fn pieces(&self, pointer: Pointer<'b>, ty: Id) -> Checked<Pieces> {
        Limit::ValueWords.check(self.module.ty(ty)?.words)?;
        let mut pieces = Pieces::new();
        let mut pending: SmallVec<[_; 4]> =
            smallvec::smallvec![(pointer.advanced(pointer.place.offset.wrapping_neg()), ty)];
        while let Some((pointer, id)) = pending.pop() {
            let ty = self.module.ty(id)?;
            match ty.kind {
                _ if ty.words == 0 => {}
                Kind::Struct(ref members) => {
                    for index in (0..members.len()).rev() {
                        pending.push(self.member(pointer, id, index)?);
                    }
                }
                Kind::Sequence { shape, element, length, .. } => {
                    let stride = self.stride(&pointer.place, id)?;
                    if shape == Shape::Vector
                        && stride == 4 * self.module.ty(element)?.words
                        && self.module.scalar(id)?.bits >= 32
                    {
                        self.add_pieces(pointer, id, &mut pieces)?;
                    } else {
                        pending.extend(
                            (0..length).rev().map(|index| (pointer.advanced(index.wrapping_mul(stride)), element)),
                        );
                    }
                }
                _ => self.add_pieces(pointer, id, &mut pieces)?,
            }
        }
        Ok(pieces)
    }

    /// For a type whose words follow each other.
    fn add_pieces(&self, pointer: Pointer<'b>, ty: Id, pieces: &mut Pieces) -> Checked<()> {
        let (scalar, words) = (self.module.scalar(ty)?, self.module.ty(ty)?.words);
        let longest = if matches!(pointer.place.base, Base::Private { .. } | Base::Table { .. }) { 1 } else { 4 };
        for first in (0..words).step_by(longest as usize) {
            let width = match scalar.bits {
                8 if self.has_explicit_layout(pointer.place.base) => Width::Byte,
                16 if self.has_explicit_layout(pointer.place.base) => Width::Half,
                _ => Width::Words((words - first).min(longest) as u8),
            };
            pieces.push(Piece { offset: pointer.place.offset.wrapping_add(4 * first), width, ty: scalar.word_type() });
        }
        Ok(())
    }
}
