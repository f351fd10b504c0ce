//! Loads and stores of whole values, wherever they are.

use smallvec::SmallVec;

use super::Lowering;
use super::heap::Role;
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
                let (of_each, kind) = (words.div_ceil(descriptors), &self.module.ty(self.module.innermost(ty)?)?.kind);
                let word = |word: u32| {
                    let index = add(pointer.keys[0], self.builder.int(word / of_each));
                    match kind {
                        Kind::Structure => self.span_words(binding, index)[word as usize % 2],
                        _ => self.handle(binding, index, Role::of(kind, word % of_each)),
                    }
                };
                Ok((0..words).map(word).collect())
            }
            Base::Heap(heap) if matches!(self.module.ty(ty)?.kind, Kind::Image(_) | Kind::Sampler) => {
                Ok(smallvec::smallvec![self.handle_in_heap(heap, pointer.total_offset())])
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
        let byte = [Piece::new(0, Width::Byte, Type::I32)];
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
                        && stride == self.bits_in_memory(pointer, id)? / 8 * self.module.ty(element)?.words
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

    /// Of each word of a scalar or a vector. Without an explicit layout, narrow numbers take a whole one.
    fn bits_in_memory(&self, pointer: Pointer<'b>, ty: Id) -> Checked<u32> {
        let bits = self.module.scalar(ty)?.bits;
        Ok(if matches!(bits, 8 | 16) && self.has_explicit_layout(pointer.place.base) { bits } else { 32 })
    }

    /// For a type whose words follow each other. Each access takes as many as it can.
    fn add_pieces(&self, pointer: Pointer<'b>, ty: Id, pieces: &mut Pieces) -> Checked<()> {
        let (word_type, bits) = (self.module.scalar(ty)?.word_type(), self.bits_in_memory(pointer, ty)?);
        let longest =
            if pointer.place.base.is_by_lane() || matches!(pointer.place.base, Base::Table { .. }) { 1 } else { 4 };
        let (mut done, bytes) = (0, self.module.ty(ty)?.words * (bits / 8));
        while done < bytes {
            let width = match bytes - done {
                1 => Width::Byte,
                2 | 3 => Width::Half,
                left => Width::Words((left / 4).min(longest) as u8),
            };
            pieces.push(Piece { bits, ..Piece::new(pointer.place.offset.wrapping_add(done), width, word_type) });
            done += width.bytes();
        }
        Ok(())
    }
}
