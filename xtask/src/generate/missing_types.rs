//! The declarations of the versions and extensions that are newer than ash.

use std::fmt::Write;

use anyhow::{Context, Result, bail};
use heck::ToShoutySnakeCase;
use vk_parse::{Enum, EnumSpec, InterfaceItem, Type};

use super::names::{self, TypeNames};
use super::registry::{self, Origin, Registry};
use super::supported;

const PRELUDE: &str = "\
//! The Vulkan declarations that ash lacks, in ash's manner, such as those of `VK_KHR_pipeline_binary`.
#![allow(dead_code, non_camel_case_types, unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, c_char, c_void};

use ash::vk::{self, MAX_PHYSICAL_DEVICE_NAME_SIZE, UUID_SIZE};
";

const TOOLKIT_PRELUDE: &str = "\
//! The declarations of `VK_KHR_pipeline_binary`, which ash lacks.
#![allow(dead_code, non_camel_case_types, unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, c_void};

use ash::vk;
";

pub fn generate(registry: &Registry) -> Result<String> {
    let types = TypeNames::new(registry, "")?;
    let [mut constants, mut definitions, mut functions] = [const { String::new() }; 3];
    for extension in supported::NEWER_AND_PUBLIC {
        declare_extension(registry, &types, extension, "pub", [&mut constants, &mut definitions, &mut functions])?;
    }
    for extension in supported::NEWER_THAN_ASH {
        declare_extension(
            registry,
            &types,
            extension,
            PRIVATE,
            [&mut constants, &mut definitions, &mut String::new()],
        )?;
    }
    for required in registry.required_by_versions().filter(|found| found.origin.is_supported()) {
        match (required.origin, required.item) {
            (Origin::Version(minor), _) if minor <= supported::ASH_MINOR_VERSION => {}
            // The rest of a version are older types and values under new names.
            (_, InterfaceItem::Enum(found @ Enum { spec: EnumSpec::Value { extends: Some(_), .. }, .. })) => {
                writeln!(constants, "{PRIVATE} {}", constant(registry, &types, found, 0)?)?;
            }
            (_, InterfaceItem::Type { name, .. }) if !types.is_in_ash(name) => {
                structure(&mut definitions, &types, &types.path(name), registry.definition(name)?, PRIVATE)?;
            }
            _ => {}
        }
    }
    Ok(format!("{PRELUDE}\n{constants}{definitions}\n{functions}"))
}

/// The driver's package depends on the toolkit, which therefore cannot borrow the driver's declarations.
pub fn for_toolkit(registry: &Registry) -> Result<String> {
    let mut parts = [const { String::new() }; 3];
    declare_extension(registry, &TypeNames::new(registry, "")?, "VK_KHR_pipeline_binary", "pub", parts.each_mut())?;
    let [constants, definitions, functions] = parts;
    Ok(format!("{TOOLKIT_PRELUDE}\n{constants}{definitions}\n{functions}"))
}

const PRIVATE: &str = "pub(crate)";

fn declare_extension(
    registry: &Registry,
    types: &TypeNames,
    extension: &str,
    visibility: &str,
    [constants, definitions, functions]: [&mut String; 3],
) -> Result<()> {
    let number = registry.extension(extension)?.number.context("an extension has no number")?;
    for required in registry.required_by_extension(extension)? {
        match required.item {
            InterfaceItem::Enum(Enum { spec: EnumSpec::Alias { .. }, .. }) => {}
            // A type of flags that ash lacks is a plain number here.
            InterfaceItem::Enum(Enum { spec: EnumSpec::Bitpos { extends: Some(bits), .. }, .. })
                if !types.is_in_ash(&bits.replace("FlagBits", "Flags")) => {}
            InterfaceItem::Enum(found) => {
                writeln!(constants, "{visibility} {}", constant(registry, types, found, number)?)?
            }
            InterfaceItem::Type { name, .. } => {
                let (found, path) = (registry.definition(name)?, types.path(name));
                match found.category.as_deref() {
                    Some("handle") => handle(definitions, &path)?,
                    Some("struct") => structure(definitions, types, &path, found, visibility)?,
                    // Only 64-bit masks name their values this way.
                    Some("bitmask") if found.bitvalues.is_some() => {
                        writeln!(definitions, "\n{visibility} type {path} = vk::Flags64;")?;
                    }
                    Some("bitmask") => writeln!(definitions, "\n{visibility} type {path} = vk::Flags;")?,
                    Some("enum") if name.contains("FlagBits") => {}
                    Some("enum") => writeln!(definitions, "\n{visibility} type {path} = i32;")?,
                    other => bail!("{name}: no generator for the category {other:?}"),
                }
            }
            InterfaceItem::Command { name, .. } => {
                let signature = types.signature(registry.command(name)?);
                writeln!(functions, "{visibility} type PFN_{name} = unsafe extern \"system\" fn{signature};")?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn constant(registry: &Registry, types: &TypeNames, found: &Enum, extension_number: i64) -> Result<String> {
    let name = found.name.trim_start_matches("VK_");
    let extending = |extends: &str, value: String| {
        let path = types.path(extends);
        format!("const {name}: {path} = {path}::from_raw({value});")
    };
    Ok(match &found.spec {
        EnumSpec::Offset { offset, extends, extnumber, dir } => {
            let value = 1_000_000_000 + (extnumber.unwrap_or(extension_number) - 1) * 1000 + offset;
            extending(extends, if *dir { value } else { -value }.to_string())
        }
        EnumSpec::Bitpos { bitpos, extends: Some(extends) } => extending(extends, format!("1 << {bitpos}")),
        EnumSpec::Value { value, extends: Some(extends) } => extending(extends, value.clone()),
        EnumSpec::Value { value, .. } if value.starts_with('"') => format!("const {name}: &CStr = c{value};"),
        EnumSpec::Value { value, .. } => format!("const {name}: u32 = {value};"),
        EnumSpec::None => format!("const {name}: usize = {};", registry.constants[&found.name]),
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

fn structure(text: &mut String, types: &TypeNames, name: &str, found: &Type, visibility: &str) -> Result<()> {
    writeln!(text, "\n#[derive(Clone, Copy, Debug)]\n#[repr(C)]\n{visibility} struct {name} {{")?;
    for member in registry::members(found) {
        let mut declared = types.declared(member.type_name, &member.definition.code);
        // Of the types that ash gives a lifetime, this is the only one that these structures hold by value.
        if declared == "vk::PhysicalDeviceProperties2" {
            declared += "<'static>";
        }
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
    for extended in found.structextends.iter().filter(|_| visibility != PRIVATE).flat_map(|list| list.split(',')) {
        writeln!(text, "unsafe impl vk::Extends{} for {name} {{}}", extended.trim_start_matches("Vk"))?;
    }
    Ok(())
}
