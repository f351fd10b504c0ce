//! A pipeline binary: one stage's machine code and its source, under a checksum. Every store holds this format.

mod header;
mod packed;
mod source;
#[cfg(test)]
pub(super) mod tests;

use std::sync::{Arc, OnceLock};

pub use header::Header;
pub use packed::PackedSource;
pub use source::{EmbeddedSource, stored_layout};

use super::{
    CompileError, CompiledStage, Executable, FORMAT_VERSION, Key, Recipe, Report, StageSource, Variants, compile,
    report,
};
use crate::abi::Isa;
use crate::codegen::with_default_float_mode;

/// No section expands to more than this.
pub const MAX_SECTION_BYTES: usize = 256 << 20;

/// LZ4 cannot do better.
const MAX_COMPRESSION_RATIO: usize = 255;

#[derive(Debug, thiserror::Error)]
pub enum BinaryError {
    #[error("it is not a Kiln pipeline binary")]
    NotABinary,
    #[error("its format version is {0}, and this release reads up to {FORMAT_VERSION}")]
    Version(u32),
    #[error("it has {found} bytes, and should have {expected}")]
    Length { expected: usize, found: usize },
    #[error("its checksum is wrong")]
    Checksum,
    #[error("it does not belong to its key")]
    WrongKey,
    #[error("a section would expand to {0} bytes, and the limit on decompressed size is {MAX_SECTION_BYTES}")]
    SectionTooLarge(usize),
    #[error("a section does not decompress")]
    Compression,
    #[error("its source cannot be read: {0}")]
    Description(serde_json::Error),
    #[error("its source has state or a layout that no pipeline can have")]
    ImpossibleState,
    #[error("its code cannot be read: {0}")]
    Code(postcard::Error),
    #[error("its code is from another build of Kiln")]
    OtherBuild,
    #[error("its code cannot be mapped: {0}")]
    Map(std::io::Error),
}

/// Bytes that have passed the checksum. Each section is decompressed only when it is needed.
pub struct Binary {
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    /// Shared with copies, so that the code is mapped once.
    executable: Arc<OnceLock<Arc<Executable>>>,
}

impl Binary {
    /// The bytes depend on nothing but the arguments and the build.
    pub fn compile(source: &StageSource, isa: Isa) -> Result<Self, CompileError> {
        let compiled = with_default_float_mode(|| compile(source.shader().as_ref(), &source.recipe.state, isa))?;
        Ok(Self::assemble(source, isa, &postcard::to_stdvec(&compiled).expect("plain data serializes")))
    }

    fn assemble(stage: &StageSource, isa: Isa, code: &[u8]) -> Self {
        Self::of_sections(&stage.recipe, isa, code, &source::encode(stage))
    }

    pub(crate) fn of_sections(recipe: &Recipe, isa: Isa, code: &[u8], source: &[u8]) -> Self {
        Self::of_sections_under(None, recipe, isa, code, source)
    }

    /// `key` stands in for the recipe's own.
    fn of_sections_under(key: Option<Key>, recipe: &Recipe, isa: Isa, code: &[u8], source: &[u8]) -> Self {
        let [code, source] = [code, source].map(lz4_flex::block::compress_prepend_size);
        let mut header = Header::new(recipe, isa, code.len(), source.len());
        header.stage_key = key.unwrap_or(header.stage_key);
        let mut bytes = Vec::with_capacity(header.binary_bytes());
        for part in [bytemuck::bytes_of(&header), &code, &source] {
            bytes.extend_from_slice(part);
        }
        Self { bytes: Box::new(Self::seal(bytes)), executable: Arc::default() }
    }

    /// Appends the checksum.
    pub(crate) fn seal(mut content: Vec<u8>) -> Vec<u8> {
        content.extend(checksum(&content).0);
        content
    }

    /// Takes any bytes. It checks the header, the length and the checksum, and unpacks nothing.
    pub fn parse(storage: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, BinaryError> {
        let bytes = storage.as_ref();
        let expected = Header::read(bytes)?.binary_bytes();
        if bytes.len() != expected {
            return Err(BinaryError::Length { expected, found: bytes.len() });
        }
        let (content, key) = bytes.split_at(expected - size_of::<Key>());
        if checksum(content).0 != key {
            return Err(BinaryError::Checksum);
        }
        Ok(Self { bytes: Box::new(storage), executable: Arc::default() })
    }

    /// The same binary, in the storage that `copy` makes of its bytes.
    pub fn copy_with<S, E>(&self, copy: impl FnOnce(&[u8]) -> Result<S, E>) -> Result<Self, E>
    where
        S: AsRef<[u8]> + Send + Sync + 'static,
    {
        Ok(Self { bytes: Box::new(copy(self.bytes())?), executable: self.executable.clone() })
    }

    pub fn bytes(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    pub fn header(&self) -> &Header {
        bytemuck::from_bytes(&self.bytes()[..Header::BYTES])
    }

    /// The binary key, which is also the checksum.
    pub fn key(&self) -> Key {
        Key(*self.bytes().last_chunk().expect("the length was checked"))
    }

    /// Maps the code the first time. The caller has compared the global key with its own.
    pub fn executable(&self) -> Result<Arc<Executable>, BinaryError> {
        if let Some(executable) = self.executable.get() {
            return Ok(executable.clone());
        }
        let mut executable = self.code()?.load(&self.header().name()).map_err(BinaryError::Map)?;
        let variants = PackedSource::of(self).map(|source| Variants::new(source, &executable.interface));
        executable.variants = variants.map(Arc::new);
        Ok(self.executable.get_or_init(|| Arc::new(executable)).clone())
    }

    /// Fails for a binary of another build, whose code only that build can read.
    pub fn code(&self) -> Result<CompiledStage, BinaryError> {
        if self.header().build_id != *super::BUILD_ID {
            return Err(BinaryError::OtherBuild);
        }
        postcard::from_bytes(&decompress(self.sections().code)?).map_err(BinaryError::Code)
    }

    /// Works for a binary of any build, tier or platform.
    pub fn source(&self) -> Result<EmbeddedSource, BinaryError> {
        EmbeddedSource::decode(&decompress(self.sections().source)?)
    }

    /// Checks what the checksum cannot: that every section this build can read makes sense.
    pub fn verify(&self) -> Result<(), BinaryError> {
        self.source()?;
        match self.code() {
            Ok(_) | Err(BinaryError::OtherBuild) => Ok(()),
            Err(error) => Err(error),
        }
    }

    /// About how much memory the binary takes with its code mapped.
    pub fn footprint(&self) -> usize {
        const PAGE_BYTES: usize = 4096;
        self.bytes().len()
            + split_section(self.sections().code).map_or(0, |(size, _)| size.next_multiple_of(PAGE_BYTES))
    }

    fn sections(&self) -> Sections<'_> {
        let bytes = self.bytes();
        let (code, source) = bytes[Header::BYTES..bytes.len() - size_of::<Key>()].split_at(self.header().code_bytes());
        Sections { code, source }
    }
}

/// Both still compressed.
struct Sections<'a> {
    code: &'a [u8],
    source: &'a [u8],
}

impl StageSource {
    /// Compiles the stage again, to describe it.
    pub fn report(&self, isa: Isa) -> Result<Report, CompileError> {
        with_default_float_mode(|| report(self.shader().as_ref(), &self.recipe.state, isa))
    }
}

fn checksum(content: &[u8]) -> Key {
    Key(blake3::derive_key("Kiln binary key", content))
}

/// A section's size when decompressed, and its LZ4 block.
fn split_section(section: &[u8]) -> Result<(usize, &[u8]), BinaryError> {
    lz4_flex::block::uncompressed_size(section).map_err(|_| BinaryError::Compression)
}

fn decompress(section: &[u8]) -> Result<Vec<u8>, BinaryError> {
    let (size, block) = split_section(section)?;
    if size > MAX_SECTION_BYTES {
        return Err(BinaryError::SectionTooLarge(size));
    }
    if size > block.len() * MAX_COMPRESSION_RATIO {
        return Err(BinaryError::Compression);
    }
    lz4_flex::block::decompress(block, size).ok().filter(|bytes| bytes.len() == size).ok_or(BinaryError::Compression)
}
