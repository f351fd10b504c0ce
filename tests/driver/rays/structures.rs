//! Updating, compacting and measuring structures, and building them on the host.

use ash::vk::{self, BuildAccelerationStructureFlagsKHR as BuildFlags};

use super::*;
use crate::gpu::Build;
use crate::record;

pub fn property(gpu: &Gpu, structure: Structure, kind: vk::QueryType) -> u64 {
    let (info, mut value) = (vk::QueryPoolCreateInfo::default().query_type(kind).query_count(1), [0u64]);
    let pool = gpu.own(unsafe { gpu.device.create_query_pool(&info, None) }.unwrap());
    gpu.run(|commands| unsafe {
        record!(commands.cmd_reset_query_pool(pool, 0, 1));
        gpu.structures().cmd_write_acceleration_structures_properties(
            commands.handle,
            &[structure.handle],
            kind,
            pool,
            0,
        );
    });
    unsafe { gpu.device.get_query_pool_results(pool, 0, &mut value, vk::QueryResultFlags::TYPE_64) }.unwrap();
    value[0]
}

fn built(gpu: &Gpu, build: Build) -> Build {
    gpu.run(|commands| gpu.record_build(commands, &build));
    build
}

#[test]
fn an_update_moves_triangles_in_place_or_into_another_structure() {
    let gpu = gpu();
    let at = |z: f32| soup(&gpu, &Vec::from_iter((0..100).map(|i| corner(z).map(|[x, y, z]| [x + i as f32, y, z]))));
    let hit = |build: &Build| nearest(&gpu, gpu.world(&[build.target]), &[ahead(60.25, 0.5)])[0];
    let first = built(&gpu, gpu.plan(&[at(1.0)], BuildFlags::ALLOW_UPDATE));
    let [mut second, mut again] = [gpu.plan(&[at(2.0)], first.flags), first.clone()];
    (second.source, again.source, again.geometries) = (Some(first.target), Some(first.target), vec![at(7.0)]);
    assert_eq!(hit(&built(&gpu, second)), [60.0, 2.0, 0.25, 0.5]);
    assert_eq!(hit(&first), [60.0, 1.0, 0.25, 0.5]);
    assert_eq!(hit(&built(&gpu, again)), [60.0, 7.0, 0.25, 0.5]);
}

#[test]
fn a_triangle_takes_at_most_80_bytes_and_fewer_once_compacted() {
    const COUNT: usize = 5000;
    let gpu = gpu();
    // Ever smaller steps make the most lopsided tree, and equal triangles give no cut at all.
    let lopsided = Vec::from_iter((0..COUNT).map(|i| corner(1.0).map(|it| it.map(|x| x * 0.99f32.powi(i as i32)))));
    for triangles in [confetti(COUNT, 0.3), lopsided, vec![corner(1.0); COUNT]] {
        let whole = built(&gpu, gpu.plan(&[soup(&gpu, &triangles)], BuildFlags::ALLOW_COMPACTION)).target;
        let size = property(&gpu, whole, vk::QueryType::ACCELERATION_STRUCTURE_COMPACTED_SIZE_KHR);
        assert!(whole.buffer.size <= 80 * COUNT && size < whole.buffer.size as u64, "{size} bytes");
        let compact = gpu.empty_structure(vk::AccelerationStructureTypeKHR::BOTTOM_LEVEL, size);
        let copy = vk::CopyAccelerationStructureInfoKHR::default().src(whole.handle).dst(compact.handle);
        let copy = copy.mode(vk::CopyAccelerationStructureModeKHR::COMPACT);
        gpu.run(|commands| unsafe { gpu.structures().cmd_copy_acceleration_structure(commands.handle, &copy) });
        let [before, after] = [whole, compact].map(|it| nearest(&gpu, gpu.world(&[it]), &[ahead(0.2, 0.1)])[0]);
        assert!(before == after && before != MISS);
    }
}

#[test]
fn a_deferred_build_on_the_host_is_done_by_the_thread_that_joins_it() {
    let (gpu, triangle) = (gpu(), corner(4.0));
    let mut build = gpu.plan(&[soup(&gpu, &[triangle])], BuildFlags::empty());
    let (geometry, mut scratch) = (&mut build.geometries[0].info, [0u8; 4096]);
    geometry.geometry.triangles.vertex_data.host_address = triangle.as_ptr().cast();
    geometry.geometry.triangles.index_type = vk::IndexType::NONE_KHR;
    let info = [vk::AccelerationStructureBuildGeometryInfoKHR::default()
        .ty(vk::AccelerationStructureTypeKHR::BOTTOM_LEVEL)
        .dst_acceleration_structure(build.target.handle)
        .scratch_data(vk::DeviceOrHostAddressKHR { host_address: scratch.as_mut_ptr().cast() })
        .geometries(std::slice::from_ref(geometry))];
    let range = [vk::AccelerationStructureBuildRangeInfoKHR::default().primitive_count(1)];
    let operations = ash::khr::deferred_host_operations::Device::new(&gpu.instance, &gpu.device);
    unsafe {
        let operation = operations.create_deferred_operation(None).unwrap();
        _ = gpu.structures().build_acceleration_structures(operation, &info, &[&range]);
        operations.deferred_operation_join(operation).unwrap();
        operations.get_deferred_operation_result(operation).unwrap();
        operations.destroy_deferred_operation(operation, None);
    }
    assert_eq!(nearest(&gpu, gpu.world(&[build.target]), &[ahead(0.5, 0.25)]), [[0.0, 4.0, 0.5, 0.25]]);
}

#[test]
fn an_instance_that_names_no_structure_is_inactive() {
    let gpu = gpu();
    let structure = gpu.structure(&[soup(&gpu, &[corner(1.0)])]);
    let mut instances = [1.0, 2.0, 3.0].map(|z| structure.instance([0.0, 0.0, z]));
    (instances[0].structure, instances[1].structure) = (0xdead_beef_0000, structure.address + 64);
    assert_eq!(nearest(&gpu, gpu.structure(&[gpu.instances(&instances)]), &[ahead(0.5, 0.25)])[0][1], 4.0);
}
