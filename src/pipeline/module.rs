//! Shader modules and their identifiers.

use std::fmt;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use serde::Serialize;
use spirv::{Decoration, Op};

const HEADER_WORDS: usize = 5;

/// SPIR-V without its debug instructions.
#[derive(Clone, Debug)]
pub struct ShaderModule {
    pub id: ModuleId,
    pub spirv: Arc<[u32]>,
}

/// Stands for a module in keys, and is its `VK_EXT_shader_module_identifier` identifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable, Serialize)]
#[repr(C)]
pub struct ModuleId {
    hash: [u8; 24],
    /// A bit for each specialization constant's id, modulo 64. It keeps the constants of other stages out of a key,
    /// even where the identifier is all that is known of the module.
    constants: [u8; 8],
}

impl ModuleId {
    /// Changes whenever identifiers do.
    pub const ALGORITHM_UUID: [u8; 16] = *b"Kiln module id 1";

    /// Matches no module.
    pub const NONE: Self = Self { hash: [0; 24], constants: [0; 8] };

    /// An application may offer any bytes as an identifier.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytemuck::try_pod_read_unaligned(bytes).unwrap_or(Self::NONE)
    }

    /// False only if the module has no such specialization constant.
    pub fn may_declare(self, constant: u32) -> bool {
        u64::from_le_bytes(self.constants) & constant_bit(constant) != 0
    }
}

impl fmt::Display for ModuleId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        bytemuck::bytes_of(self).iter().try_for_each(|byte| write!(formatter, "{byte:02x}"))
    }
}

fn constant_bit(constant: u32) -> u64 {
    1 << (constant % u64::BITS)
}

impl ShaderModule {
    /// Takes any words at all: it is the compiler that refuses a malformed module.
    pub fn new(words: &[u32]) -> Self {
        let (header, mut rest) = words.split_at(HEADER_WORDS.min(words.len()));
        let mut spirv = Vec::with_capacity(words.len());
        spirv.extend_from_slice(header);
        let mut debug_sets = Vec::new();
        let mut constants = 0;
        while let Some(instruction) = take_instruction(&mut rest) {
            match (Op::from_u32(instruction[0] & 0xffff), &instruction[1..]) {
                (Some(op), _) if is_debug_op(op) => continue,
                (Some(Op::ExtInstImport), [set, name @ ..]) if is_debug_set(name) => {
                    debug_sets.push(*set);
                    continue;
                }
                (Some(Op::ExtInst | Op::ExtInstWithForwardRefsKHR), [_, _, set, ..]) if debug_sets.contains(set) => {
                    continue;
                }
                (Some(Op::Decorate), &[_, decoration, id]) if decoration == Decoration::SpecId as u32 => {
                    constants |= constant_bit(id);
                }
                _ => {}
            }
            spirv.extend_from_slice(instruction);
        }
        spirv.extend_from_slice(rest);

        let mut id = ModuleId { constants: constants.to_le_bytes(), ..ModuleId::NONE };
        let mut hasher = blake3::Hasher::new_derive_key("Kiln module identifier");
        hasher.update(bytemuck::cast_slice(&spirv)).finalize_xof().fill(&mut id.hash);
        Self { id, spirv: spirv.into() }
    }
}

/// Each known instruction of a module with its operands, up to the first that is malformed.
pub(super) fn instructions(spirv: &[u32]) -> impl Iterator<Item = (Op, &[u32])> {
    let mut rest = spirv.get(HEADER_WORDS..).unwrap_or_default();
    let all = std::iter::from_fn(move || take_instruction(&mut rest));
    all.filter_map(|words| Some((Op::from_u32(words[0] & 0xffff)?, &words[1..])))
}

fn take_instruction<'a>(words: &mut &'a [u32]) -> Option<&'a [u32]> {
    let length = (words.first()? >> 16) as usize;
    words.split_off(..length).filter(|instruction| !instruction.is_empty())
}

fn is_debug_op(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        Source | SourceContinued | SourceExtension | String | Name | MemberName | Line | NoLine | ModuleProcessed
    )
}

fn is_debug_set(name: &[u32]) -> bool {
    let name: &[u8] = bytemuck::cast_slice(name);
    name.starts_with(b"NonSemantic.") || name.starts_with(b"OpenCL.DebugInfo.")
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn module(instructions: &[(Op, &[u32])]) -> ShaderModule {
        let mut words = vec![spirv::MAGIC_NUMBER, 0x10000, 0, 9, 0];
        for (op, operands) in instructions {
            words.push((operands.len() as u32 + 1) << 16 | *op as u32);
            words.extend(*operands);
        }
        ShaderModule::new(&words)
    }

    #[test]
    fn debug_instructions_are_no_part_of_a_module() {
        let import = [&[2], &bytemuck::pod_read_unaligned::<[u32; 4]>(b"NonSemantic.Abc\0")[..]].concat();
        let kept: (Op, &[u32]) = (Op::ExtInst, &[3, 5, 1, 4]);
        let full = module(&[(Op::ExtInstImport, &import), (Op::Name, &[5, 0]), (Op::ExtInst, &[3, 4, 2, 1]), kept]);
        assert_eq!(full.spirv[HEADER_WORDS..], [5 << 16 | Op::ExtInst as u32, 3, 5, 1, 4]);
        assert_eq!(full.id, module(&[kept]).id);
        assert_ne!(full.id, module(&[]).id);
    }

    #[test]
    fn an_identifier_knows_its_constants() {
        let decorate = |id| [1, Decoration::SpecId as u32, id];
        let id = module(&[(Op::Decorate, &decorate(3)), (Op::Decorate, &decorate(1000))]).id;
        assert_eq!([3, 1000, 4].map(|constant| id.may_declare(constant)), [true, true, false]);
    }

    proptest! {
        #![proptest_config(crate::pipeline::seeded())]

        #[test]
        fn stripping_twice_changes_nothing(words in prop::collection::vec((0..4u32, 0..14u32), 0..40)) {
            let words: Vec<u32> = words.into_iter().map(|(length, op)| length << 16 | op).collect();
            let once = ShaderModule::new(&words);
            prop_assert_eq!(ShaderModule::new(&once.spirv).id, once.id);
        }
    }
}
