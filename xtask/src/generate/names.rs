//! From the registry's C names and declarations to Rust's, as ash spells them.

use std::collections::BTreeMap;

use anyhow::Result;
use heck::{ToSnakeCase, ToUpperCamelCase};
use vk_parse::InterfaceItem;

use super::registry::{Origin, Registry};
use super::supported;

/// `vkCreateSwapchainKHR` is `create_swapchain`.
pub fn function(command: &str) -> String {
    command.trim_start_matches("vk").trim_end_matches("KHR").trim_end_matches("EXT").to_snake_case()
}

pub fn variable(name: &str) -> String {
    if name == "type" { "ty".to_owned() } else { name.to_snake_case() }
}

/// `VK_KHR_swapchain` is `KhrSwapchain`.
pub fn variant(name: &str) -> String {
    name.trim_start_matches("VK_").to_upper_camel_case()
}

/// The paths of the types that ash has under another name, or not at all.
pub struct TypeNames(BTreeMap<String, String>);

impl TypeNames {
    /// `missing_prefix` leads to the module of the types that ash lacks.
    pub fn new(registry: &Registry, missing_prefix: &str) -> Result<Self> {
        let mut paths = BTreeMap::new();
        let missing = |name: &str| format!("{missing_prefix}{}", name.trim_start_matches("Vk"));
        for required in registry.required_by_versions() {
            if let (Origin::Version(minor), InterfaceItem::Type { name, .. }) = (required.origin, required.item)
                && minor > supported::ASH_MINOR_VERSION
            {
                let mut old_names = ["KHR", "EXT"].into_iter().map(|suffix| format!("{name}{suffix}"));
                let old_name = old_names.find(|old_name| registry.types.contains_key(old_name));
                paths.insert(name.clone(), old_name.map_or_else(|| missing(name), |old_name| in_ash(&old_name)));
            }
        }
        for extension in supported::NEWER_THAN_ASH.iter().chain(supported::NEWER_AND_PUBLIC) {
            for required in registry.required_by_extension(extension)? {
                // The bits of a flags type go by that type's name, which may be one of ash's.
                if let InterfaceItem::Type { name, .. } = required.item
                    && !name.contains("FlagBits")
                {
                    paths.insert(name.clone(), missing(name));
                }
            }
        }
        for extension in supported::PROMOTED_SINCE_ASH {
            for required in registry.required_by_extension(extension)? {
                if let InterfaceItem::Type { name, .. } = required.item {
                    paths.extend(registry.types[name].alias.clone().map(|promoted| (promoted, in_ash(name))));
                }
            }
        }
        Ok(Self(paths))
    }

    pub fn is_in_ash(&self, name: &str) -> bool {
        self.path(name).starts_with("vk::")
    }

    pub fn path(&self, name: &str) -> String {
        let primitive = match name {
            "void" => "c_void",
            "char" => "c_char",
            "float" => "f32",
            "size_t" => "usize",
            "int" | "int32_t" => "i32",
            "uint8_t" => "u8",
            "uint16_t" => "u16",
            "uint32_t" => "u32",
            "uint64_t" => "u64",
            _ if is_of_another_vendor(name) => "c_void",
            _ => {
                let known = self.0.get(name).or_else(|| self.0.get(&name.replace("FlagBits", "Flags")));
                return known.cloned().unwrap_or_else(|| in_ash(name));
            }
        };
        primitive.to_owned()
    }

    /// The type in a declaration such as `const void* pData` or `uint8_t key[VK_MAX_KEY_SIZE]`.
    pub fn declared(&self, type_name: &str, code: &str) -> String {
        let mut declared = self.path(type_name);
        if let Some((_, length)) = code.split_once('[') {
            declared = format!("[{declared}; {}]", length.trim_start_matches("VK_").trim_end().trim_end_matches(']'));
        }
        for pointee in code.split_inclusive('*').filter(|part| part.ends_with('*')) {
            declared = format!("*{} {declared}", if pointee.contains("const") { "const" } else { "mut" });
        }
        declared
    }

    /// As [`Self::declared`], but an array is passed by address.
    pub fn parameter(&self, parameter: &vk_parse::NameWithType) -> String {
        let declared = self.declared(parameter.type_name.as_deref().unwrap_or("void"), &parameter.code);
        if declared.starts_with('[') { format!("*const {declared}") } else { declared }
    }

    /// The parameters and the result of a command.
    pub fn signature(&self, command: &vk_parse::CommandDefinition) -> String {
        let parameters = parameters(command)
            .map(|found| format!("{}: {}", variable(&found.definition.name), self.parameter(&found.definition)));
        let parameters = parameters.collect::<Vec<_>>().join(", ");
        match command.proto.type_name.as_deref() {
            None | Some("void") => format!("({parameters})"),
            Some(result) => format!("({parameters}) -> {}", self.path(result)),
        }
    }
}

pub fn parameters(command: &vk_parse::CommandDefinition) -> impl Iterator<Item = &vk_parse::CommandParam> {
    command.params.iter().filter(|parameter| super::registry::is_vulkan(parameter.api.as_deref()))
}

fn in_ash(name: &str) -> String {
    format!("vk::{}", name.trim_start_matches("Vk").replace("FlagBits", "Flags"))
}

/// Some extensions can point to these, for implementations that have the vendor's own extension too.
pub fn is_of_another_vendor(name: &str) -> bool {
    name.ends_with("ARM")
}
