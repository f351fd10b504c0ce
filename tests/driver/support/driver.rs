//! Opening the built driver, with the settings that a test asks for.
#![allow(unsafe_code)]

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use ash::vk;
use bytemuck::Pod;
use parking_lot::Mutex;

use super::child;
use crate::gpu::{Gpu, Options, load_driver};

/// Names the folder in which the default disk cache lies.
pub const CACHES_VARIABLE: &str = if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_CACHE_HOME" };

/// Held while the environment is changed, and while a driver reads its settings from it.
static ENVIRONMENT: Mutex<()> = Mutex::new(());

/// The library that Cargo built beside this program.
pub fn library() -> PathBuf {
    env::current_exe().unwrap().with_file_name(libloading::library_filename("vulkan_kiln"))
}

/// A manifest for [`library`].
pub fn manifest() -> PathBuf {
    static PATH: LazyLock<PathBuf> = LazyLock::new(|| {
        let mut manifest: serde_json::Value = serde_json::from_str(include_str!("../../../icd_manifest.json")).unwrap();
        manifest["ICD"]["library_path"] = Path::new(".").join(library().file_name().unwrap()).to_str().into();
        let path = library().with_extension("json");
        let draft = tempfile::NamedTempFile::new_in(path.parent().unwrap()).unwrap();
        fs::write(&draft, manifest.to_string()).unwrap();
        draft.persist(&path).unwrap();
        path
    });
    PATH.clone()
}

/// The settings that keep a process away from the user's caches.
pub(super) fn isolation() -> [(&'static str, OsString); 2] {
    [(CACHES_VARIABLE, Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache").into()), ("KILN_CACHE_SIZE", "0".into())]
}

fn through_loader() -> bool {
    env::var_os("TEST_THROUGH_LOADER").is_some()
}

/// The system's loader. In a [`Child`](super::Child) it finds the built driver and no other.
pub fn loader() -> ash::Entry {
    // SAFETY: the system's Vulkan loader is sound to load, and it is never unloaded.
    static LOADER: LazyLock<ash::Entry> = LazyLock::new(|| unsafe { ash::Entry::load() }.expect("a Vulkan loader"));
    LOADER.clone()
}

/// Calls `create` with the driver's entry points while `settings` are in the environment.
fn with_settings<T>(settings: &[(&str, &str)], create: impl FnOnce(&ash::Entry) -> T) -> T {
    fn set(name: &str, value: OsString) {
        // SAFETY: `std` orders this with this program's own reads, and drivers read only under `ENVIRONMENT`.
        unsafe { env::set_var(name, value) }
    }
    static DRIVER: LazyLock<ash::Entry> = LazyLock::new(|| {
        if !child::is_child() {
            isolation().into_iter().for_each(|(name, value)| set(name, value));
        }
        if through_loader() { loader() } else { load_driver(&library()).expect("the built driver") }
    });

    let _guard = ENVIRONMENT.lock();
    let driver = &*DRIVER;
    let before: Vec<_> = settings.iter().map(|&(name, _)| (name, env::var_os(name).unwrap_or_default())).collect();
    settings.iter().for_each(|&(name, value)| set(name, value.into()));
    let made = create(driver);
    before.into_iter().for_each(|(name, value)| set(name, value));
    made
}

/// Lends the built driver's entry points, for a test that creates its instance itself, inside `create`.
pub fn entry<T>(create: impl FnOnce(&ash::Entry) -> T) -> T {
    with_settings(&[], create)
}

/// A device with the default tier and workers, and no disk cache unless a [`Child`](super::Child) was given one.
pub fn gpu() -> Gpu {
    gpu_with(&[], Options::default())
}

/// A device made under `settings`, such as `[("KILN_ISA", "avx2")]`.
pub fn gpu_with(settings: &[(&str, &str)], options: Options) -> Gpu {
    with_settings(settings, |entry| Gpu::new(entry, options)).expect("a device")
}

/// Options that enable these extensions and all of their features that the driver has.
pub fn extensions(names: &[&'static std::ffi::CStr]) -> Options<'static> {
    macro_rules! chain_of {
        ($($name:ident => $features:ident),*) => {{
            let mut query = vk::PhysicalDeviceFeatures2::default();
            $(if names.contains(&vk::$name) {
                query = query.push_next(Box::leak(Box::<vk::$features>::default()));
            })*
            query
        }};
    }
    let mut query = chain_of! {
        EXT_BLEND_OPERATION_ADVANCED_NAME => PhysicalDeviceBlendOperationAdvancedFeaturesEXT,
        EXT_COLOR_WRITE_ENABLE_NAME => PhysicalDeviceColorWriteEnableFeaturesEXT,
        EXT_DEPTH_BIAS_CONTROL_NAME => PhysicalDeviceDepthBiasControlFeaturesEXT,
        EXT_DESCRIPTOR_BUFFER_NAME => PhysicalDeviceDescriptorBufferFeaturesEXT,
        EXT_DYNAMIC_RENDERING_UNUSED_ATTACHMENTS_NAME => PhysicalDeviceDynamicRenderingUnusedAttachmentsFeaturesEXT,
        EXT_EXTENDED_DYNAMIC_STATE3_NAME => PhysicalDeviceExtendedDynamicState3FeaturesEXT,
        EXT_GRAPHICS_PIPELINE_LIBRARY_NAME => PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT,
        EXT_HOST_IMAGE_COPY_NAME => PhysicalDeviceHostImageCopyFeaturesEXT,
        EXT_IMAGE_VIEW_MIN_LOD_NAME => PhysicalDeviceImageViewMinLodFeaturesEXT,
        EXT_MESH_SHADER_NAME => PhysicalDeviceMeshShaderFeaturesEXT,
        EXT_MULTI_DRAW_NAME => PhysicalDeviceMultiDrawFeaturesEXT,
        EXT_PRIMITIVES_GENERATED_QUERY_NAME => PhysicalDevicePrimitivesGeneratedQueryFeaturesEXT,
        EXT_SHADER_IMAGE_ATOMIC_INT64_NAME => PhysicalDeviceShaderImageAtomicInt64FeaturesEXT,
        EXT_SHADER_OBJECT_NAME => PhysicalDeviceShaderObjectFeaturesEXT,
        EXT_TRANSFORM_FEEDBACK_NAME => PhysicalDeviceTransformFeedbackFeaturesEXT,
        EXT_VERTEX_INPUT_DYNAMIC_STATE_NAME => PhysicalDeviceVertexInputDynamicStateFeaturesEXT,
        KHR_COOPERATIVE_MATRIX_NAME => PhysicalDeviceCooperativeMatrixFeaturesKHR,
        KHR_SHADER_CLOCK_NAME => PhysicalDeviceShaderClockFeaturesKHR,
        KHR_LINE_RASTERIZATION_NAME => PhysicalDeviceLineRasterizationFeaturesKHR
    };
    let gpu = gpu();
    // SAFETY: the physical device belongs to the instance, and the chain is never freed.
    unsafe { gpu.instance.get_physical_device_features2(gpu.physical, &mut query) };
    let chain = vk::DeviceCreateInfo { p_next: query.p_next, ..Default::default() };
    Options { extensions: names.to_vec(), chain, ..Options::default() }
}

/// Options that enable one extension with these features of it, for those that ash lacks.
pub fn extension_with(
    name: &'static std::ffi::CStr,
    features: impl vk::ExtendsDeviceCreateInfo + 'static,
) -> Options<'static> {
    let chain = vk::DeviceCreateInfo::default().push_next(Box::leak(Box::new(features)));
    Options { extensions: vec![vk::KHR_MAINTENANCE5_NAME, name], chain, ..Options::default() }
}

/// The tiers that this CPU runs, from `portable` up.
pub fn tiers() -> Vec<&'static str> {
    let mut tiers = vec!["portable"];
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;
        tiers.extend((has!("avx2") && has!("fma") && has!("f16c") && has!("bmi2")).then_some("avx2"));
        tiers.extend((has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl")).then_some("avx512"));
    }
    tiers.extend(cfg!(target_arch = "aarch64").then_some("neon"));
    tiers
}

/// Runs `body` on every tier, with one worker and with several, and with and without the second compilation. All must
/// give the same bytes, which it returns.
#[track_caller]
pub fn on_every_tier<T: Pod + std::fmt::Debug>(body: impl Fn(&Gpu) -> Vec<T>) -> Vec<T> {
    on_every_tier_with(Options::default, body)
}

/// Like [`on_every_tier`], on devices with other options.
#[track_caller]
pub fn on_every_tier_with<'a, T: Pod + std::fmt::Debug>(
    options: impl Fn() -> Options<'a>,
    body: impl Fn(&Gpu) -> Vec<T>,
) -> Vec<T> {
    let run = |tier, threads, recompile| {
        println!("on {tier} with {threads} workers, recompiling {recompile}");
        body(&gpu_with(&[("KILN_ISA", tier), ("KILN_THREADS", threads), ("KILN_RECOMPILE", recompile)], options()))
    };
    let expected = run("portable", "1", "never");
    if through_loader() {
        return expected;
    }
    // The first of these would only repeat that run.
    for (tier, recompile) in tiers().into_iter().flat_map(|tier| [(tier, "never"), (tier, "always")]).skip(1) {
        let actual = run(tier, "3", recompile);
        assert_eq!(actual.len(), expected.len(), "{tier} gave a result of another length");
        if let Some(i) = (0..actual.len()).find(|&i| bytemuck::bytes_of(&actual[i]) != bytemuck::bytes_of(&expected[i]))
        {
            panic!("item {i} is {:?} on {tier} with 3 workers, but {:?} on portable with 1", actual[i], expected[i]);
        }
    }
    expected
}
