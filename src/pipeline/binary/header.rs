//! The fixed start of a binary. `docs/pipeline-binary.md` gives the format.

use ash::vk;
use bytemuck::{Pod, Zeroable};

use super::BinaryError;
use crate::abi::Isa;
use crate::pipeline::{BUILD_ID, FORMAT_VERSION, Key, ModuleId, Recipe};

const MAGIC: [u8; 8] = *b"KILNPIPE";

/// A little-endian word with no alignment.
type Word = [u8; 4];

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Header {
    magic: [u8; 8],
    version: Word,
    stage: Word,
    /// Padded with zeros.
    tier: [u8; 16],
    pub build_id: Key,
    pub global_key: Key,
    pub stage_key: Key,
    /// Zeros if the stage has no shader.
    module: ModuleId,
    code_bytes: Word,
    source_bytes: Word,
}

impl Header {
    pub(super) const BYTES: usize = size_of::<Self>();

    pub(super) fn new(recipe: &Recipe, isa: Isa, code_bytes: usize, source_bytes: usize) -> Self {
        let mut tier = [0; 16];
        tier[..isa.name().len()].copy_from_slice(isa.name().as_bytes());
        let global_key = Key::global(isa);
        Self {
            magic: MAGIC,
            version: FORMAT_VERSION.to_le_bytes(),
            stage: recipe.state.stage_flag().as_raw().to_le_bytes(),
            tier,
            build_id: *BUILD_ID,
            global_key,
            stage_key: recipe.key(global_key),
            module: recipe.shader.as_ref().map_or(ModuleId::NONE, |shader| shader.module),
            code_bytes: (code_bytes as u32).to_le_bytes(),
            source_bytes: (source_bytes as u32).to_le_bytes(),
        }
    }

    /// Reads the header at the start of `bytes`.
    pub fn read(bytes: &[u8]) -> Result<&Self, BinaryError> {
        if !bytes.starts_with(&MAGIC) {
            return Err(BinaryError::NotABinary);
        }
        let cut = BinaryError::Length { expected: Self::BYTES, found: bytes.len() };
        let header: &Self = bytemuck::from_bytes(bytes.get(..Self::BYTES).ok_or(cut)?);
        match header.version() {
            FORMAT_VERSION => Ok(header),
            version => Err(BinaryError::Version(version)),
        }
    }

    pub fn version(&self) -> u32 {
        u32::from_le_bytes(self.version)
    }

    pub fn stage(&self) -> vk::ShaderStageFlags {
        vk::ShaderStageFlags::from_raw(u32::from_le_bytes(self.stage))
    }

    /// Text, since another release may know other tiers.
    pub fn tier(&self) -> String {
        self.tier.split(|&byte| byte == 0).next().unwrap_or_default().escape_ascii().to_string()
    }

    /// `None` for a stage without a shader.
    pub fn module(&self) -> Option<ModuleId> {
        Some(self.module).filter(|&module| module != ModuleId::NONE)
    }

    pub fn code_bytes(&self) -> usize {
        u32::from_le_bytes(self.code_bytes) as usize
    }

    pub fn source_bytes(&self) -> usize {
        u32::from_le_bytes(self.source_bytes) as usize
    }

    /// Of the whole binary, with this header and the checksum.
    pub fn binary_bytes(&self) -> usize {
        Self::BYTES + self.code_bytes() + self.source_bytes() + size_of::<Key>()
    }
}
