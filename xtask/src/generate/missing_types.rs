//! The declarations of the extensions that are newer than ash.

use std::fmt::Write;

use anyhow::{Context, Result, bail};
use heck::ToShoutySnakeCase;
use vk_parse::{Enum, EnumSpec, InterfaceItem, Type};

use super::names::{self, TypeNames};
use super::registry::{self, Registry};
use super::supported;

const PRELUDE: &str = "\
//! The Vulkan declarations that ash lacks, in ash's manner, such as those of `VK_KHR_pipeline_binary`.
#![allow(non_camel_case_types, unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, c_void};

use ash::vk;
";

pub fn generate(registry: &Registry) -> Result<String> {
    let types = TypeNames::new(registry, "")?;
    let [mut constants, mut definitions, mut functions] = [const { String::new() }; 3];
    for extension in supported::NEWER_THAN_ASH {
        let number = registry.extension(extension)?.number.context("an extension has no number")?;
        for required in registry.required_by_extension(extension)? {
            match required.item {
                InterfaceItem::Enum(found) => writeln!(constants, "{}", constant(registry, &types, found, number)?)?,
                InterfaceItem::Type { name, .. } => {
                    let found = registry.definition(name)?;
                    match found.category.as_deref() {
                        Some("handle") => handle(&mut definitions, &types.path(name))?,
                        Some("struct") => structure(&mut definitions, &types, &types.path(name), found)?,
                        // Only 64-bit masks name their values this way.
                        Some("bitmask") if found.bitvalues.is_some() => {
                            writeln!(definitions, "\npub type {} = vk::Flags64;", types.path(name))?;
                        }
                        Some("enum") if name.contains("FlagBits") => {}
                        other => bail!("{name}: no generator for the category {other:?}"),
                    }
                }
                InterfaceItem::Command { name, .. } => {
                    let signature = types.signature(registry.command(name)?);
                    writeln!(functions, "pub type PFN_{name} = unsafe extern \"system\" fn{signature};")?;
                }
                _ => {}
            }
        }
    }
    Ok(format!("{PRELUDE}\n{constants}{definitions}\n{functions}"))
}

fn constant(registry: &Registry, types: &TypeNames, found: &Enum, extension_number: i64) -> Result<String> {
    let name = found.name.trim_start_matches("VK_");
    let extending = |extends: &str, value: String| {
        let path = types.path(extends);
        format!("pub const {name}: {path} = {path}::from_raw({value});")
    };
    Ok(match &found.spec {
        EnumSpec::Offset { offset, extends, extnumber, dir } => {
            let value = 1_000_000_000 + (extnumber.unwrap_or(extension_number) - 1) * 1000 + offset;
            extending(extends, if *dir { value } else { -value }.to_string())
        }
        EnumSpec::Bitpos { bitpos, extends: Some(extends) } => extending(extends, format!("1 << {bitpos}")),
        EnumSpec::Value { value, .. } if value.starts_with('"') => format!("pub const {name}: &CStr = c{value};"),
        EnumSpec::Value { value, .. } => format!("pub const {name}: u32 = {value};"),
        EnumSpec::None => format!("pub const {name}: usize = {};", registry.constants[&found.name]),
        other => bail!("{name}: no generator for {other:?}"),
    })
}

fn handle(text: &mut String, name: &str) -> Result<()> {
    let object_type = name.to_shouty_snake_case();
    Ok(writeln!(
        text,
        "
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct {name}(u64);
impl {name} {{
    pub const fn null() -> Self {{ Self(0) }}
}}
impl vk::Handle for {name} {{
    const TYPE: vk::ObjectType = OBJECT_TYPE_{object_type};
    fn as_raw(self) -> u64 {{ self.0 }}
    fn from_raw(raw: u64) -> Self {{ Self(raw) }}
}}"
    )?)
}

fn structure(text: &mut String, types: &TypeNames, name: &str, found: &Type) -> Result<()> {
    writeln!(text, "\n#[derive(Clone, Copy, Debug)]\n#[repr(C)]\npub struct {name} {{")?;
    for member in registry::members(found) {
        let declared = types.declared(member.type_name, &member.definition.code);
        writeln!(text, "    pub {}: {declared},", names::variable(member.name))?;
    }
    let tag = registry::structure_type(found).map(|tag| tag.trim_start_matches("VK_"));
    let zeroed = "unsafe { std::mem::zeroed() }";
    let default = tag.map_or(zeroed.to_owned(), |tag| format!("Self {{ s_type: {tag}, ..{zeroed} }}"));
    writeln!(text, "}}\nimpl Default for {name} {{\n    fn default() -> Self {{ {default} }}\n}}")?;
    if let Some(tag) = tag {
        writeln!(text, "unsafe impl vk::TaggedStructure for {name} {{")?;
        writeln!(text, "    const STRUCTURE_TYPE: vk::StructureType = {tag};\n}}")?;
    }
    for extended in found.structextends.iter().flat_map(|list| list.split(',')) {
        writeln!(text, "unsafe impl vk::Extends{} for {name} {{}}", extended.trim_start_matches("Vk"))?;
    }
    Ok(())
}
