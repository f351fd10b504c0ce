//! `kiln info`.
#![allow(unsafe_code)]

use std::env;
use std::path::Path;

use ash::vk;
use vulkan_kiln::internals::{Access, BUILD_ID, Config, FORMAT_VERSION, Isa, Key};

use crate::cache::Cache;
use crate::facts::{Facts, Style};
use crate::installation::Installation;
use crate::run::DRIVER_VARIABLES;
use crate::{Result, os};

const LOADER_FILTERS: [&str; 2] = ["VK_LOADER_DRIVERS_SELECT", "VK_LOADER_DRIVERS_DISABLE"];

pub fn run(config: &Config, style: Style) -> Result {
    let installation = Installation::find();
    let found = installation.as_ref().ok();
    let problem = loader_problem(&installation);
    let tiers: Vec<_> = Isa::ALL.into_iter().filter(|isa| isa.is_supported()).map(Isa::name).collect();
    let disk_cache = config.cache_dir.as_ref().filter(|_| config.cache_size > 0);
    let precompiled = config.precompiled_dirs.iter().map(|path| describe_cache(path, Access::Shared));
    let facts = Facts::default()
        .with("version", env!("CARGO_PKG_VERSION"))
        .with("tier", config.isa.name())
        .with_text("tiers_of_this_cpu", tiers.clone(), tiers.join(", "))
        .with("threads", config.threads)
        .with("disk_cache", disk_cache.map(|path| describe_cache(path, Access::Private)))
        .with_bytes("disk_cache_limit", config.cache_size)
        .with("precompiled", precompiled.collect::<Vec<_>>())
        .with("format_version", FORMAT_VERSION)
        .with("build_id", BUILD_ID.to_string())
        .with("global_key", Key::global(config.isa).to_string())
        .with("library", found.map(|found| found.library.to_string_lossy()))
        .with("manifest", found.map(|found| found.manifest.to_string_lossy()))
        .with("loader_finds_kiln", problem.is_none())
        .with("loader_problem", problem);
    #[cfg(windows)]
    let facts = facts
        .with("elevated", os::is_elevated())
        .with("registered", found.is_some_and(|found| os::is_registered(&found.manifest)));
    Ok(facts.print(style)?)
}

fn describe_cache(path: &Path, access: Access) -> String {
    match Cache::open(path, access) {
        Ok(cache) => format!("{} ({} entries)", path.display(), cache.keys().count()),
        Err(error) => error.to_string(),
    }
}

/// Why a program started in this environment would not see Kiln, or `None` if it would.
fn loader_problem(installation: &Result<Installation>) -> Option<String> {
    // SAFETY: the system's Vulkan loader is sound to load.
    let Ok(loader) = (unsafe { ash::Entry::load() }) else {
        return Some(os::NO_LOADER.to_owned());
    };
    if device_names(&loader).iter().any(|name| name.starts_with("Kiln")) {
        return None;
    }
    let Installation { library, manifest } = match installation {
        Ok(installation) => installation,
        Err(error) => return Some(error.to_string()),
    };
    // SAFETY: the library is Kiln's, which runs no code when it is loaded.
    if let Err(error) = unsafe { libloading::Library::new(library) } {
        return Some(format!("the library does not load: {error}"));
    }
    if let Some(reason) = os::why_variables_are_ignored(manifest) {
        return Some(reason);
    }
    let first_set = |names: [&'static str; 2]| names.into_iter().find_map(|name| Some((name, env::var_os(name)?)));
    let is_ours = |path: std::path::PathBuf| path.canonicalize().ok() == manifest.canonicalize().ok();
    Some(match (first_set(DRIVER_VARIABLES), first_set(LOADER_FILTERS)) {
        (Some((name, list)), _) if !env::split_paths(&list).any(is_ours) => {
            format!("{name}={list:?} limits the loader to other drivers; use `kiln run` or `kiln env`")
        }
        (_, Some((name, filter))) => format!("{name}={filter:?} filters drivers; unset it"),
        (Some(_), None) => "the loader passes the manifest over; VK_LOADER_DEBUG=driver shows why".to_owned(),
        (None, None) => {
            "the manifest is in no folder that the loader searches; use `kiln run` or `kiln env`".to_owned()
        }
    })
}

fn device_names(loader: &ash::Entry) -> Vec<String> {
    // SAFETY: the devices belong to the instance, which is destroyed last.
    unsafe {
        let Ok(instance) = loader.create_instance(&vk::InstanceCreateInfo::default(), None) else { return Vec::new() };
        let name = |device| {
            let properties = instance.get_physical_device_properties(device);
            properties.device_name_as_c_str().unwrap_or_default().to_string_lossy().into_owned()
        };
        let names = instance.enumerate_physical_devices().unwrap_or_default().into_iter().map(name).collect();
        instance.destroy_instance(None);
        names
    }
}
