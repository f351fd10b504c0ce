//! The C functions that the driver hands out, and the table that says when.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::Result;
use vk_parse::{CommandDefinition, CommandParam, InterfaceItem};

use super::names::{self, TypeNames};
use super::registry::{Origin, Registry};
use super::{depends, supported};

/// Every name of every supported command, with the versions and extensions that each bring it.
///
/// An extension may list a command under a further condition. The specification words that as "if it is supported",
/// so it is decided here, and a program need not enable what the condition names.
fn commands(registry: &Registry) -> Result<BTreeMap<&str, Vec<Origin>>> {
    let mut commands = BTreeMap::<_, Vec<Origin>>::new();
    for required in registry.supported()? {
        if let InterfaceItem::Command { name, .. } = required.item
            && required.depends.is_none_or(|condition| depends::is_met(registry, condition))
        {
            let origins = commands.entry(name.as_str()).or_default();
            if !origins.contains(&required.origin) {
                origins.push(required.origin);
            }
        }
    }
    Ok(commands)
}

fn system_attribute(origins: &[Origin]) -> &'static str {
    match origins {
        [Origin::Extension(only)] => supported::system_attribute(only),
        _ => "",
    }
}

/// The dispatchable handle that a command is called on.
fn receiver(command: &CommandDefinition) -> Option<(&str, String)> {
    let first = &command.params.first()?.definition;
    let type_name = first.type_name.as_deref()?;
    let dispatchable = ["VkInstance", "VkPhysicalDevice", "VkDevice", "VkQueue", "VkCommandBuffer"];
    dispatchable.contains(&type_name).then(|| (type_name, names::variable(&first.name)))
}

pub fn table(registry: &Registry) -> Result<String> {
    let mut text = String::from(
        "use super::shims;\n\
         use crate::api::entry_point::{EntryPoint, Level, Need::{Extension, Minor}};\n\
         use crate::device::Extension::*;\n\n\
         /// Sorted by name.\n\
         pub const ENTRY_POINTS: &[EntryPoint] = &[\n",
    );
    for (name, origins) in commands(registry)? {
        let command = registry.command(name)?;
        let level = match receiver(command) {
            None => "Global",
            Some(("VkInstance", _)) => "Instance",
            Some(("VkPhysicalDevice", _)) => "PhysicalDevice",
            Some(_) => "Device",
        };
        let need = |origin: &Origin| match origin {
            Origin::Version(minor) => format!("Minor({minor})"),
            Origin::Extension(name) => format!("Extension({})", names::variant(name)),
        };
        let needs = origins.iter().map(need).collect::<Vec<_>>().join(", ");
        let (attribute, function) = (system_attribute(&origins), names::function(&command.proto.name));
        writeln!(
            text,
            "    {attribute}EntryPoint::new({name:?}, Level::{level}, &[{needs}], shims::{function} as _),"
        )?;
    }
    Ok(text + "];\n")
}

pub fn shims(registry: &Registry) -> Result<String> {
    let types = TypeNames::new(registry, "vk_ext::")?;
    let mut text = String::from(
        "use std::ffi::{c_char, c_void};\n\n\
         use ash::vk;\n\n\
         use crate::api::allocator::Allocator;\n\
         use crate::api::argument::convert;\n\
         use crate::api::barrier::{call, record};\n\
         use crate::api::functions;\n\
         use crate::vk_ext;\n",
    );
    let mut definitions = BTreeMap::new();
    for (name, origins) in commands(registry)? {
        let command = registry.command(name)?;
        definitions.insert(command.proto.name.as_str(), (command, system_attribute(&origins)));
    }
    for (name, (command, attribute)) in definitions {
        let function = names::function(name);
        let barrier = if name.starts_with("vkCmd") { "record" } else { "call" };
        let receiver = receiver(command).map_or("vk::Instance::null()".to_owned(), |(_, variable)| variable);
        let arguments = names::parameters(command).filter_map(|parameter| argument(command, parameter, &receiver));
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        writeln!(text, "\n{attribute}pub unsafe extern \"system\" fn {function}{} {{", types.signature(command))?;
        writeln!(text, "    {barrier}({name:?}, {receiver}, || functions::{function}({arguments}))\n}}")?;
    }
    Ok(text)
}

/// An array travels with its count, which is then no argument of its own.
fn argument(command: &CommandDefinition, parameter: &CommandParam, receiver: &str) -> Option<String> {
    let is_count_of = |count: &CommandParam, array: &CommandParam| array.len.as_ref() == Some(&count.definition.name);
    if names::parameters(command).any(|array| is_count_of(parameter, array)) {
        return None;
    }
    let name = names::variable(&parameter.definition.name);
    Some(match names::parameters(command).find(|count| is_count_of(count, parameter)) {
        Some(count) => {
            let is_bytes = parameter.definition.type_name.as_deref() == Some("void");
            let cast = if is_bytes { ".cast::<u8>()" } else { "" };
            format!("convert(({name}{cast}, {}))", names::variable(&count.definition.name))
        }
        None if name == "p_allocator" => format!("Allocator::nearest({name}, {receiver})"),
        None => format!("convert({name})"),
    })
}
