//! The table of the texel formats that Kiln has.

use std::fmt::Write;

use anyhow::{Context, Result};
use heck::ToUpperCamelCase;
use vk_parse::{Format, FormatChild};

use super::registry::Registry;

struct Component<'a> {
    name: &'a str,
    /// Zero in a compressed format.
    bits: u32,
    numeric: &'a str,
}

pub fn generate(registry: &Registry) -> Result<String> {
    let formats: Vec<_> = registry.formats.iter().filter(|format| is_supported(format)).collect();
    let mut text = String::from(
        "use ash::vk::Format as F;\n\nuse super::Content::*;\nuse super::Numeric::*;\nuse super::Scheme::*;\n\
         use super::{Facts, channel, facts};\n\n",
    );
    writeln!(text, "pub(super) static FORMATS: [Facts; {}] = [", formats.len())?;
    for format in formats {
        let (name, content, channels) = (ash_name(format), content(format), channels(format));
        let block = block(format).with_context(|| format!("{name} has no block extent"))?;
        writeln!(text, "    facts(F::{name}, {content}, {}, {block:?}, [{channels}]),", format.blockSize)?;
    }
    Ok(text + "];\n")
}

fn is_supported(format: &Format) -> bool {
    let vendor = ["_EXT", "_IMG", "_NV", "_ARM", "_QCOM"].iter().any(|suffix| format.name.ends_with(suffix));
    let is_wide = components(format).any(|component| component.bits > 32) && !is_one_long_integer(format);
    !(vendor || is_wide || format.compressed.as_deref() == Some("ASTC HDR"))
}

fn is_one_long_integer(format: &Format) -> bool {
    matches!(format.name.as_str(), "VK_FORMAT_R64_UINT" | "VK_FORMAT_R64_SINT")
}

/// How many texels across and down share one of each plane.
fn planes(format: &Format) -> impl Iterator<Item = [u8; 2]> {
    format.children.iter().filter_map(|child| match child {
        &FormatChild::Plane { widthDivisor, heightDivisor, .. } => Some([widthDivisor, heightDivisor]),
        _ => None,
    })
}

fn ash_name(format: &Format) -> String {
    let name = format.name.trim_start_matches("VK_FORMAT_").to_uppercase();
    // ash predates their promotion.
    if matches!(name.as_str(), "A8_UNORM" | "A1B5G5R5_UNORM_PACK16") { name + "_KHR" } else { name }
}

fn components(format: &Format) -> impl Iterator<Item = Component<'_>> {
    format.children.iter().filter_map(|child| {
        let FormatChild::Component { name, bits, numericFormat, .. } = child else { return None };
        let bits = bits.parse().ok().filter(|_| format.compressed.is_none());
        Some(Component { name, bits: bits.unwrap_or(0), numeric: numericFormat })
    })
}

fn content(format: &Format) -> String {
    let has = |name| components(format).any(|component| component.name == name);
    if let Some(divisors) = planes(format).last() {
        return format!("Planar {{ planes: {}, divisors: {divisors:?} }}", planes(format).count());
    }
    if format.chroma.is_some() && format.blockExtent.is_some() {
        return format!("Interleaved {{ luma_first: {} }}", format.name.starts_with("VK_FORMAT_G"));
    }
    match (&format.compressed, has("D"), has("S")) {
        _ if is_one_long_integer(format) => "LongInteger".into(),
        (Some(_), ..) if format.class.starts_with("ASTC") => "Compressed(Astc)".into(),
        (Some(_), ..) => format!("Compressed({})", format.class.to_lowercase().to_upper_camel_case()),
        (None, true, true) => "DepthStencil".into(),
        (None, true, false) => "Depth".into(),
        (None, false, true) => "Stencil".into(),
        (None, false, false) => "Color".into(),
    }
}

fn block(format: &Format) -> Option<[u32; 2]> {
    let mut sides = format.blockExtent.as_deref().unwrap_or("1,1").split(',').map(|side| side.parse().ok());
    Some([sides.next()??, sides.next()??])
}

fn channels(format: &Format) -> String {
    if is_one_long_integer(format) {
        return "channel(0, 32, Uint), channel(32, 32, Uint), None, None".into();
    }
    let mut components: Vec<_> = components(format).collect();
    // Each of these components fills the high bits of its own 16.
    let is_padded = format.name.contains("X6") || format.name.contains("X4");
    // The registry lists a packed format's components from the highest bit down.
    if format.packed.is_some() && !is_padded {
        components.reverse();
    }
    let mut channels = [const { None }; 4];
    let mut shift = 0;
    for (position, Component { name, bits, numeric }) in components.into_iter().enumerate() {
        let numeric = if name == "A" && numeric == "SRGB" { "UNORM" } else { numeric };
        shift += if is_padded { 16 - bits } else { 0 };
        channels["RGBA".find(name).unwrap_or(position)] =
            Some(format!("channel({shift}, {bits}, {})", numeric.to_upper_camel_case()));
        shift += bits;
    }
    channels.map(|channel| channel.unwrap_or_else(|| "None".into())).join(", ")
}
