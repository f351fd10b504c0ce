//! Serialized structures. `docs/ray-tracing.md` gives the format.

use ash::vk::{self, AccelerationStructureTypeKHR as Level, CopyAccelerationStructureModeKHR as Mode};

use super::structures::property;
use super::*;
use crate::support::on_every_tier_with;

const PREAMBLE: usize = 56;
const CHECKSUM: usize = 32;
const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/structure-v1");

fn serialize(gpu: &Gpu, structure: Structure) -> Vec<u8> {
    let size = property(gpu, structure, vk::QueryType::ACCELERATION_STRUCTURE_SERIALIZATION_SIZE_KHR);
    let buffer = gpu.empty_buffer(size as usize);
    let copy = vk::CopyAccelerationStructureToMemoryInfoKHR::default().src(structure.handle).mode(Mode::SERIALIZE);
    let copy = copy.dst(vk::DeviceOrHostAddressKHR { device_address: gpu.address(buffer) });
    gpu.run(|commands| unsafe { gpu.structures().cmd_copy_acceleration_structure_to_memory(commands.handle, &copy) });
    gpu.read(buffer)
}

fn deserialize(gpu: &Gpu, level: Level, bytes: &[u8]) -> Structure {
    let structure = gpu.empty_structure(level, bytes.len() as u64);
    let copy = vk::CopyMemoryToAccelerationStructureInfoKHR::default().dst(structure.handle).mode(Mode::DESERIALIZE);
    let copy = copy.src(vk::DeviceOrHostAddressConstKHR { device_address: gpu.address(gpu.buffer(bytes)) });
    gpu.run(|commands| unsafe { gpu.structures().cmd_copy_memory_to_acceleration_structure(commands.handle, &copy) });
    structure
}

/// A row of triangles, each one further away.
fn stairs(gpu: &Gpu) -> Structure {
    gpu.structure(&[soup(
        gpu,
        &Vec::from_iter((0..80u8).map(f32::from).map(|i| corner(i).map(|[x, y, z]| [x + i, y, z]))),
    )])
}

#[test]
fn a_tree_is_the_same_bytes_on_every_tier_and_number_of_workers() {
    let triangles = confetti(40_000, 0.05);
    let bytes =
        on_every_tier_with(options, |gpu| serialize(gpu, gpu.structure(&[soup(gpu, &triangles)])).split_off(16));
    insta::assert_snapshot!("tree", blake3::hash(&bytes).to_hex());
}

#[test]
fn structures_of_version_1_open_with_their_instances() {
    let gpu = gpu();
    let [bottom, mut top] =
        ["triangles", "instances"].map(|name| std::fs::read(format!("{FIXTURES}/{name}.bin")).unwrap());
    let version = vk::AccelerationStructureVersionInfoKHR::default().version_data(bottom.first_chunk().unwrap());
    let compatibility = unsafe { gpu.structures().get_device_acceleration_structure_compatibility(&version) };
    assert_eq!(compatibility, vk::AccelerationStructureCompatibilityKHR::COMPATIBLE);
    // Its one instance is the stairs, 100 further away.
    top[PREAMBLE..][..8].copy_from_slice(&deserialize(&gpu, Level::BOTTOM_LEVEL, &bottom).address.to_le_bytes());
    let hits = nearest(&gpu, deserialize(&gpu, Level::TOP_LEVEL, &top), &[ahead(3.5, 0.25), ahead(70.25, 0.5)]);
    assert_eq!(hits, [[3.0, 103.0, 0.5, 0.25], [70.0, 170.0, 0.25, 0.5]]);
}

#[test]
fn a_damaged_structure_is_empty_and_one_with_a_mended_checksum_stays_in_bounds() {
    let gpu = gpu();
    let (bytes, start) = (serialize(&gpu, stairs(&gpu)), PREAMBLE + CHECKSUM);
    let rays = Vec::from_iter((0..80).map(|i| ahead(i as f32 + 0.25, 0.25)));
    let hits = |copies: &[Vec<u8>]| {
        let structures = Vec::from_iter(copies.iter().map(|bytes| deserialize(&gpu, Level::BOTTOM_LEVEL, bytes)));
        nearest(&gpu, gpu.world(&structures), &rays).into_iter().filter(|&hit| hit != MISS).count()
    };
    let damaged = |at: usize, word: u32| [&bytes[..at], &word.to_le_bytes(), &bytes[at + 4..]].concat();
    assert_eq!(hits(&[16, 32, 40, 48, PREAMBLE, start, start + 900].map(|at| damaged(at, 0x1234_5678))), 0);

    // Each word of the header and of the last nodes, as a way back to the root, a large leaf and a far node.
    let places = (start..start + 16).chain(bytes.len() - 700..bytes.len()).step_by(4);
    let forged = places.flat_map(|at| [0, 0x4ff, 0xffff_fff0].map(|word| damaged(at, word))).map(|mut copy| {
        let checksum = blake3::hash(&copy[start..]);
        copy[PREAMBLE..start].copy_from_slice(checksum.as_bytes());
        copy
    });
    assert!(hits(&Vec::from_iter(forged)) >= rays.len() - 1);
}
