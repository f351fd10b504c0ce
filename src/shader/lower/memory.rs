//! Turns pointers into addresses, each with the guard that keeps it in bounds.

use std::mem::offset_of;

use smallvec::SmallVec;

use super::Lowering;
use super::pointer::{Base, Pointer};
use crate::ir::{Address, Expr, Exprs, Memory, Type, Width, field};
use crate::resource::{Bindings, MAX_PUSH_CONSTANT_BYTES, Texture};
use crate::shader::error::{Checked, Fault, require};
use crate::shader::number::retype;
use crate::shader::{ATTRIBUTE_WORDS, RayContext, RayStage, Stage};

/// A device address is split here into a part that lanes mostly share and an offset, which leaves room to add to it.
const DEVICE_WINDOW: u32 = 1 << 30;

/// One load or store, at an offset from a pointer.
#[derive(Clone, Copy)]
pub struct Piece {
    pub offset: u32,
    pub width: Width,
    pub ty: Type,
    /// Of each component. Several narrow ones may share a word of the access.
    pub bits: u32,
}

impl Piece {
    pub fn new(offset: u32, width: Width, ty: Type) -> Self {
        Self { offset, width, ty, bits: (8 * width.bytes()).min(32) }
    }

    fn components_in_word(self) -> u32 {
        (8 * self.width.bytes()).min(32) / self.bits
    }

    fn component_count(self) -> usize {
        self.width.value_count() * self.components_in_word() as usize
    }

    fn unpack(self, word: Expr<'_>) -> impl Iterator<Item = Expr<'_>> {
        (0..self.components_in_word()).map(move |index| match self.components_in_word() {
            1 => retype(word, self.ty),
            _ if (index + 1) * self.bits == 32 => word >> (index * self.bits),
            _ => word >> (index * self.bits) & ((1u32 << self.bits) - 1),
        })
    }

    /// Narrow components have zeros above their bits.
    fn pack<'b>(self, components: &[Expr<'b>]) -> Expr<'b> {
        let words = components.iter().rev().map(|&component| retype(component, self.type_in_memory()));
        words.reduce(|higher, word| higher << self.bits | word).unwrap_or(components[0])
    }

    fn type_in_memory(self) -> Type {
        if self.ty == Type::Bool { Type::I32 } else { self.ty }
    }
}

/// The memory around a pointer, where its keys are uniform.
#[derive(Clone, Copy)]
pub struct Region<'b> {
    pointer: Pointer<'b>,
    base: Expr<'b>,
    size: Expr<'b>,
    memory: Memory,
}

impl<'b> Region<'b> {
    pub fn address(self, offset: u32, bytes: u32) -> Address<'b> {
        let (builder, offset) = (self.base.builder(), self.pointer.advanced(offset).total_offset());
        let guard = match (offset.as_literal(), self.size.as_literal()) {
            (Some(offset), Some(size)) => builder.bool(offset.saturating_add(bytes) <= size),
            (Some(offset), None) => builder.int(offset.saturating_add(bytes)).ule(self.size),
            (None, Some(size)) => offset.ult(size.saturating_sub(bytes - 1)),
            (None, None) => offset.ult(self.size.umax(bytes - 1) - (bytes - 1)),
        };
        let guard = self.has_not_wrapped().map_or(guard, |condition| guard & condition);
        let offset = match self.pointer.place.base {
            base if base.is_by_lane() => offset * builder.lanes() + builder.lane_index() * 4,
            Base::Device => offset + (self.pointer.keys[0] & (DEVICE_WINDOW - 1)),
            _ => offset,
        };
        Address { base: self.base, offset, guard }
    }

    /// The offset from the base of its addresses at which it ends.
    pub fn end(self) -> Expr<'b> {
        if matches!(self.pointer.place.base, Base::Device) { self.base.builder().int(u32::MAX) } else { self.size }
    }

    fn has_not_wrapped(self) -> Option<Expr<'b>> {
        matches!(self.pointer.place.base, Base::Buffer(..)).then(|| self.pointer.keys[1].equals(0))
    }

    fn load(self, piece: Piece) -> Exprs<'b> {
        let (builder, width, ty) = (self.base.builder(), piece.width, piece.type_in_memory());
        let offset = self.pointer.advanced(piece.offset).total_offset();
        // These are no plain runs of bytes, or there is no form of load to choose.
        if self.pointer.place.base.is_by_lane()
            || matches!(self.pointer.place.base, Base::Device | Base::Texel)
            || offset.as_literal().is_some()
        {
            return builder.load(self.address(piece.offset, width.bytes()), width, ty, self.memory);
        }
        let guard = self.has_not_wrapped().unwrap_or(builder.bool(true));
        builder.load_within(Address { base: self.base, offset, guard }, self.size, width, ty, self.memory)
    }
}

impl<'b> Lowering<'_, 'b> {
    /// Runs `body`, whose results have the given types, for each region that the lanes' pointers lie in.
    pub fn with_region(
        &self,
        pointer: Pointer<'b>,
        types: &[Type],
        body: &dyn Fn(Region<'b>) -> Exprs<'b>,
    ) -> Checked<Exprs<'b>> {
        let (builder, environment, [first, second, third]) = (self.builder, self.environment, pointer.keys);
        let run = |base, size, memory| body(Region { pointer, base, size, memory });
        let from_words = |keys: &[Expr<'b>]| builder.pointer_from_words(keys[0], keys[1]);
        Ok(match pointer.place.base {
            Base::Private { start, bytes } => {
                run(environment.private_memory.offset(start * builder.lanes()), builder.int(bytes), Memory::Unmasked)
            }
            Base::Incoming => {
                let rays = environment.rays.ok_or(Fault::Mismatch)?;
                run(field!(rays, RayContext.incoming), field!(rays, RayContext.incoming_bytes), Memory::Mutable)
            }
            Base::HitAttributes => {
                let has_hit = matches!(
                    self.module.stage,
                    Stage::Ray(RayStage::AnyHit | RayStage::ClosestHit | RayStage::Intersection)
                );
                let rays = environment.rays.filter(|_| has_hit).ok_or(Fault::Mismatch)?;
                run(field!(rays, RayContext.attributes), builder.int(4 * ATTRIBUTE_WORDS as u32), Memory::Unmasked)
            }
            Base::Table { start, bytes } => run(self.tables.offset(start), builder.int(bytes), Memory::Fixed),
            Base::Shared => {
                run(environment.shared_memory, builder.int(self.program.info.shared_bytes), Memory::Mutable)
            }
            Base::TaskPayload => {
                run(environment.task_payload, builder.int(self.program.info.payload_bytes), Memory::Mutable)
            }
            Base::Heap(heap) => {
                let (base, size) = self.heap(heap);
                run(base, size, Memory::ReadOnly)
            }
            Base::PushConstants => {
                let base = environment.bindings.offset(offset_of!(Bindings, push_constants) as u32);
                run(base, builder.int(MAX_PUSH_CONSTANT_BYTES as u32), Memory::Fixed)
            }
            Base::Buffer(binding, memory) => self.with_uniform(&[first], types, &|index| {
                let (base, size) = self.buffer(binding, index[0]);
                run(base, size, memory)
            }),
            Base::Span => {
                self.with_uniform(&[first, second], types, &|keys| run(from_words(keys), third, Memory::Mutable))
            }
            Base::Device if pointer.place.pending_stride != 0 => return self.with_array_region(pointer, types, body),
            Base::Device => self.with_uniform(&[first & !(DEVICE_WINDOW - 1), second], types, &|keys| {
                run(from_words(keys), builder.int(DEVICE_WINDOW), Memory::Device)
            }),
            Base::Texel => self.with_handles(&[first], types, &|handles| {
                let size = second.differs(0).select(pointer.varying + 8, 0);
                run(self.view_pointer(self.view(handles[0]), offset_of!(Texture, base) as u32), size, Memory::Mutable)
            }),
            Base::Registers(_) | Base::Ports(_) | Base::Vertices(_) | Base::Handles(_) => {
                return Err(Fault::Unsupported("use of this storage class"));
            }
        })
    }

    /// For an element of an array behind a device address. The shortcut is too much code for the first compilation.
    fn with_array_region(
        &self,
        pointer: Pointer<'b>,
        types: &[Type],
        body: &dyn Fn(Region<'b>) -> Exprs<'b>,
    ) -> Checked<Exprs<'b>> {
        let anywhere = || self.with_region(pointer.settled(self.context), types, body);
        if self.program.known.is_none() {
            return anywhere();
        }
        let (near, is_near) = pointer.with_index_in_offset();
        // Nothing about a device address makes these fail.
        let in_reach = || self.with_region(near, types, body).unwrap_or_default();
        Ok(self.builder.either((!is_near).ballot().differs(0), || anywhere().unwrap_or_default(), in_reach))
    }

    pub fn load_pieces(&self, pointer: Pointer<'b>, pieces: &[Piece]) -> Checked<Exprs<'b>> {
        let types: SmallVec<[Type; 16]> =
            pieces.iter().flat_map(|piece| std::iter::repeat_n(piece.ty, piece.component_count())).collect();
        self.with_region(pointer, &types, &|region| {
            let load = |&piece: &Piece| region.load(piece).into_iter().flat_map(move |word| piece.unpack(word));
            pieces.iter().flat_map(load).collect()
        })
    }

    pub fn store_pieces(&self, pointer: Pointer<'b>, pieces: &[Piece], words: &[Expr<'b>]) -> Checked<()> {
        require(words.len() == pieces.iter().map(|piece| piece.component_count()).sum::<usize>())?;
        let allowed = self.may_write(pointer.place.base)?;
        let store = |region: Region<'b>| {
            let mut words = words;
            for piece in pieces {
                let components = words.split_off(..piece.component_count()).unwrap_or_default();
                let values: Exprs<'b> =
                    components.chunks(piece.components_in_word() as usize).map(|word| piece.pack(word)).collect();
                self.builder.store(
                    region.address(piece.offset, piece.width.bytes()).guarded(allowed),
                    piece.width,
                    &values,
                );
            }
            Exprs::new()
        };
        self.with_region(pointer, &[], &store).map(drop)
    }

    /// The lanes whose writes take effect.
    pub fn may_write(&self, base: Base) -> Checked<Expr<'b>> {
        match base {
            _ if base.is_by_lane() => Ok(self.builder.bool(true)),
            Base::PushConstants | Base::Table { .. } | Base::Buffer(_, Memory::Fixed) => {
                Err(Fault::Unsupported("write to read-only storage"))
            }
            _ => Ok(self.alive()),
        }
    }
}
