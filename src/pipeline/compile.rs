//! Compiles one stage: its shader and the fixed function around it, as one kernel.

use serde::{Deserialize, Serialize};

use super::StageState;
use crate::abi::Isa;
use crate::shader;

/// Machine code and what is needed to run it. Its serialized form is private to one build of the compiler.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CompiledStage {}

/// A compiled stage, mapped and ready to run.
pub struct Executable {}

/// Texts and figures for people who tune shaders.
pub struct Report {
    pub ir: String,
    pub disassembly: String,
    pub code_bytes: u64,
    pub instructions: u64,
    pub spill_bytes: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum CompileError {
    #[error(transparent)]
    Shader(#[from] shader::Error),
}

/// Only a fragment stage can be without a shader. The result depends on nothing but the arguments and the build.
pub fn compile(shader: Option<&shader::Source>, state: &StageState, isa: Isa) -> Result<CompiledStage, CompileError> {
    todo!()
}

/// Compiles like [`compile`], and describes the result.
pub fn report(shader: Option<&shader::Source>, state: &StageState, isa: Isa) -> Result<Report, CompileError> {
    todo!()
}

impl CompiledStage {
    pub fn load(&self) -> std::io::Result<Executable> {
        todo!()
    }

    pub fn disassemble(&self) -> String {
        todo!()
    }
}
