//! The lane IR: one small SSA form for shaders and fixed function, from the builder to the back ends.
//!
//! It has 32-bit lanes only. Narrower and wider numbers are built from those.

mod builder;
mod expr;
mod function;
mod op;

pub use builder::{Address, Builder, Call, Exprs};
pub use expr::{Expr, Operand};
pub use function::{Args, Function, Inst, Label, Results, Value, Var};
pub use op::{Binary, Compare, Memory, Op, Type, Unary, Width};
