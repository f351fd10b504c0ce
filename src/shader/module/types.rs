//! Types, and how a value of each is flattened to 32-bit words.

use spirv::{Dim, Op, Scope, StorageClass};

use super::Module;
use super::instruction::{Id, Instruction, Operands};
use crate::codegen::MATRIX_SIDE;
use crate::ir;
use crate::resource::DESCRIPTOR_BYTES;
use crate::shader::error::{Checked, Fault, Limit, require};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Bool,
    Signed,
    Unsigned,
    Float,
}

/// 64-bit scalars take two words, low first. 8 and 16-bit ones, halves too, are their bits zero-extended to a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scalar {
    pub class: Class,
    pub bits: u32,
}

impl Scalar {
    pub const WORD: Self = Self { class: Class::Unsigned, bits: 32 };
    pub const ADDRESS: Self = Self { class: Class::Unsigned, bits: 64 };

    pub fn words(self) -> usize {
        self.bits.div_ceil(32) as usize
    }

    pub fn bytes(self) -> u32 {
        self.bits / 8
    }

    pub fn word_type(self) -> ir::Type {
        match (self.class, self.bits) {
            (Class::Bool, _) => ir::Type::Bool,
            (Class::Float, 32) => ir::Type::F32,
            _ => ir::Type::I32,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    Vector,
    Matrix,
    Array,
    /// An invocation's share of a cooperative matrix. Its element `i` is the matrix's `i × subgroup size + index`, by rows.
    Cooperative,
}

/// How the matrices in a struct member lie in explicitly laid out memory.
#[derive(Clone, Copy, Default)]
pub struct MatrixLayout {
    pub stride: u32,
    pub row_major: bool,
}

pub struct Member {
    pub ty: Id,
    pub first_word: u32,
    pub byte_offset: u32,
    pub matrix: MatrixLayout,
}

#[derive(Clone, Copy)]
pub struct ImageType {
    pub dim: Dim,
    pub arrayed: bool,
    pub is_storage: bool,
}

#[derive(Clone, Copy)]
pub struct PointerType {
    pub class: StorageClass,
    /// `None` if untyped.
    pub pointee: Option<Id>,
    pub stride: Option<u32>,
}

pub enum Kind {
    /// Void and function types.
    Nothing,
    Scalar,
    /// A runtime array has length zero.
    Sequence {
        shape: Shape,
        element: Id,
        length: u32,
        stride: u32,
    },
    Struct(Vec<Member>),
    Pointer(PointerType),
    /// One word, which names a descriptor.
    Image(ImageType),
    Sampler,
    /// The image's word and the sampler's.
    SampledImage(ImageType),
    /// In a heap. Only pointers to it exist.
    BufferDescriptor,
    /// An acceleration structure: the two words of its address.
    Structure,
    /// One word, which is not zero once the query has started. Its place says which query it is.
    RayQuery,
}

pub struct Type {
    pub kind: Kind,
    /// Set if all of its words belong to scalars of this one kind.
    pub scalar: Option<Scalar>,
    /// Saturating.
    pub words: u32,
    /// How many descriptors it takes. Zero unless it is a block, an image, a sampler or an array of them.
    pub descriptors: u32,
    /// Its size with explicit layout, saturating. For a matrix this is its member's to say.
    pub bytes: u32,
    /// It is a ray query, or holds some.
    pub has_queries: bool,
    depth: u32,
}

impl Type {
    fn new(kind: Kind, scalar: Option<Scalar>, words: u32) -> Self {
        Self {
            kind,
            scalar,
            words,
            descriptors: 0,
            bytes: scalar.map_or(0, Scalar::bytes),
            has_queries: false,
            depth: 0,
        }
    }

    fn scalar(class: Class, bits: u32) -> Self {
        let scalar = Scalar { class, bits };
        Self::new(Kind::Scalar, Some(scalar), scalar.words() as u32)
    }

    fn handle(kind: Kind, words: u32) -> Self {
        Self { descriptors: 1, bytes: DESCRIPTOR_BYTES, ..Self::new(kind, Some(Scalar::WORD), words) }
    }

    /// Only the pointers that a shader may choose between or store have words.
    fn pointer(class: u32, pointee: Option<Id>, stride: Option<u32>) -> Checked<Self> {
        let class = StorageClass::from_u32(class).ok_or(Fault::Unsupported("storage class"))?;
        let (scalar, words) = match class {
            StorageClass::PhysicalStorageBuffer => (Scalar::ADDRESS, 2),
            StorageClass::StorageBuffer | StorageClass::Uniform => (Scalar::WORD, 4),
            StorageClass::Workgroup => (Scalar::WORD, 1),
            _ => (Scalar::WORD, 0),
        };
        Ok(Self::new(Kind::Pointer(PointerType { class, pointee, stride }), Some(scalar), words))
    }
}

/// A part of a composite.
#[derive(Clone, Copy)]
pub struct Part {
    pub ty: Id,
    pub first_word: usize,
    pub words: usize,
}

impl Part {
    pub fn range(self) -> std::ops::Range<usize> {
        self.first_word..self.first_word + self.words
    }
}

impl Module {
    pub(super) fn declare_type(&mut self, Instruction { op, operands }: Instruction<'_>) -> Checked<()> {
        let (id, operands) = (operands.get(0)?, operands.skip(1));
        let stride = self.given(self.decorations.of(id).array_stride, self.decorations.of(id).array_stride_id)?;
        let ty = match op {
            Op::TypeVoid | Op::TypeFunction => Type::new(Kind::Nothing, None, 0),
            Op::TypeBool => Type::scalar(Class::Bool, 32),
            Op::TypeInt => match operands.first()? {
                [bits @ (8 | 16 | 32 | 64), 0] => Type::scalar(Class::Unsigned, bits),
                [bits @ (8 | 16 | 32 | 64), _] => Type::scalar(Class::Signed, bits),
                _ => return Err(Fault::Unsupported("width")),
            },
            Op::TypeFloat => match *operands.0 {
                [bits @ (16 | 32 | 64)] => Type::scalar(Class::Float, bits),
                _ => return Err(Fault::Unsupported("width or encoding")),
            },
            Op::TypeVector => self.sequence(Shape::Vector, operands.get(0)?, operands.get(1)?, None)?,
            Op::TypeMatrix => self.sequence(Shape::Matrix, operands.get(0)?, operands.get(1)?, None)?,
            Op::TypeCooperativeMatrixKHR => {
                let [element, scope, rows, columns] = operands.first()?;
                if [self.literal(scope)?, self.literal(rows)?, self.literal(columns)?]
                    != [Scope::Subgroup as u32, MATRIX_SIDE, MATRIX_SIDE]
                    || self.scalar(element)?.bits > 32
                {
                    return Err(Fault::Unsupported("kind of cooperative matrix"));
                }
                self.sequence(Shape::Cooperative, element, self.matrix_length(), None)?
            }
            Op::TypeArray => self.sequence(Shape::Array, operands.get(0)?, self.literal(operands.get(1)?)?, stride)?,
            Op::TypeRuntimeArray => self.sequence(Shape::Array, operands.get(0)?, 0, stride)?,
            Op::TypeStruct => self.structure(id, operands)?,
            Op::TypePointer => Type::pointer(operands.get(0)?, Some(operands.get(1)?), stride)?,
            Op::TypeForwardPointer | Op::TypeUntypedPointerKHR => Type::pointer(operands.get(0)?, None, stride)?,
            Op::TypeImage => {
                let dim = Dim::from_u32(operands.get(1)?).ok_or(Fault::Unsupported("dimension"))?;
                Type::handle(
                    Kind::Image(ImageType { dim, arrayed: operands.get(3)? != 0, is_storage: operands.get(5)? == 2 }),
                    1,
                )
            }
            Op::TypeBufferEXT => Type::handle(Kind::BufferDescriptor, 0),
            Op::TypeAccelerationStructureKHR => Type::handle(Kind::Structure, 2),
            Op::TypeRayQueryKHR => Type { has_queries: true, ..Type::new(Kind::RayQuery, Some(Scalar::WORD), 1) },
            Op::TypeSampler => Type::handle(Kind::Sampler, 1),
            Op::TypeSampledImage => Type::handle(Kind::SampledImage(self.image_type(operands.get(0)?)?), 2),
            _ => return Err(Fault::Unsupported("type")),
        };
        Limit::TypeNesting.check(ty.depth)?;
        // Other types already count on the words of one that is declared again, as a forward pointer is.
        if let Some(old) = self.types.get(&id) {
            require(matches!(ty.kind, Kind::Pointer(_)) && (old.scalar, old.words) == (ty.scalar, ty.words))?;
        }
        self.types.insert(id, ty);
        Ok(())
    }

    /// A decoration that comes as a number, or as the id of a constant.
    fn given(&self, literal: Option<u32>, id: Option<Id>) -> Checked<Option<u32>> {
        Ok(literal.or(id.map(|id| self.literal(id)).transpose()?))
    }

    fn sequence(&self, shape: Shape, element: Id, length: u32, stride: Option<u32>) -> Checked<Type> {
        let inner = self.ty(element)?;
        require(match (shape, &inner.kind) {
            (Shape::Vector, Kind::Scalar) | (Shape::Matrix, Kind::Sequence { shape: Shape::Vector, .. }) => {
                (2..=4).contains(&length)
            }
            (Shape::Cooperative, Kind::Scalar) => true,
            (shape, _) => shape == Shape::Array,
        })?;
        let stride = stride.unwrap_or(inner.bytes);
        Ok(Type {
            kind: Kind::Sequence { shape, element, length, stride },
            scalar: inner.scalar,
            words: inner.words.saturating_mul(length),
            descriptors: inner.descriptors.saturating_mul(length.max(1)),
            bytes: stride.saturating_mul(length),
            has_queries: inner.has_queries,
            depth: inner.depth + 1,
        })
    }

    fn structure(&self, id: Id, member_types: Operands<'_>) -> Checked<Type> {
        let decorations = self.decorations.of(id);
        let (mut words, mut bytes, mut depth) = (0u32, 0, 0);
        let mut members = Vec::with_capacity(member_types.0.len());
        for (index, &ty) in member_types.0.iter().enumerate() {
            let (inner, decorations) = (self.ty(ty)?, self.decorations.of_member(id, index));
            let byte_offset = self.given(decorations.offset, decorations.offset_id)?.unwrap_or(bytes);
            let matrix =
                MatrixLayout { stride: decorations.matrix_stride.unwrap_or(0), row_major: decorations.row_major };
            let size = match inner.kind {
                Kind::Sequence { shape: Shape::Matrix, .. } => matrix.stride.saturating_mul(4),
                _ => inner.bytes,
            };
            members.push(Member { ty, first_word: words, byte_offset, matrix });
            words = words.saturating_add(inner.words);
            bytes = bytes.max(byte_offset.saturating_add(size));
            depth = depth.max(inner.depth + 1);
        }
        let descriptors = (decorations.block || decorations.buffer_block).into();
        let has_queries = members.iter().any(|member| self.types[&member.ty].has_queries);
        Ok(Type { kind: Kind::Struct(members), scalar: None, words, descriptors, bytes, has_queries, depth })
    }

    pub fn ty(&self, id: Id) -> Checked<&Type> {
        self.types.get(&id).ok_or(Fault::Undefined(id))
    }

    pub fn scalar(&self, ty: Id) -> Checked<Scalar> {
        self.ty(ty)?.scalar.ok_or(Fault::Mismatch)
    }

    /// The words of a type that is used as a whole value.
    pub fn value_words(&self, ty: Id) -> Checked<usize> {
        let words = self.ty(ty)?.words;
        Limit::ValueWords.check(words).map(|()| words as usize)
    }

    /// How many elements of a cooperative matrix each invocation has.
    pub fn matrix_length(&self) -> u32 {
        MATRIX_SIDE * MATRIX_SIDE / self.subgroup_size
    }

    /// Such a value is constructed from one element that stands for all.
    pub fn is_cooperative(&self, ty: Id) -> bool {
        matches!(self.ty(ty), Ok(Type { kind: Kind::Sequence { shape: Shape::Cooperative, .. }, .. }))
    }

    pub fn pointer_type(&self, ty: Id) -> Option<PointerType> {
        match self.types.get(&ty)?.kind {
            Kind::Pointer(pointer) => Some(pointer),
            _ => None,
        }
    }

    pub fn image_type(&self, ty: Id) -> Checked<ImageType> {
        match self.ty(ty)?.kind {
            Kind::Image(image) | Kind::SampledImage(image) => Ok(image),
            _ => Err(Fault::Mismatch),
        }
    }

    /// What is left of a type without the arrays around it.
    pub fn innermost(&self, mut ty: Id) -> Checked<Id> {
        while let Kind::Sequence { shape: Shape::Array, element, .. } = self.ty(ty)?.kind {
            ty = element;
        }
        Ok(ty)
    }

    /// Follows literal indices into a value of type `ty`.
    pub fn part(&self, ty: Id, indices: &[u32]) -> Checked<Part> {
        let whole = Part { ty, first_word: 0, words: self.value_words(ty)? };
        indices.iter().try_fold(whole, |part, &index| {
            let (ty, first_word) = match self.ty(part.ty)?.kind {
                Kind::Sequence { element, length, .. } if index < length => (element, index * self.ty(element)?.words),
                Kind::Struct(ref members) => {
                    members.get(index as usize).map(|member| (member.ty, member.first_word)).ok_or(Fault::Mismatch)?
                }
                _ => return Err(Fault::Mismatch),
            };
            Ok(Part { ty, first_word: part.first_word + first_word as usize, words: self.value_words(ty)? })
        })
    }

    /// Calls `visit` with the IR type of each word of a value, in order.
    pub fn for_each_word(&self, ty: Id, visit: &mut dyn FnMut(ir::Type)) -> Checked<()> {
        let (words, ty) = (self.value_words(ty)?, self.ty(ty)?);
        match (ty.scalar, &ty.kind) {
            _ if words == 0 => {}
            (Some(scalar), _) => (0..words).for_each(|_| visit(scalar.word_type())),
            (_, &Kind::Sequence { element, length, .. }) => {
                for _ in 0..length {
                    self.for_each_word(element, visit)?;
                }
            }
            (_, Kind::Struct(members)) => {
                for member in members {
                    self.for_each_word(member.ty, visit)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The words that `OpVectorShuffle` picks from `sources`, both of its vectors in a row.
    pub fn shuffle<T: Copy, C: Default + Extend<T>>(&self, ty: Id, sources: &[T], picks: &[u32]) -> Checked<C> {
        let size = self.scalar(ty)?.words();
        let mut result = C::default();
        for &pick in picks {
            // All ones asks for any value at all.
            let first = if pick == u32::MAX { 0 } else { pick as usize * size };
            result.extend(sources.get(first..first + size).ok_or(Fault::Mismatch)?.iter().copied());
        }
        Ok(result)
    }
}
