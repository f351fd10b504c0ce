//! The extensions that Kiln has, and the features that they and its version define.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use anyhow::{Context, Result};
use vk_parse::{EnumSpec, InterfaceItem};

use super::registry::{self, Registry};
use super::{names, supported};

pub fn generate(registry: &Registry) -> Result<String> {
    let mut text = String::from("use ash::vk;\n\nuse super::ExtensionInfo;\nuse crate::vk_ext;\n\n");
    let (minor, patch) = (supported::MINOR_VERSION, header_version(registry).context("no VK_HEADER_VERSION")?);
    writeln!(text, "pub const API_VERSION: u32 = vk::make_api_version(0, 1, {minor}, {patch});")?;
    extensions(registry, &mut text)?;
    features(registry, &mut text)?;
    Ok(text)
}

fn header_version(registry: &Registry) -> Option<&str> {
    let vk_parse::TypeSpec::Code(definition) = &registry.types.get("VK_HEADER_VERSION")?.spec else { return None };
    definition.code.split_whitespace().last()
}

fn write_enum<'a>(text: &mut String, name: &str, variants: impl IntoIterator<Item = &'a str>) -> Result<()> {
    writeln!(text, "\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum {name} {{")?;
    for variant in variants {
        writeln!(text, "    {}{},", supported::system_attribute(variant), names::variant(variant))?;
    }
    Ok(writeln!(text, "}}")?)
}

fn extensions(registry: &Registry, text: &mut String) -> Result<()> {
    let sorted = BTreeSet::from_iter(supported::EXTENSIONS.iter().copied());
    write_enum(text, "Extension", sorted.iter().copied())?;
    writeln!(text, "\npub const EXTENSIONS: &[ExtensionInfo] = &[")?;
    for name in sorted {
        let revision = registry.required_by_extension(name)?.find_map(|required| match required.item {
            InterfaceItem::Enum(vk_parse::Enum { name, spec: EnumSpec::Value { value, .. }, .. }) => {
                name.ends_with("_SPEC_VERSION").then_some(value)
            }
            _ => None,
        });
        let revision = revision.with_context(|| format!("{name} has no revision"))?;
        let of_instance = registry.extension(name)?.ext_type.as_deref() == Some("instance");
        let (attribute, id) = (supported::system_attribute(name), names::variant(name));
        writeln!(
            text,
            "    {attribute}ExtensionInfo {{ id: Extension::{id}, name: c{name:?}, revision: {revision}, of_instance: {of_instance} }},"
        )?;
    }
    Ok(writeln!(text, "];")?)
}

fn features(registry: &Registry, text: &mut String) -> Result<()> {
    let types = names::TypeNames::new(registry, "vk_ext::")?;
    let flags = |structure| {
        let members = registry::members(structure).into_iter();
        members.filter(|member| member.type_name == "VkBool32").map(|member| member.name).collect::<Vec<_>>()
    };
    let mut structures = BTreeMap::new();
    for required in registry.supported()? {
        let InterfaceItem::Type { name, .. } = required.item else { continue };
        let Ok(structure) = registry.definition(name) else { continue };
        if structure.structextends.as_ref().is_some_and(|list| list.contains("VkPhysicalDeviceFeatures2")) {
            // Aliases are one structure. The name that is met first is one that ash has.
            structures.entry(&structure.name).or_insert_with(|| (types.path(name), flags(structure)));
        }
    }
    let core = registry.definition("VkPhysicalDeviceFeatures")?;
    structures.insert(&core.name, ("vk::PhysicalDeviceFeatures2".to_owned(), flags(core)));

    write_enum(text, "Feature", BTreeSet::from_iter(structures.values().flat_map(|(_, flags)| flags).copied()))?;
    writeln!(text, "\n/// The booleans of each feature structure, in order.")?;
    writeln!(text, "pub const FEATURE_STRUCTURES: &[(vk::StructureType, &[Feature])] = &[")?;
    for (path, flags) in structures.into_values() {
        writeln!(text, "    (<{path} as vk::TaggedStructure>::STRUCTURE_TYPE, &[")?;
        for flag in flags {
            writeln!(text, "        Feature::{},", names::variant(flag))?;
        }
        writeln!(text, "    ]),")?;
    }
    Ok(writeln!(text, "];")?)
}
