//! The parsers, each behind a function that takes any bytes and must not panic. `tests/fuzz` runs these under
//! cargo-fuzz, and the tests below on seeded damage to sound inputs.

use std::path::Path;

use spirv::{ExecutionModel, Op};

use crate::abi::Isa;
use crate::cache::{Access, Folder, PipelineCache, PipelineCacheHeader, trim};
use crate::format::Format;
use crate::log::Log;
use crate::pipeline::{
    Binary, EmbeddedSource, Header, Key, Recipe, ShaderModule, ShaderRecipe, StageSource, StageState, StaticState,
};
use crate::resource::{BindingKind, DESCRIPTOR_BYTES, ShaderBinding, ShaderLayout};
use crate::shader::RayStage;

/// A checksum or compression would keep a fuzzer from what lies behind it, so the first byte says which are added.
pub fn binary(input: &[u8]) {
    let Some((&form, bytes)) = input.split_first() else { return };
    let binary = match form % 4 {
        0 => Binary::parse(bytes.to_vec()),
        1 => Binary::parse(Binary::seal(bytes.to_vec())),
        2 => Ok(Binary::of_sections(&Recipe { shader: None, state: StageState::Compute }, Isa::Avx2, bytes, &[])),
        _ => Ok(Binary::of_sections(&Recipe { shader: None, state: StageState::Compute }, Isa::Avx2, &[], bytes)),
    };
    let Ok(binary) = binary else { return };
    assert!(binary.footprint() >= binary.bytes().len() && !binary.header().tier().contains(char::is_control));
    drop(binary.code());
    if let Ok(source) = binary.source().and_then(EmbeddedSource::into_stage) {
        drop(Binary::compile(&source, Isa::Portable));
    }
}

pub fn pipeline_cache(input: &[u8]) {
    let header = PipelineCacheHeader::new(1, 2, [3; 16]);
    let open = |data: &[u8]| PipelineCache::new(header, data, &Log::default()).data(usize::MAX).0;
    let kept = open(&[&open(&[]), input].concat());
    assert!(kept.len() <= open(&[]).len() + input.len());
    assert_eq!(open(&kept), kept);
    open(input);
}

/// The input becomes an entry of a disk cache in `path`, and its start the cache's record of its size.
pub fn cache_folder(path: &Path, input: &[u8]) {
    let folder = Folder::open_or_create(path, Access::Private).expect("a folder");
    let key = Header::read(input).map_or(Key([0; 32]), |header| header.stage_key);
    for bytes in [input.to_vec(), Binary::seal(input.to_vec())] {
        std::fs::write(path.join(format!("{key}.kiln")), &bytes).expect("room for an entry");
        assert!(folder.read(key).is_err() || Binary::parse(bytes).is_ok());
    }
    std::fs::write(path.join("kiln.usage"), &input[input.len().saturating_sub(24)..]).expect("room for the record");
    trim(&folder, 0).expect("trimming");
    assert!(folder.entries().expect("the entries").is_empty());
}

/// SPIR-V, compiled as its first entry point asks, for the tier that its generator's number picks.
pub fn shader(input: &[u8]) {
    let words: Vec<u32> = input.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect();
    let mut rest = words.get(5..).unwrap_or_default();
    let mut instructions = std::iter::from_fn(|| rest.split_off(..(*rest.first()? as usize >> 16).max(1)));
    let Some([_, model, _, name @ ..]) = instructions.find(|words| words[0] & 0xffff == Op::EntryPoint as u32) else {
        return;
    };
    let name = bytemuck::cast_slice::<_, u8>(name).split(|&byte| byte == 0).next().unwrap_or_default();
    let mut graphics = StaticState::default();
    graphics.values.samples = 1;
    graphics.formats.colors[0] = Format::new(ash::vk::Format::R8G8B8A8_UNORM);
    graphics.values.write_masks.fill(ash::vk::ColorComponentFlags::RGBA);
    let state = match ExecutionModel::from_u32(*model) {
        Some(ExecutionModel::Vertex) => StageState::Vertex(StaticState::empty().vertex_state()),
        Some(ExecutionModel::TessellationControl) => StageState::TessControl,
        Some(ExecutionModel::TessellationEvaluation) => StageState::TessEvaluation,
        Some(ExecutionModel::Geometry) => StageState::Geometry,
        Some(ExecutionModel::Fragment) => StageState::Fragment(graphics.fragment_state()),
        Some(ExecutionModel::TaskEXT) => StageState::Task,
        Some(ExecutionModel::MeshEXT) => StageState::Mesh,
        Some(ExecutionModel::RayGenerationKHR) => StageState::Ray(RayStage::Generation),
        Some(ExecutionModel::AnyHitKHR) => StageState::Ray(RayStage::AnyHit),
        Some(ExecutionModel::ClosestHitKHR) => StageState::Ray(RayStage::ClosestHit),
        Some(ExecutionModel::MissKHR) => StageState::Ray(RayStage::Miss),
        Some(ExecutionModel::IntersectionKHR) => StageState::Ray(RayStage::Intersection),
        Some(ExecutionModel::CallableKHR) => StageState::Ray(RayStage::Callable),
        _ => StageState::Compute,
    };
    let binding = |index: u32| ShaderBinding {
        set: index / 16,
        binding: index % 16,
        kind: [BindingKind::Descriptors, BindingKind::DynamicBuffers(0), BindingKind::InlineBlock][index as usize / 22],
        offset: (1 + index) * 4 * DESCRIPTOR_BYTES,
        count: 4,
        variable_count: index % 16 == 15,
        partially_bound: index % 16 == 14,
        is_raw: index / 16 == 1 && index < 22,
    };
    let (module, layout) =
        (ShaderModule::new(&words), ShaderLayout { bindings: (0..64).map(binding).collect(), heaps: None });
    let shader = ShaderRecipe::new(module.id, String::from_utf8_lossy(name).into(), &[], layout);
    let source = StageSource::new(Recipe { shader: Some(shader), state }, Some(&module));
    drop(Binary::compile(&source, Isa::ALL[words[2] as usize % Isa::ALL.len()]));
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;

    const BINARY: &[u8] = include_bytes!("../tests/fixtures/binary-v1/vertex.kiln");
    const SHADERS: [&[u8]; 3] = [
        include_bytes!("../toolkit/src/scene/shaders/project.vert.spv"),
        include_bytes!("../toolkit/src/scene/shaders/paint.frag.spv"),
        include_bytes!("../examples/common/squares.spv"),
    ];

    fn damage() -> impl Strategy<Value = Vec<(Index, u8)>> {
        prop::collection::vec((any::<Index>(), prop_oneof![0..40u8, any::<u8>()]), 1..4)
    }

    fn damaged(sound: &[u8], changes: Vec<(Index, u8)>) -> Vec<u8> {
        let mut bytes = sound.to_vec();
        changes.into_iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = byte);
        bytes
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 600, ..crate::pipeline::seeded() })]

        #[test]
        fn no_damage_to_a_binary_causes_a_panic(changes in damage()) {
            let bytes = damaged(&BINARY[..BINARY.len() - size_of::<Key>()], changes);
            binary(&[&[1], &bytes[..]].concat());
            pipeline_cache(&[BINARY, &Binary::seal(bytes.clone()), BINARY].concat());
            cache_folder(&tempfile::tempdir().unwrap().path().join("cache"), &bytes);
        }

        #[test]
        fn no_damage_to_a_shader_causes_a_panic(sound in prop::sample::select(&SHADERS[..]), changes in damage()) {
            shader(&damaged(sound, changes));
        }
    }
}
