//! The registry, indexed by name and narrowed to Vulkan proper.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process;

use anyhow::{Context, Result, anyhow, ensure};
use vk_parse::{
    Command, CommandDefinition, EnumSpec, EnumsChild, Extension, ExtensionChild, InterfaceItem, RegistryChild, Type,
    TypeMember, TypeMemberDefinition, TypeMemberMarkup, TypeSpec, TypesChild,
};

use super::supported;

#[derive(Default)]
pub struct Registry {
    pub types: BTreeMap<String, Type>,
    pub constants: BTreeMap<String, String>,
    /// The values that each enumeration starts with. Extensions add more.
    pub enumerations: BTreeMap<String, Vec<EnumsChild>>,
    pub formats: Vec<vk_parse::Format>,
    commands: BTreeMap<String, Command>,
    /// With their minor numbers. The registry splits each version in several parts.
    versions: Vec<(u32, Vec<ExtensionChild>)>,
    extensions: BTreeMap<String, Extension>,
}

/// What brings an item into the API.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    Version(u32),
    Extension(String),
}

pub struct Required<'a> {
    pub origin: Origin,
    /// A further condition, in the registry's notation.
    pub depends: Option<&'a str>,
    pub item: &'a InterfaceItem,
}

pub fn is_vulkan(api: Option<&str>) -> bool {
    api.is_none_or(|list| list.split(',').any(|api| api == "vulkan"))
}

impl Registry {
    pub fn load() -> Result<Self> {
        let (parsed, _) = vk_parse::parse_file(&locate()?).map_err(|error| anyhow!("vk.xml: {error:?}"))?;
        let mut registry = Self::default();
        for child in parsed.0 {
            registry.add(child)?;
        }
        Ok(registry)
    }

    fn add(&mut self, child: RegistryChild) -> Result<()> {
        match child {
            RegistryChild::Types(types) => self.types.extend(types.children.into_iter().filter_map(named_type)),
            RegistryChild::Enums(enums) if enums.name.as_deref() == Some("API Constants") => {
                for child in enums.children {
                    if let EnumsChild::Enum(vk_parse::Enum { name, spec: EnumSpec::Value { value, .. }, .. }) = child {
                        self.constants.insert(name, value);
                    }
                }
            }
            RegistryChild::Enums(enums) => self.enumerations.extend(enums.name.map(|name| (name, enums.children))),
            RegistryChild::Commands(commands) => {
                self.commands.extend(commands.children.into_iter().filter_map(named_command));
            }
            RegistryChild::Feature(feature) if is_vulkan(Some(&feature.api)) => {
                let minor = minor_version(&feature.name).with_context(|| format!("{} is no version", feature.name))?;
                self.versions.push((minor, feature.children));
            }
            RegistryChild::Extensions(extensions) => {
                self.extensions.extend(extensions.children.into_iter().map(|found| (found.name.clone(), found)));
            }
            RegistryChild::Formats(formats) => self.formats = formats.children,
            _ => {}
        }
        Ok(())
    }

    pub fn extension(&self, name: &str) -> Result<&Extension> {
        self.extensions.get(name).with_context(|| format!("the registry has no {name}"))
    }

    /// Follows aliases.
    pub fn command(&self, name: &str) -> Result<&CommandDefinition> {
        match self.commands.get(name) {
            Some(Command::Definition(definition)) => Ok(definition),
            Some(Command::Alias { alias, .. }) => self.command(alias),
            _ => Err(anyhow!("the registry has no {name}")),
        }
    }

    /// Follows aliases.
    pub fn definition(&self, name: &str) -> Result<&Type> {
        let found = self.types.get(name).with_context(|| format!("the registry has no {name}"))?;
        found.alias.as_ref().map_or(Ok(found), |alias| self.definition(alias))
    }

    pub fn required_by_versions(&self) -> impl Iterator<Item = Required<'_>> {
        self.versions.iter().flat_map(|(minor, children)| required(Origin::Version(*minor), children))
    }

    pub fn required_by_extension(&self, name: &str) -> Result<impl Iterator<Item = Required<'_>>> {
        Ok(required(Origin::Extension(name.to_owned()), &self.extension(name)?.children))
    }

    /// The items of Kiln's version and extensions.
    pub fn supported(&self) -> Result<Vec<Required<'_>>> {
        let mut items: Vec<_> = self.required_by_versions().filter(|found| found.origin.is_supported()).collect();
        for name in supported::EXTENSIONS {
            items.extend(self.required_by_extension(name)?);
        }
        Ok(items)
    }
}

impl Origin {
    pub fn parse(name: &str) -> Self {
        minor_version(name).map_or_else(|| Self::Extension(name.to_owned()), Self::Version)
    }

    pub fn is_supported(&self) -> bool {
        match self {
            Self::Version(minor) => *minor <= supported::MINOR_VERSION,
            Self::Extension(name) => supported::EXTENSIONS.contains(&name.as_str()),
        }
    }
}

/// A member of a structure.
pub struct Member<'a> {
    pub name: &'a str,
    pub type_name: &'a str,
    pub definition: &'a TypeMemberDefinition,
}

pub fn members(structure: &Type) -> Vec<Member<'_>> {
    let TypeSpec::Members(members) = &structure.spec else { return Vec::new() };
    let definitions = members.iter().filter_map(|member| match member {
        TypeMember::Definition(definition) if is_vulkan(definition.api.as_deref()) => Some(definition),
        _ => None,
    });
    definitions
        .map(|definition| {
            let mut member = Member { name: "", type_name: "", definition };
            for markup in &definition.markup {
                match markup {
                    TypeMemberMarkup::Name(name) => member.name = name,
                    TypeMemberMarkup::Type(name) => member.type_name = name,
                    _ => {}
                }
            }
            member
        })
        .collect()
}

/// The `VK_STRUCTURE_TYPE_*` name of a structure that has one.
pub fn structure_type(structure: &Type) -> Option<&str> {
    members(structure).first()?.definition.values.as_deref()
}

fn required(origin: Origin, children: &[ExtensionChild]) -> impl Iterator<Item = Required<'_>> {
    let blocks = children.iter().filter_map(|child| match child {
        ExtensionChild::Require { api, depends, items, .. } if is_vulkan(api.as_deref()) => Some((depends, items)),
        _ => None,
    });
    blocks
        .flat_map(|(depends, items)| items.iter().map(move |item| (depends.as_deref(), item)))
        .map(move |(depends, item)| Required { origin: origin.clone(), depends, item })
}

fn minor_version(name: &str) -> Option<u32> {
    name.split_once("_VERSION_1_")?.1.parse().ok()
}

fn named_type(child: TypesChild) -> Option<(String, Type)> {
    let TypesChild::Type(mut found) = child else { return None };
    if let TypeSpec::Code(code) = &found.spec {
        found.name = found.name.take().or_else(|| {
            code.markup.iter().find_map(|markup| match markup {
                vk_parse::TypeCodeMarkup::Name(name) => Some(name.clone()),
                _ => None,
            })
        });
    }
    is_vulkan(found.api.as_deref()).then_some((found.name.clone()?, found))
}

fn named_command(command: Command) -> Option<(String, Command)> {
    match &command {
        Command::Alias { name, .. } => Some((name.clone(), command)),
        Command::Definition(found) if is_vulkan(found.api.as_deref()) => Some((found.proto.name.clone(), command)),
        _ => None,
    }
}

/// The `vk.xml` in the vulkan-registry crate.
fn locate() -> Result<PathBuf> {
    let output = process::Command::new(env!("CARGO"))
        .args(["metadata", "--format-version", "1", "--locked"])
        .current_dir(crate::workspace())
        .output()?;
    ensure!(output.status.success(), "cargo metadata failed: {}", String::from_utf8_lossy(&output.stderr));
    let metadata: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let manifest = packages.find(|package| package["name"] == "vulkan-registry");
    let manifest = manifest.and_then(|package| package["manifest_path"].as_str());
    Ok(Path::new(manifest.context("the vulkan-registry crate is missing")?).with_file_name("src").join("vk.xml"))
}
