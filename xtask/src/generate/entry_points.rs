//! The C functions that the driver hands out, and the table that says when.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::Result;
use vk_parse::{CommandDefinition, CommandParam, InterfaceItem};

use super::names::{self, TypeNames};
use super::registry::{Origin, Registry};

/// Met if all of one alternative is.
type Condition = Vec<Vec<Origin>>;

/// Every name of every supported command, with what it needs.
fn commands(registry: &Registry) -> Result<BTreeMap<&str, Condition>> {
    let mut commands = BTreeMap::<_, Condition>::new();
    for required in registry.supported()? {
        let InterfaceItem::Command { name, .. } = required.item else { continue };
        let further = required.depends.map_or(vec![Vec::new()], |mut depends| parse(&mut depends));
        for alternative in both(&vec![vec![required.origin]], &further) {
            if alternative.iter().all(Origin::is_supported) {
                commands.entry(name.as_str()).or_default().push(alternative);
            }
        }
    }
    Ok(commands)
}

/// Reads up to a closing parenthesis. `+` is "and", `,` is "or", and they bind from left to right.
fn parse(text: &mut &str) -> Condition {
    let mut condition = parse_operand(text);
    while let Some((operator, rest)) = text.split_at_checked(1) {
        *text = rest;
        match operator {
            "+" => condition = both(&condition, &parse_operand(text)),
            "," => condition.extend(parse_operand(text)),
            _ => break,
        }
    }
    condition
}

fn parse_operand(text: &mut &str) -> Condition {
    if let Some(rest) = text.strip_prefix('(') {
        *text = rest;
        return parse(text);
    }
    let (name, rest) = text.split_at(text.find(['+', ',', ')']).unwrap_or(text.len()));
    *text = rest;
    vec![vec![Origin::parse(name)]]
}

fn both(first: &Condition, second: &Condition) -> Condition {
    first.iter().flat_map(|first| second.iter().map(|second| [first.as_slice(), second].concat())).collect()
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
         use crate::api::lookup::{EntryPoint, Level, Need::{Extension, Minor}};\n\
         use crate::device::Extension::*;\n\n\
         /// Sorted by name.\n\
         pub const ENTRY_POINTS: &[EntryPoint] = &[\n",
    );
    for (name, condition) in commands(registry)? {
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
        let all_of = |origins: &Vec<Origin>| format!("&[{}]", origins.iter().map(need).collect::<Vec<_>>().join(", "));
        let needs = condition.iter().map(all_of).collect::<Vec<_>>().join(", ");
        let function = names::function(&command.proto.name);
        writeln!(text, "    EntryPoint::new({name:?}, Level::{level}, &[{needs}], shims::{function} as _),")?;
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
    for name in commands(registry)?.into_keys() {
        let command = registry.command(name)?;
        definitions.insert(command.proto.name.as_str(), command);
    }
    for (name, command) in definitions {
        let function = names::function(name);
        let barrier = if name.starts_with("vkCmd") { "record" } else { "call" };
        let receiver = receiver(command).map_or("vk::Instance::null()".to_owned(), |(_, variable)| variable);
        let arguments = names::parameters(command).filter_map(|parameter| argument(command, parameter, &receiver));
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        writeln!(text, "\npub unsafe extern \"system\" fn {function}{} {{", types.signature(command))?;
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

#[test]
fn conditions_are_multiplied_out() {
    let [a, b, version] = ["VK_KHR_a", "VK_KHR_b", "VK_VERSION_1_2"].map(Origin::parse);
    assert_eq!(version, Origin::Version(2));
    assert_eq!(parse(&mut "(VK_KHR_a,VK_VERSION_1_2)+VK_KHR_b"), [[a, b.clone()], [version, b]]);
}
