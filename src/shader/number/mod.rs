//! Scalars of every SPIR-V width, built from the IR's 32-bit words.

pub mod elementary;
mod float;
mod int;

pub use float::Float;
pub use int::Int;

use super::module::Scalar;
use crate::codegen::{Routines, Wide};
use crate::ir::{Builder, Call, Expr, Exprs, Type};

/// What arithmetic needs besides its operands.
#[derive(Clone, Copy)]
pub struct Context<'b> {
    /// The address of [`crate::codegen::ROUTINES`].
    pub routines: Expr<'b>,
    /// Products may be fused with sums.
    pub contract: bool,
    /// Minima and maxima take −0 for less than +0.
    pub orders_zeros: bool,
}

impl<'b> Context<'b> {
    pub fn builder(self) -> &'b Builder {
        self.routines.builder()
    }

    fn wide(self, operation: Wide, operands: &[[Expr<'b>; 2]]) -> [Expr<'b>; 2] {
        let builder = self.builder();
        let inputs: smallvec::SmallVec<[_; 6]> = operands.iter().flatten().copied().enumerate().collect();
        let results = builder.call(&Call {
            target: self.routines.read(Routines::WIDE_OFFSET, Type::Ptr),
            pointers: [builder.null(); 2],
            immediate: operation as u32,
            guard: builder.bool(true),
            inputs: &inputs,
            results: &[Type::I32; 2],
            pure: true,
        });
        [results[0], results[1]]
    }
}

/// One component of a value. Any scalar can be read and written as any kind of number, so that an ill-typed module
/// still gives well-typed IR.
pub trait Number<'b>: Copy {
    fn read(words: &[Expr<'b>], scalar: Scalar, context: Context<'b>) -> Self;

    /// Converts to the width of `scalar`.
    fn write(self, scalar: Scalar, words: &mut Exprs<'b>);

    /// Combines the words of two numbers of one width.
    fn zip_words(self, other: Self, combine: &dyn Fn(Expr<'b>, Expr<'b>) -> Expr<'b>) -> Self;

    fn map_words(self, change: &dyn Fn(Expr<'b>) -> Expr<'b>) -> Self {
        self.zip_words(self, &|word, _| change(word))
    }

    /// `self` where the condition holds, and `other` elsewhere.
    fn where_else(self, condition: Expr<'b>, other: Self) -> Self {
        self.zip_words(other, &|a, b| condition.select(a, b))
    }
}

/// A truth value.
impl<'b> Number<'b> for Expr<'b> {
    fn read(words: &[Expr<'b>], _: Scalar, _: Context<'b>) -> Self {
        retype(words[0], Type::Bool)
    }

    fn write(self, scalar: Scalar, words: &mut Exprs<'b>) {
        words.push(retype(self, scalar.word_type()));
    }

    fn zip_words(self, other: Self, combine: &dyn Fn(Expr<'b>, Expr<'b>) -> Expr<'b>) -> Self {
        combine(self, other)
    }
}

/// The same word as another IR type. True is one, and any word but zero is true.
pub fn retype(word: Expr<'_>, ty: Type) -> Expr<'_> {
    match (word.ty(), ty, word.as_literal()) {
        (from, to, _) if from == to => word,
        (_, Type::Bool, Some(bits)) => word.builder().bool(bits != 0),
        (_, _, Some(bits)) => word.builder().constant(ty, bits),
        (Type::Bool, ..) => word.select(1, 0).cast(ty),
        (_, Type::Bool, _) => word.as_int().differs(0),
        _ => word.cast(ty),
    }
}
