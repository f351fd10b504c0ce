//! Pointers: what they point into, which is known here, and where in it, which may not be until the shader runs.

use smallvec::smallvec;
use spirv::{MemoryAccess, Op, StorageClass};

use super::descriptor::Binding;
use super::value::Value;
use super::variable::Registers;
use super::{Lowering, Operation};
use crate::ir::{Expr, Exprs, Memory};
use crate::shader::error::{Checked, Fault};
use crate::shader::module::{Id, Kind, MatrixLayout, PointerType, Shape};
use crate::shader::number::{Context, Int};

/// What a pointer points into, and what its keys are.
#[derive(Clone, Copy)]
pub enum Base {
    Registers(Registers),
    /// An input, or an output of a tessellation control or mesh shader. The key is the vertex, where that counts.
    Ports(Id),
    /// A whole array of those, with an element for each vertex.
    Vertices(Id),
    /// This range of bytes of each lane's private memory.
    Private {
        start: u32,
        bytes: u32,
    },
    Table {
        start: u32,
        bytes: u32,
    },
    /// The payload or callable data that a ray tracing stage was given, which lies like private memory. So do the next.
    Incoming,
    HitAttributes,
    Shared,
    TaskPayload,
    PushConstants,
    /// Buffers or an inline block. The keys are the descriptor's index, and a word that is not zero if the offset wrapped.
    Buffer(Binding, Memory),
    /// Images or samplers. The key is the descriptor's index.
    Handles(Binding),
    /// The bytes of this heap, descriptors among them.
    Heap(u32),
    /// The keys are the two words of an address, and a size.
    Span,
    /// The keys are the two words of a device address, and an index for [`Place::pending_stride`].
    Device,
    /// The keys are an image's handle, and whether the texel is in bounds.
    Texel,
}

impl Base {
    /// Whether each lane has memory of its own there, with the lanes' words side by side.
    pub fn is_by_lane(self) -> bool {
        matches!(self, Self::Private { .. } | Self::Incoming | Self::HitAttributes)
    }
}

/// The part of a pointer that is known here.
#[derive(Clone, Copy)]
pub struct Place {
    pub base: Base,
    /// In bytes. Without an explicit layout, each word of a value takes four.
    pub offset: u32,
    /// The varying offset is a multiple of `step` and, if the indices are in bounds, at most `reach`.
    pub step: u32,
    pub reach: u32,
    pub matrix: MatrixLayout,
    /// Unless zero, the size of the elements that a device address is still to move by. Lanes often share the address of
    /// an array, and adding their indices at once would hide that.
    pub pending_stride: u32,
}

#[derive(Clone, Copy)]
pub struct Pointer<'b> {
    pub place: Place,
    /// Added to the place's offset.
    pub varying: Expr<'b>,
    pub keys: [Expr<'b>; 3],
}

/// What an index chooses among.
#[derive(Clone, Copy)]
enum Extent {
    Fixed(u32),
    /// A runtime array.
    Open,
    /// What lies before and after a pointer.
    Unbounded,
}

/// Steps of up to this size cannot add up to a wrapped offset, however deep types nest, so their sum needs no check.
const SHORT_ARRAY_BYTES: u32 = 1 << 22;

/// An offset from a device address may hold this much for an index, and as much again for all else.
const NEAR_BYTES: u32 = 1 << 29;

/// Makes the null pointer, whose word is zero, lie outside workgroup memory.
const SHARED_POINTER_BIAS: u32 = 1 << 31;

impl<'b> Pointer<'b> {
    pub fn into_value(self, ty: Id) -> Value<'b> {
        let [a, b, c] = self.keys;
        Value { ty, words: smallvec![self.varying, a, b, c], place: Some(self.place) }
    }

    pub fn advanced(mut self, bytes: u32) -> Self {
        self.place.offset = self.place.offset.wrapping_add(bytes);
        self
    }

    pub fn total_offset(self) -> Expr<'b> {
        add(self.varying, self.varying.builder().int(self.place.offset))
    }

    /// Applies the memory operands of a load.
    pub fn accessed_with(mut self, operands: Option<u32>) -> Self {
        let others_write = MemoryAccess::VOLATILE | MemoryAccess::NON_PRIVATE_POINTER;
        if let Base::Buffer(_, memory @ Memory::ReadOnly) = &mut self.place.base
            && operands.is_some_and(|bits| bits & others_write.bits() != 0)
        {
            *memory = Memory::Mutable;
        }
        self
    }

    /// Makes a pointer into a buffer reach nothing in the lanes where `fits` is false.
    fn only_where(mut self, fits: Expr<'b>) -> Self {
        match self.place.base {
            Base::Span => self.keys[2] = fits.select(self.keys[2], 0),
            _ => self.keys[1] = fits.select(self.keys[1], 1),
        }
        self
    }

    /// Keeps an offset into a buffer from wrapping, and coming out inside the buffer after all.
    fn checked(self, index: Int<'b>, stride: u32, extent: Extent) -> Self {
        let is_at_most = |word: Expr<'b>, limit: u32| word.as_literal().is_some_and(|bits| bits <= limit);
        let most = i32::MAX as u32 / stride.max(1);
        let is_harmless = is_at_most(index.low, most / 2) && is_at_most(index.high, 0);
        if is_harmless || !matches!(self.place.base, Base::Buffer(..) | Base::Span) {
            return self;
        }
        let (word, is_first) = (index.resize(32, true).low, is_at_most(self.varying, 0));
        let within = |most: u32| (word + most).ule(2 * most);
        let fits = match extent {
            Extent::Open if is_first => word.ule(most),
            _ if is_first => within(most),
            Extent::Fixed(length @ 2..) if length.saturating_mul(stride) <= SHORT_ARRAY_BYTES => {
                within(SHORT_ARRAY_BYTES / stride.max(1))
            }
            _ => {
                let (term, sum) = (word * stride, self.varying + word * stride);
                within(most) & ((sum ^ term) & (sum ^ self.varying)).ge(0)
            }
        };
        self.only_where(if index.is_wide() { fits & index.high.equals(word.sar(31)) } else { fits })
    }

    fn indexed(mut self, index: Int<'b>, stride: u32, extent: Extent) -> Self {
        let length = match extent {
            Extent::Fixed(length) => length,
            _ if matches!(self.place.base, Base::Device) => return self.moved_in_device_memory(index, stride),
            _ => 0,
        };
        self = self.checked(index, stride, extent);
        let index = if length == 0 { index.resize(32, true) } else { index };
        if let Some(index) = index.low.as_literal() {
            return self.advanced(index.wrapping_mul(stride));
        }
        self.varying = add(self.varying, index.low * stride);
        self.place.step = greatest_common_divisor(self.place.step, stride);
        self.place.reach = self.place.reach.saturating_add(stride.saturating_mul(length.saturating_sub(1)));
        self
    }

    fn device_address(self, index: Int<'b>) -> Int<'b> {
        Int::from_pair([self.keys[0], self.keys[1]], index.context)
    }

    /// An index without a bound may go backward, or further than an offset reaches.
    fn moved_in_device_memory(mut self, index: Int<'b>, stride: u32) -> Self {
        self = self.settled(index.context);
        let is_near = self.place.offset.saturating_add(self.place.reach).saturating_add(stride) < NEAR_BYTES;
        if is_near && index.bits == 32 && index.low.as_literal().is_none() {
            (self.place.pending_stride, self.keys[2]) = (stride, index.low);
            return self;
        }
        self.with_address_moved(index, stride)
    }

    /// The same pointer with nothing pending.
    pub fn settled(mut self, context: Context<'b>) -> Self {
        match std::mem::take(&mut self.place.pending_stride) {
            0 => self,
            stride => self.with_address_moved(Int::from_word(self.keys[2], context), stride),
        }
    }

    /// The same pointer with its pending index in the offset, and the lanes for which that is right.
    pub fn with_index_in_offset(mut self) -> (Self, Expr<'b>) {
        let stride = std::mem::take(&mut self.place.pending_stride);
        self.varying = add(self.varying, self.keys[2] * stride);
        (self, self.keys[2].ult(NEAR_BYTES / stride))
    }

    fn with_address_moved(mut self, index: Int<'b>, stride: u32) -> Self {
        let index = index.resize(64, true);
        [self.keys[0], self.keys[1]] = (self.device_address(index) + index * index.constant(stride.into())).pair();
        self
    }
}

/// A sum that keeps literals literal.
pub fn add<'b>(a: Expr<'b>, b: Expr<'b>) -> Expr<'b> {
    match (a.as_literal(), b.as_literal()) {
        (Some(x), Some(y)) => a.builder().int(x.wrapping_add(y)),
        (Some(0), _) => b,
        (_, Some(0)) => a,
        _ => a + b,
    }
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

impl<'b> Lowering<'_, 'b> {
    pub fn new_pointer(&self, base: Base, keys: &[Expr<'b>]) -> Pointer<'b> {
        let zero = self.builder.int(0);
        let place = Place { base, offset: 0, step: 0, reach: 0, matrix: MatrixLayout::default(), pending_stride: 0 };
        Pointer { place, varying: zero, keys: std::array::from_fn(|index| keys.get(index).copied().unwrap_or(zero)) }
    }

    pub fn pointer(&self, id: Id) -> Checked<Pointer<'b>> {
        let Value { words, place, .. } = self.value(id)?;
        Ok(Pointer { place: place.ok_or(Fault::Mismatch)?, varying: words[0], keys: [words[1], words[2], words[3]] })
    }

    fn type_of_pointer(&self, id: Id) -> Checked<PointerType> {
        self.module.pointer_type(self.value(id)?.ty).ok_or(Fault::Mismatch)
    }

    pub fn pointee(&self, id: Id) -> Checked<Id> {
        self.type_of_pointer(id)?.pointee.ok_or(Fault::Mismatch)
    }

    /// The form in which a pointer is stored, selected, returned and compared.
    pub fn pointer_to_words(&self, pointer: Pointer<'b>) -> Checked<Exprs<'b>> {
        let (pointer, offset) = (pointer.settled(self.context), pointer.total_offset());
        Ok(match pointer.place.base {
            Base::Device => (pointer.device_address(self.int(offset)) + self.int(offset)).pair().into_iter().collect(),
            Base::Shared => smallvec![offset ^ SHARED_POINTER_BIAS],
            Base::Span => pointer.keys.into_iter().chain([offset]).collect(),
            Base::Buffer(binding, _) => {
                let [low, high, size] = self.span_words(binding, pointer.keys[0]);
                smallvec![low, high, pointer.keys[1].equals(0).select(size, 0), offset]
            }
            _ => return Err(Fault::Unsupported("use of a logical pointer")),
        })
    }

    pub fn pointer_from_words(&self, ty: PointerType, words: &[Expr<'b>]) -> Pointer<'b> {
        match (ty.class, words) {
            (StorageClass::PhysicalStorageBuffer, _) => self.new_pointer(Base::Device, words),
            (_, &[word]) => Pointer { varying: word ^ SHARED_POINTER_BIAS, ..self.new_pointer(Base::Shared, &[]) },
            (_, &[.., varying]) => Pointer { varying, ..self.new_pointer(Base::Span, words) },
            // Only a null or undefined pointer of another class has this form.
            (_, []) => self.new_pointer(Base::Registers(Registers::default()), &[]),
        }
    }

    /// Whether offsets and strides come from the module's decorations.
    pub fn has_explicit_layout(&self, base: Base) -> bool {
        match base {
            Base::Shared => self.program.homes.explicit_shared_layout,
            Base::TaskPayload | Base::Incoming | Base::HitAttributes => false,
            Base::Registers(_) | Base::Ports(_) | Base::Vertices(_) | Base::Private { .. } | Base::Table { .. } => {
                false
            }
            _ => true,
        }
    }

    /// The bytes from one element of a vector, matrix or array to the next.
    pub fn stride(&self, place: &Place, ty: Id) -> Checked<u32> {
        let Kind::Sequence { shape, element, stride, .. } = self.module.ty(ty)?.kind else {
            return Err(Fault::Mismatch);
        };
        if !self.has_explicit_layout(place.base) {
            return Ok(self.module.ty(element)?.words.saturating_mul(4));
        }
        Ok(match (shape, place.matrix.row_major) {
            (Shape::Array, _) => stride,
            (Shape::Matrix, false) | (Shape::Vector, true) => place.matrix.stride,
            _ => self.module.scalar(ty)?.bytes(),
        })
    }

    pub fn member(&self, mut pointer: Pointer<'b>, ty: Id, index: usize) -> Checked<(Pointer<'b>, Id)> {
        let Kind::Struct(members) = &self.module.ty(ty)?.kind else { return Err(Fault::Mismatch) };
        let member = members.get(index).ok_or(Fault::Mismatch)?;
        // A layout for matrices may be given to a whole block, vectors and all.
        let holds_matrices = matches!(
            self.module.ty(self.module.innermost(member.ty)?)?.kind,
            Kind::Sequence { shape: Shape::Matrix, .. }
        );
        pointer.place.matrix = if holds_matrices { member.matrix } else { MatrixLayout::default() };
        let explicit = self.has_explicit_layout(pointer.place.base);
        Ok((pointer.advanced(if explicit { member.byte_offset } else { member.first_word.wrapping_mul(4) }), member.ty))
    }

    /// Moves on by `index` values of type `ty`, if that is done by choosing another descriptor.
    fn other_descriptor(&self, mut pointer: Pointer<'b>, ty: Id, index: Int<'b>) -> Checked<Option<Pointer<'b>>> {
        let count = self.module.ty(ty)?.descriptors;
        if count == 0 || !matches!(pointer.place.base, Base::Buffer(..) | Base::Handles(_)) {
            return Ok(None);
        }
        pointer.keys[0] = add(pointer.keys[0], if count == 1 { index.low } else { index.low * count });
        Ok(Some(pointer))
    }

    pub fn access_chain(&self, Operation { op, mut arguments, .. }: Operation<'_>) -> Checked<Pointer<'b>> {
        use Op::*;
        let mut ty = arguments.get(0)?;
        match op {
            AccessChain | InBoundsAccessChain | PtrAccessChain | InBoundsPtrAccessChain => ty = self.pointee(ty)?,
            _ => arguments = arguments.skip(1),
        }
        let (base, mut indices) = (arguments.get(0)?, arguments.skip(1));
        let mut pointer = self.pointer(base)?;
        if matches!(
            op,
            PtrAccessChain | InBoundsPtrAccessChain | UntypedPtrAccessChainKHR | UntypedInBoundsPtrAccessChainKHR
        ) {
            let index = self.number(indices.get(0)?)?;
            pointer = match self.other_descriptor(pointer, ty, index)? {
                Some(pointer) => pointer,
                None => pointer.indexed(index, self.pointer_stride(base, ty)?, Extent::Unbounded),
            };
            indices = indices.skip(1);
        }
        for &index in indices.0 {
            let Kind::Sequence { element, length, .. } = self.module.ty(ty)?.kind else {
                (pointer, ty) = self.member(pointer, ty, self.module.literal(index)? as usize)?;
                continue;
            };
            let index = self.number(index)?;
            if let Base::Vertices(variable) = pointer.place.base {
                (pointer, ty) =
                    (self.new_pointer(Base::Ports(variable), &[Int::resize(index, 32, false).low]), element);
                continue;
            }
            pointer = match self.other_descriptor(pointer, element, index)? {
                Some(pointer) => pointer,
                None if length == 0 => pointer.indexed(index, self.stride(&pointer.place, ty)?, Extent::Open),
                None => pointer.indexed(index, self.stride(&pointer.place, ty)?, Extent::Fixed(length)),
            };
            ty = element;
        }
        Ok(pointer)
    }

    fn pointer_stride(&self, id: Id, pointee: Id) -> Checked<u32> {
        let pointee = self.module.ty(pointee)?;
        Ok(match self.has_explicit_layout(self.pointer(id)?.place.base) {
            true => self.type_of_pointer(id)?.stride.unwrap_or(pointee.bytes),
            false => pointee.words.saturating_mul(4),
        })
    }

    pub fn compare_pointers(&self, operation: Operation<'_>) -> Checked<Exprs<'b>> {
        let [a, b] = self.arguments::<Int<'b>, 2>(operation)?;
        if operation.op == Op::PtrDiff {
            let first = operation.arguments.get(0)?;
            let stride = match self.type_of_pointer(first)? {
                PointerType { pointee: Some(pointee), .. } => self.pointer_stride(first, pointee)?,
                PointerType { stride, .. } => stride.unwrap_or(1),
            };
            let bytes = a[a.len() - 1] - b[b.len() - 1];
            return self.words_of(operation.ty, &[bytes.divide(bytes.constant(stride.into()), true).resize(64, true)]);
        }
        let equal = a.into_iter().zip(b).fold(self.builder.bool(true), |equal, (a, b)| equal & a.equals(b));
        Ok(smallvec![if operation.op == Op::PtrEqual { equal } else { !equal }])
    }

    pub fn array_length(&self, Operation { op, ty, arguments, .. }: Operation<'_>) -> Checked<Exprs<'b>> {
        let (block, [pointer, member]) = match op {
            Op::ArrayLength => (self.pointee(arguments.get(0)?)?, arguments.first()?),
            _ => (arguments.get(0)?, arguments.skip(1).first()?),
        };
        let (array, array_type) = self.member(self.pointer(pointer)?, block, member as usize)?;
        let (size, start) =
            (self.pointer_to_words(array)?.get(2).copied().ok_or(Fault::Mismatch)?, array.total_offset());
        self.words_of(ty, &[self.int((size.umax(start) - start) / self.stride(&array.place, array_type)?)])
    }
}
