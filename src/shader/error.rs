//! Why a shader is refused, and the limits past which it is.

use std::fmt;

use smallvec::SmallVec;

use super::{MAX_GEOMETRY_INVOCATIONS, MAX_GEOMETRY_VERTICES, MAX_MESH_OUTPUTS, MAX_PATCH_VERTICES, Stage};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the code does not start with a SPIR-V header")]
    NotSpirv,
    #[error("the module has no {stage:?} entry point named {name:?}")]
    NoEntryPoint { stage: Stage, name: String },
    #[error("{instruction}: {fault}")]
    Instruction { instruction: Excerpt, fault: Fault },
    #[error(transparent)]
    Module(#[from] Fault),
    #[error("naga could not structure function %{function}: {message}")]
    Naga { function: u32, message: String },
}

/// Enough of an instruction to find it in a disassembly.
#[derive(Debug)]
pub struct Excerpt {
    pub(super) opcode: u32,
    pub(super) operands: SmallVec<[u32; 4]>,
}

impl fmt::Display for Excerpt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match spirv::Op::from_u32(self.opcode) {
            Some(op) => write!(formatter, "Op{op:?}")?,
            None => write!(formatter, "opcode {}", self.opcode)?,
        }
        if self.operands.is_empty() { Ok(()) } else { write!(formatter, " (first operands {:?})", self.operands) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("it is cut short")]
    Truncated,
    #[error("%{0} is not defined, or is not what this use needs")]
    Undefined(u32),
    #[error("an operand or the result has the wrong type")]
    Mismatch,
    #[error("Kiln does not support this {0}")]
    Unsupported(&'static str),
    #[error("the pipeline layout gives this stage no binding {binding} in set {set}")]
    Unbound { set: u32, binding: u32 },
    #[error("the control flow is not structured")]
    Unstructured,
    #[error("the function calls itself")]
    Recursive,
    #[error("the shader exceeds the limit of {} {}", .0.describe().0, .0.describe().1)]
    Exceeds(Limit),
}

/// The outcome of handling one instruction, which the caller then names.
pub type Checked<T> = Result<T, Fault>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    ModuleBytes,
    TypeNesting,
    ControlNesting,
    CallNesting,
    ValueWords,
    ConstantWords,
    InlinedSize,
    PrivateBytes,
    SharedBytes,
    InterfaceWords,
    Invocations,
    PatchVertices,
    GeometryVertices,
    GeometryInvocations,
    MeshOutputs,
}

impl Limit {
    const fn describe(self) -> (u64, &'static str) {
        match self {
            Self::ModuleBytes => (16 << 20, "bytes of SPIR-V"),
            Self::TypeNesting => (255, "nested types"),
            Self::ControlNesting => (1023, "nested control flow constructs"),
            Self::CallNesting => (255, "nested function calls"),
            Self::ValueWords => (1 << 16, "words in one value"),
            Self::ConstantWords => (1 << 22, "words of constants"),
            Self::InlinedSize => (1 << 21, "scalar operations after inlining"),
            Self::PrivateBytes => (256 << 10, "bytes of private memory for an invocation"),
            Self::SharedBytes => (1 << 20, "bytes of workgroup memory"),
            Self::InterfaceWords => (1 << 12, "words of inputs and outputs"),
            Self::Invocations => (1 << 10, "invocations in a workgroup"),
            Self::PatchVertices => (MAX_PATCH_VERTICES as u64, "vertices in a patch"),
            Self::GeometryVertices => (MAX_GEOMETRY_VERTICES as u64, "vertices from a geometry shader"),
            Self::GeometryInvocations => (MAX_GEOMETRY_INVOCATIONS as u64, "invocations of a geometry shader"),
            Self::MeshOutputs => (MAX_MESH_OUTPUTS as u64, "vertices or primitives from a mesh shader"),
        }
    }

    pub(super) fn check(self, amount: impl TryInto<u64>) -> Checked<()> {
        match amount.try_into() {
            Ok(amount) if amount <= self.describe().0 => Ok(()),
            _ => Err(Fault::Exceeds(self)),
        }
    }
}

/// Fails with [`Fault::Mismatch`] unless the operands fit together.
pub fn require(condition: bool) -> Checked<()> {
    if condition { Ok(()) } else { Err(Fault::Mismatch) }
}
