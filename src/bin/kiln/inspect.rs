//! `kiln inspect`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;
use vulkan_kiln::internals::{Binary, BinaryError, PipelineCache, PipelineCacheHeader, stage_name};

use crate::Result;
use crate::facts::{Facts, Style, print_json};

pub fn run(path: &Path, style: Style) -> Result {
    let data = fs::read(path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
    let binaries = match PipelineCacheHeader::skip(&data) {
        Some(rest) => PipelineCache::split(rest).collect(),
        None if data.is_empty() => vec![Err(BinaryError::NotABinary)],
        None => PipelineCache::split(&data).collect(),
    };
    let described: Result<Vec<_>, _> = binaries.into_iter().map(|binary| describe(&binary?)).collect();
    let described = described.map_err(|error| format!("cannot inspect {path:?}: {error}"))?;
    if style.json {
        return Ok(print_json(&described)?);
    }
    for (index, facts) in described.iter().enumerate() {
        if index > 0 {
            writeln!(io::stdout())?;
        }
        facts.print(style)?;
    }
    Ok(())
}

fn describe(binary: &Binary) -> Result<Facts, BinaryError> {
    let (header, source) = (binary.header(), binary.source()?);
    let shader = source.shader.as_ref();
    let constants = shader.iter().flat_map(|shader| &shader.specialization);
    let disassembly = match binary.code() {
        Err(BinaryError::OtherBuild) => None,
        code => Some(code?.disassemble()),
    };
    let listing = disassembly.clone().unwrap_or("none, since only the build that wrote the code can read it".into());
    Ok(Facts::default()
        .with("format_version", header.version())
        .with("stage", stage_name(header.stage()))
        .with("tier", header.tier())
        .with("build_id", header.build_id.to_string())
        .with("global_key", header.global_key.to_string())
        .with("stage_key", header.stage_key.to_string())
        .with("binary_key", binary.key().to_string())
        .with("module_identifier", header.module().map(|module| module.to_string()))
        .with_bytes("bytes", binary.bytes().len() as u64)
        .with_bytes("code_bytes", header.code_bytes() as u64)
        .with_bytes("source_bytes", header.source_bytes() as u64)
        .with("entry_point", shader.map(|shader| shader.entry_point.as_str()))
        .with(
            "specialization",
            constants.map(|(id, bits)| serde_json::json!({"id": id, "bits": bits})).collect::<Value>(),
        )
        .with("layout", source.layout.clone())
        .with("state", source.state.clone())
        .with_text("disassembly", disassembly, listing))
}
