//! The words of a module as instructions.

use spirv::Op;

use crate::shader::error::{Checked, Error, Excerpt, Fault};

pub type Id = u32;

pub const HEADER_WORDS: usize = 5;

#[derive(Clone, Copy)]
pub struct Instruction<'m> {
    pub op: Op,
    pub operands: Operands<'m>,
}

impl<'m> Instruction<'m> {
    /// Takes the first instruction off `words`, which must not be empty.
    pub fn take(words: &mut &'m [u32]) -> Result<Self, Error> {
        let (opcode, length) = (words[0] & 0xffff, words[0] as usize >> 16);
        let operands = words.get(1..length).ok_or_else(|| blame(opcode, &[], Fault::Truncated))?;
        let op = Op::from_u32(opcode).ok_or_else(|| blame(opcode, operands, Fault::Unsupported("instruction")))?;
        *words = &words[length..];
        Ok(Self { op, operands: Operands(operands) })
    }

    pub fn blame(self, fault: Fault) -> Error {
        blame(self.op as u32, self.operands.0, fault)
    }

    pub fn encode(self, words: &mut Vec<u32>) {
        words.push((self.operands.0.len() as u32 + 1) << 16 | self.op as u32);
        words.extend_from_slice(self.operands.0);
    }

    /// Whether an instruction inside a function starts with a result type and a result.
    pub fn has_result(self) -> bool {
        use Op::*;
        match self.op {
            Phi => true,
            Store | CopyMemory | CopyMemorySized | AtomicStore | ImageWrite | ControlBarrier | MemoryBarrier
            | AssumeTrueKHR | UntypedPrefetchKHR | FunctionEnd => false,
            EmitMeshTasksEXT | SetMeshOutputsEXT | CooperativeMatrixStoreKHR => false,
            RayQueryInitializeKHR | RayQueryGenerateIntersectionKHR | TraceRayKHR | ExecuteCallableKHR => false,
            op => !op.is_control_flow() && self.operands.0.len() >= 2,
        }
    }
}

fn blame(opcode: u32, operands: &[u32], fault: Fault) -> Error {
    Error::Instruction { instruction: Excerpt { opcode, operands: operands.iter().copied().take(4).collect() }, fault }
}

/// Calls `visit` with each instruction, and names the one at which it fails.
pub fn for_each<'m>(mut words: &'m [u32], mut visit: impl FnMut(Instruction<'m>) -> Checked<()>) -> Result<(), Error> {
    while !words.is_empty() {
        let instruction = Instruction::take(&mut words)?;
        visit(instruction).map_err(|fault| instruction.blame(fault))?;
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub struct Operands<'m>(pub &'m [u32]);

impl Operands<'_> {
    pub fn get(self, index: usize) -> Checked<u32> {
        self.optional(index).ok_or(Fault::Truncated)
    }

    pub fn optional(self, index: usize) -> Option<u32> {
        self.0.get(index).copied()
    }

    pub fn first<const N: usize>(self) -> Checked<[u32; N]> {
        self.0.first_chunk().copied().ok_or(Fault::Truncated)
    }

    pub fn skip(self, count: usize) -> Self {
        Self(self.0.get(count..).unwrap_or_default())
    }

    /// The bytes of a leading string, and the operands after it.
    pub fn string(self) -> (Vec<u8>, Self) {
        let bytes: Vec<u8> = self.0.iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0).collect();
        let rest = self.skip(bytes.len() / 4 + 1);
        (bytes, rest)
    }
}
