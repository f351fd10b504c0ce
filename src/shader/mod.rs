//! The front end: SPIR-V, through the legalizer and naga, to lane IR.

mod interface;

pub use interface::{BuiltIn, Environment, Info, Inputs, Interpolation, Output, Outputs, Position, Slot, Stage};

use serde::{Deserialize, Serialize};

use crate::ir::Builder;

/// All that decides what a shader does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub stage: Stage,
    pub spirv: std::sync::Arc<[u32]>,
    pub entry_point: String,
    /// Each constant's id and its little-endian bits, by id.
    pub specialization: Vec<(u32, u64)>,
    pub layout: crate::resource::ShaderLayout,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {}

/// A shader that has been legalized and parsed.
pub struct Program {
    pub info: Info,
}

impl Program {
    pub fn parse(source: &Source, lanes: u32) -> Result<Self, Error> {
        todo!()
    }

    /// Builds the shader at the builder's current point. Every lane that enters comes out, discarded ones too.
    pub fn emit<'b>(&self, builder: &'b Builder, environment: &Environment<'_, 'b>) -> Result<Outputs<'b>, Error> {
        todo!()
    }
}
