//! Reading the driver's structures from generated code.

use super::{Expr, Type};

/// A Rust type that kernels read as one value.
pub trait Scalar {
    const TYPE: Type;
}

impl Scalar for u32 {
    const TYPE: Type = Type::I32;
}

impl Scalar for i32 {
    const TYPE: Type = Type::I32;
}

impl Scalar for f32 {
    const TYPE: Type = Type::F32;
}

impl Scalar for usize {
    const TYPE: Type = Type::Ptr;
}

/// An array's field is its first element.
impl<T: Scalar, const N: usize> Scalar for [T; N] {
    const TYPE: Type = T::TYPE;
}

pub fn read_field<'b, S, T: Scalar>(pointer: Expr<'b>, offset: usize, index: u32, _: fn(&S) -> &T) -> Expr<'b> {
    let size = if T::TYPE == Type::Ptr { size_of::<usize>() } else { 4 };
    pointer.read(offset as u32 + index * size as u32, T::TYPE)
}

/// `field!(pointer, Struct.name)` or `field!(pointer, Struct.name[index])`: reads a field that stays as it is while
/// the kernel runs, with the offset and type that Rust gives it.
macro_rules! field {
    ($pointer:expr, $struct:ident.$name:ident) => {
        field!($pointer, $struct.$name[0])
    };
    ($pointer:expr, $struct:ident.$name:ident[$index:expr]) => {
        $crate::ir::read_field($pointer, std::mem::offset_of!($struct, $name), $index, |of: &$struct| &of.$name)
    };
}
pub(crate) use field;
