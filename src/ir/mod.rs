//! The lane IR: one small SSA form for shaders and fixed function, from the builder to the back ends.
//!
//! It has 32-bit lanes only. Narrower numbers ride in one, and wider ones in two.

mod builder;
pub mod eval;
mod expr;
mod field;
mod function;
mod op;
mod passes;
mod print;
mod regions;
mod shape;
#[cfg(test)]
mod tests;
mod verify;

pub use builder::{Address, Builder, Call, Exprs};
pub use expr::{Expr, Operand};
pub(crate) use field::field;
pub use field::read_field;
pub use function::{Args, Function, Inst, Label, Results, Value, Var};
pub use op::{Binary, Compare, Double, Memory, Op, Type, Unary, Width};
pub use passes::{Effort, optimize};
pub use regions::Regions;
pub use shape::{Shape, Shapes};
use verify::verify;
