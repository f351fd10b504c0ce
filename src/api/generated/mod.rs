#[rustfmt::skip]
pub mod shims;
#[rustfmt::skip]
pub mod table;
