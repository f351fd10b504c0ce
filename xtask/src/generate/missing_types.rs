//! The declarations of the versions and extensions that are newer than ash.

use std::fmt::Write;

use anyhow::{Context, Result, bail};
use heck::ToShoutySnakeCase;
use vk_parse::{Enum, EnumSpec, EnumsChild, InterfaceItem, Type};

use super::names::{self, TypeNames};
use super::registry::{self, Origin, Registry};
use super::{depends, supported};

const PRELUDE: &str = "\
//! The Vulkan declarations that ash lacks, in ash's manner, such as those of `VK_KHR_pipeline_binary`.
#![allow(dead_code, non_camel_case_types, unsafe_code, clippy::undocumented_unsafe_blocks)]

use std::ffi::{CStr, c_char, c_void};

use ash::vk::{self, MAX_PHYSICAL_DEVICE_NAME_SIZE, UUID_SIZE};
";

const TOOLKIT_PRELUDE: &str = "\
//! The declarations of extensions that ash lacks.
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
            (_, InterfaceItem::Type { name, .. }) if name.starts_with("Vk") && !types.is_in_ash(name) => {
                structure(
                    &mut definitions,
                    (registry, &types),
                    &types.path(name),
                    registry.definition(name)?,
                    PRIVATE,
                )?;
            }
            _ => {}
        }
    }
    Ok(format!("{PRELUDE}\n{constants}{definitions}\n{functions}"))
}

/// The driver's package depends on the toolkit, which therefore cannot borrow the driver's declarations.
pub fn for_toolkit(registry: &Registry) -> Result<String> {
    let mut parts = [const { String::new() }; 3];
    let types = TypeNames::new(registry, "")?;
    for extension in TOOLKIT_EXTENSIONS {
        declare_extension(registry, &types, extension, "pub", parts.each_mut())?;
    }
    let [constants, definitions, functions] = parts;
    Ok(format!("{TOOLKIT_PRELUDE}\n{constants}{definitions}\n{functions}"))
}

const BINARIES: &str = "VK_KHR_pipeline_binary";
const TOOLKIT_EXTENSIONS: [&str; 4] =
    [BINARIES, "VK_EXT_descriptor_heap", "VK_EXT_device_generated_commands", "VK_KHR_copy_memory_indirect"];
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
        if extension != BINARIES && required.depends.is_some_and(|condition| !depends::is_met(registry, condition)) {
            continue;
        }
        match required.item {
            InterfaceItem::Type { name, .. } if names::is_of_another_vendor(name) => {}
            InterfaceItem::Enum(Enum { spec: EnumSpec::Alias { .. }, .. }) => {}
            // These come with their type.
            InterfaceItem::Enum(found) if extended(found).is_some_and(|name| !types.is_in_ash(name)) => {}
            InterfaceItem::Enum(found) => {
                writeln!(constants, "{visibility} {}", constant(registry, types, found, number)?)?
            }
            InterfaceItem::Type { name, .. } => {
                let (found, path) = (registry.definition(name)?, types.path(name));
                match found.category.as_deref() {
                    Some("handle") => handle(definitions, &path, visibility)?,
                    Some("struct" | "union") => structure(definitions, (registry, types), &path, found, visibility)?,
                    // Only 64-bit masks name their values this way.
                    Some("bitmask") if found.bitvalues.is_some() => {
                        writeln!(definitions, "\n{visibility} type {path} = vk::Flags64;")?;
                    }
                    Some("bitmask") => writeln!(definitions, "\n{visibility} type {path} = vk::Flags;")?,
                    Some("enum") => {
                        if !name.contains("FlagBits") {
                            writeln!(definitions, "\n{visibility} type {path} = i32;")?;
                        }
                        if !types.is_in_ash(name) {
                            // Only the toolkit's callers need them.
                            let visibility = if TOOLKIT_EXTENSIONS.contains(&extension) { visibility } else { PRIVATE };
                            values(constants, registry, name, &path, visibility)?;
                        }
                    }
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

fn extended(found: &Enum) -> Option<&str> {
    match &found.spec {
        EnumSpec::Offset { extends, .. } => Some(extends),
        EnumSpec::Bitpos { extends, .. } | EnumSpec::Value { extends, .. } => extends.as_deref(),
        _ => None,
    }
}

fn extension_value(extension_number: i64, offset: i64) -> i64 {
    1_000_000_000 + (extension_number - 1) * 1000 + offset
}

/// Those of an enumeration that ash lacks, as plain numbers, with what Kiln's extensions add.
fn values(text: &mut String, registry: &Registry, name: &str, path: &str, visibility: &str) -> Result<()> {
    let own = registry.enumerations.get(name).into_iter().flatten();
    let mut all = Vec::from_iter(
        own.filter_map(|child| if let EnumsChild::Enum(found) = child { Some((found, 0)) } else { None }),
    );
    for required in registry.supported()? {
        if let (Origin::Extension(extension), InterfaceItem::Enum(found)) = (&required.origin, required.item)
            && extended(found) == Some(name)
            && required.depends.is_none_or(|condition| depends::is_met(registry, condition))
        {
            all.push((found, registry.extension(extension)?.number.unwrap_or_default()));
        }
    }
    for (found, number) in all {
        let value = match &found.spec {
            EnumSpec::Offset { offset, extnumber, .. } => {
                extension_value(extnumber.unwrap_or(number), *offset).to_string()
            }
            EnumSpec::Bitpos { bitpos, .. } => format!("{:#x}", 1u64 << bitpos),
            EnumSpec::Value { value, .. } => value.clone(),
            _ => continue,
        };
        writeln!(text, "{visibility} const {}: {path} = {value};", found.name.trim_start_matches("VK_"))?;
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
            let value = extension_value(extnumber.unwrap_or(extension_number), *offset);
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

fn handle(text: &mut String, name: &str, visibility: &str) -> Result<()> {
    let object_type = name.to_shouty_snake_case();
    Ok(writeln!(
        text,
        "
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
{visibility} struct {name}(u64);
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

fn structure(
    text: &mut String,
    (registry, types): (&Registry, &TypeNames),
    name: &str,
    found: &Type,
    visibility: &str,
) -> Result<()> {
    let is_union = |found: &Type| found.category.as_deref() == Some("union");
    let holds_union =
        registry::members(found).iter().any(|member| registry.definition(member.type_name).is_ok_and(is_union));
    let keyword = if is_union(found) { "union" } else { "struct" };
    let debug = if visibility == PRIVATE || is_union(found) || holds_union { "" } else { ", Debug" };
    writeln!(text, "\n#[derive(Clone, Copy{debug})]\n#[repr(C)]\n{visibility} {keyword} {name} {{")?;
    for member in registry::members(found) {
        let mut declared = types.declared(member.type_name, &member.definition.code);
        let is_tagged = registry.definition(member.type_name).ok().and_then(registry::structure_type).is_some();
        if is_tagged && types.is_in_ash(member.type_name) {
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
    let extended = found.structextends.iter().filter(|_| visibility != PRIVATE).flat_map(|list| list.split(','));
    for extended in extended.filter(|extended| types.is_in_ash(extended)) {
        writeln!(text, "unsafe impl vk::Extends{} for {name} {{}}", extended.trim_start_matches("Vk"))?;
    }
    Ok(())
}
