//! The life of a pipeline binary.

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ffi::c_void;

use ash::vk::{self, Handle};
use vulkan_kiln::vk_ext::*;

use super::calls::{self, Saved, Source, device, device_with, poison};
use super::scene::{CAPTURE, Creation, Scene, compiled};
use crate::gpu::{Binding, Gpu, Options, Shader};
use crate::support::{Child, extensions, glsl, gpu_with};

const FAILED: vk::Result = vk::Result::ERROR_INITIALIZATION_FAILED;
const NULL: PipelineBinaryKHR = PipelineBinaryKHR::null();

#[test]
fn a_second_process_restores_through_the_loader_and_compiles_nothing() {
    let save = Child::define("save", |_| postcard::to_stdvec(&Scene::new(&device(), 5).capture()).unwrap());
    let restore = Child::define("restore", |input| {
        let saved: Vec<Saved> = postcard::from_bytes(input).unwrap();
        let gpu = device();
        let scene = Scene::new(&gpu, 5).changed(|graphics| {
            graphics.vertex.spirv.clear();
            graphics.fragment.as_mut().unwrap().spirv.clear();
        });
        vec![scene.restore_and_draw(&saved).unwrap() as u8]
    });
    let [save, restore] = [save, restore].map(|child| {
        // The loader of an elevated Windows process ignores the variables that would lead it to this build.
        let child = if cfg!(windows) { child } else { child.env("TEST_THROUGH_LOADER", "1") };
        child.env("KILN_LOG", "pipeline")
    });
    let saved = save.run();
    assert_eq!(compiled(&saved.stderr), 2);
    let restored = restore.input(&saved.output).run();
    assert_eq!((compiled(&restored.stderr), restored.output), (0, vec![5]));
    assert_eq!(restored.stderr.matches("loaded from a pipeline binary").count(), 2);
}

#[test]
fn every_source_counts_and_fills_in_the_same_order() {
    let gpu = device();
    let scene = Scene::new(&gpu, 1);
    let pipeline = scene.create(Creation::with_flags(CAPTURE)).unwrap();
    let saved = calls::save(&gpu, Source::Pipeline(pipeline)).unwrap();
    scene.with_info(Creation::default(), |info| {
        for source in [Source::Pipeline(pipeline), Source::Data(&saved), Source::Info((&raw const info).cast())] {
            assert_eq!(calls::try_create(&gpu, source, None, None), (vk::Result::SUCCESS, 2));
            assert_eq!(calls::save(&gpu, source).unwrap(), saved);

            let mut handles = [NULL; 3];
            assert_eq!(calls::try_create(&gpu, source, Some(&mut handles[..1]), None), (vk::Result::INCOMPLETE, 1));
            assert_eq!((calls::try_data(&gpu, handles[0], None).2, handles[1]), (saved[0].key, NULL));
            calls::destroy(&gpu, &handles, None);

            assert_eq!(calls::try_create(&gpu, source, Some(&mut handles), None), (vk::Result::SUCCESS, 2));
            calls::destroy(&gpu, &handles, None);
        }
    });
}

#[test]
fn a_create_info_finds_only_what_was_compiled_before() {
    let gpu = device();
    let scene = Scene::new(&gpu, 1);
    // The second miss shows that the first compiled nothing.
    assert_eq!([scene.probe(), scene.probe()], [const { Err(PIPELINE_BINARY_MISSING_KHR) }; 2]);
    scene.create(Creation::default()).unwrap();
    assert_eq!(scene.restore_and_draw(&scene.probe().unwrap()), Ok(1));
    assert_eq!(Scene::new(&gpu, 2).probe(), Err(PIPELINE_BINARY_MISSING_KHR));
}

#[test]
fn bad_data_is_refused_with_a_reason_and_the_rest_is_still_created() {
    let child = Child::define("import", |_| {
        let gpu = device();
        let [good, other] = <[Saved; 2]>::try_from(Scene::new(&gpu, 1).capture()).unwrap();
        let changed = |change: fn(&mut Vec<u8>)| {
            let mut saved = good.clone();
            change(&mut saved.data);
            saved
        };
        let offered = [
            changed(|data| data[300] ^= 1),
            good.clone(),
            changed(|data| data.truncate(250)),
            changed(|data| data.fill(7)),
            changed(|data| data[8] = 99),
            changed(Vec::clear),
            Saved { key: other.key, ..good.clone() },
            other,
        ];
        let mut handles = [PipelineBinaryKHR::from_raw(1); 8];
        assert_eq!(calls::try_create(&gpu, Source::Data(&offered), Some(&mut handles), None), (FAILED, 8));
        calls::destroy(&gpu, &handles, None);
        handles.map(|handle| u8::from(!handle.is_null())).to_vec()
    });
    let finished = child.run();
    assert_eq!(finished.output, [0, 1, 0, 0, 0, 0, 0, 1]);
    let reasons = ["checksum", "has 250 bytes", "not a Kiln", "format version is 99", "not a Kiln", "its key"];
    assert_eq!(finished.stderr.lines().count(), reasons.len(), "{}", finished.stderr);
    finished.stderr.lines().zip(reasons).for_each(|(line, reason)| assert!(line.contains(reason), "{line}"));
}

#[test]
fn a_small_buffer_gets_the_size_and_no_data() {
    let gpu = device();
    let saved = Scene::new(&gpu, 1).capture();
    let (binaries, Saved { key, data }) = (calls::create(&gpu, Source::Data(&saved)).unwrap(), &saved[0]);
    assert_eq!(calls::try_data(&gpu, binaries[0], None), (vk::Result::SUCCESS, data.len(), *key));

    let mut buffer = vec![0xee; data.len() + 1];
    let (result, size, _) = calls::try_data(&gpu, binaries[0], Some(&mut buffer[..data.len() - 1]));
    assert_eq!((result, size), (ERROR_NOT_ENOUGH_SPACE_KHR, data.len()));
    assert!(buffer.iter().all(|&byte| byte == 0xee));

    assert_eq!(calls::try_data(&gpu, binaries[0], Some(&mut buffer)), (vk::Result::SUCCESS, data.len(), *key));
    assert_eq!(buffer, [&data[..], &[0xee]].concat());
    calls::destroy(&gpu, &binaries, None);
}

/// Allocation callbacks that keep accounts.
#[derive(Default)]
struct Heap {
    live: RefCell<HashMap<*mut u8, Layout>>,
    /// How many allocations succeed before one fails.
    fail_after: Cell<Option<usize>>,
}

impl Heap {
    fn callbacks(&self) -> vk::AllocationCallbacks<'_> {
        type Memory = *mut c_void;
        unsafe extern "system" fn allocate(
            heap: Memory,
            size: usize,
            align: usize,
            _: vk::SystemAllocationScope,
        ) -> Memory {
            let (heap, layout) = (unsafe { &*heap.cast::<Heap>() }, Layout::from_size_align(size, align).unwrap());
            if heap.fail_after.replace(heap.fail_after.get().and_then(|count| count.checked_sub(1))) == Some(0) {
                return std::ptr::null_mut();
            }
            let memory = unsafe { alloc::alloc(layout) };
            heap.live.borrow_mut().insert(memory, layout);
            memory.cast()
        }
        unsafe extern "system" fn free(heap: Memory, memory: Memory) {
            let layout = unsafe { &*heap.cast::<Heap>() }.live.borrow_mut().remove(&memory.cast()).unwrap();
            unsafe { alloc::dealloc(memory.cast(), layout) };
        }
        let callbacks = vk::AllocationCallbacks::default().user_data(std::ptr::from_ref(self).cast_mut().cast());
        callbacks.pfn_allocation(Some(allocate)).pfn_free(Some(free))
    }

    fn bytes(&self) -> usize {
        self.live.borrow().values().map(Layout::size).sum()
    }
}

#[test]
fn releasing_frees_the_captured_data_and_the_pipeline_still_draws() {
    let (gpu, heap) = (device_with(&[], true), Heap::default());
    let (scene, callbacks) = (Scene::new(&gpu, 3), heap.callbacks());
    let pipeline = scene.create(Creation { callbacks: Some(&callbacks), ..Creation::with_flags(CAPTURE) }).unwrap();
    let binaries = calls::create(&gpu, Source::Pipeline(pipeline)).unwrap();
    let data_bytes: usize = binaries.iter().map(|&binary| calls::try_data(&gpu, binary, None).1).sum();

    let before = heap.bytes();
    calls::release(&gpu, pipeline, Some(&callbacks));
    assert_eq!(before - heap.bytes(), data_bytes);
    assert_eq!(scene.draw(pipeline), 3);
    assert_eq!(calls::create(&gpu, Source::Pipeline(pipeline)), Err(FAILED));

    unsafe { gpu.device.destroy_pipeline(pipeline, Some(&callbacks)) };
    assert_eq!(heap.bytes(), 0);
    assert_eq!(scene.create_and_draw(Creation::from_binaries(&binaries)), Ok(3));
    calls::destroy(&gpu, &binaries, None);
}

#[test]
fn a_library_keeps_nothing_of_the_binaries_that_it_was_made_from() {
    let names = [vk::KHR_PIPELINE_LIBRARY_NAME, vk::EXT_GRAPHICS_PIPELINE_LIBRARY_NAME];
    let (gpu, heap) = (gpu_with(&[], Options { binaries: true, ..extensions(&names) }), Heap::default());
    let (scene, callbacks) = (Scene::new(&gpu, 3), heap.callbacks());
    let library = |creation: Creation| {
        let flags = creation.flags | vk::PipelineCreateFlags2KHR::LIBRARY;
        let mut all_parts = vk::GraphicsPipelineLibraryCreateInfoEXT::default()
            .flags(vk::GraphicsPipelineLibraryFlagsEXT::from_raw(0b1111));
        let create = |info: vk::GraphicsPipelineCreateInfo| {
            all_parts.p_next = info.p_next;
            let p_next = (&raw const all_parts).cast();
            gpu.try_graphics(vk::GraphicsPipelineCreateInfo { p_next, ..info }, scene.graphics.bindings)
        };
        scene.with_info(Creation { flags, ..creation }, create).unwrap().handle
    };
    let (source, mut binaries) = (Source::Pipeline(library(Creation::with_flags(CAPTURE))), [NULL; 2]);
    calls::try_create(&gpu, source, Some(&mut binaries), Some(&callbacks)).0.result().unwrap();
    let libraries = [library(Creation::from_binaries(&binaries))];
    calls::destroy(&gpu, &binaries, Some(&callbacks));
    assert_eq!(heap.bytes(), 0);

    let mut list = vk::PipelineLibraryCreateInfoKHR::default().libraries(&libraries);
    let info = vk::GraphicsPipelineCreateInfo::default().layout(scene.graphics.bindings.layout).push_next(&mut list);
    assert_eq!(scene.draw(gpu.try_graphics(info, scene.graphics.bindings).unwrap().handle), 3);
}

#[test]
fn binaries_live_in_the_callbacks_memory_and_survive_its_failure() {
    let (gpu, heap) = (device(), Heap::default());
    let (mut saved, callbacks) = (Scene::new(&gpu, 3).capture(), heap.callbacks());
    let attempt = |saved: &[Saved], fail_after| {
        heap.fail_after.set(fail_after);
        let mut handles = [NULL; 2];
        let result = calls::try_create(&gpu, Source::Data(saved), Some(&mut handles), Some(&callbacks)).0;
        let held = saved.iter().zip(handles).filter(|(_, handle)| !handle.is_null()).map(|(it, _)| it.data.len());
        assert!(heap.bytes() >= held.sum());
        calls::destroy(&gpu, &handles, Some(&callbacks));
        assert_eq!(heap.bytes(), 0);
        (result, handles.map(|handle| !handle.is_null()))
    };
    let out_of_memory = vk::Result::ERROR_OUT_OF_HOST_MEMORY;
    assert_eq!(attempt(&saved, None), (vk::Result::SUCCESS, [true, true]));
    for allocation in 0..4 {
        assert_eq!(attempt(&saved, Some(allocation)), (out_of_memory, [allocation >= 2, allocation < 2]));
    }
    saved[1].data.pop();
    assert_eq!(attempt(&saved, Some(0)), (out_of_memory, [false, false]), "the first error is the result");
}

#[test]
fn with_binaries_no_module_identifier_or_inline_code_is_read() {
    let saved = Scene::new(&device(), 4).capture();
    let gpu = device();
    let binaries: Vec<_> = saved.chunks(1).flat_map(|one| calls::create(&gpu, Source::Data(one)).unwrap()).collect();
    let identifier = vk::PipelineShaderStageModuleIdentifierCreateInfoEXT {
        identifier_size: 32,
        p_identifier: poison(),
        ..Default::default()
    };
    let inline = vk::ShaderModuleCreateInfo { code_size: 400, p_code: poison(), ..Default::default() };
    let null = vk::ShaderModule::null();
    let dangling = vk::ShaderModule::from_raw(poison::<u8>() as u64);
    for (module, next) in
        [(dangling, std::ptr::null()), (null, (&raw const identifier).cast()), (null, (&raw const inline).cast())]
    {
        let change = |_, stage: &mut vk::PipelineShaderStageCreateInfo| (stage.module, stage.p_next) = (module, next);
        let creation = Creation { stage: Some(&change), ..Creation::from_binaries(&binaries) };
        assert_eq!(Scene::new(&gpu, 4).create_and_draw(creation), Ok(4));
    }
    calls::destroy(&gpu, &binaries, None);
}

#[test]
fn a_count_of_zero_means_no_binaries() {
    let binaries = Some(PipelineBinaryInfoKHR { p_pipeline_binaries: poison(), ..Default::default() });
    assert_eq!(Scene::new(&device(), 6).create_and_draw(Creation { binaries, ..Default::default() }), Ok(6));
}

#[test]
fn a_restored_pipeline_captures_the_same_binaries() {
    let gpu = device();
    let scene = Scene::new(&gpu, 6);
    let saved = scene.capture();
    let binaries = calls::create(&gpu, Source::Data(&saved)).unwrap();
    let pipeline = scene.create(Creation { flags: CAPTURE, ..Creation::from_binaries(&binaries) }).unwrap();
    calls::destroy(&gpu, &binaries, None);
    assert_eq!(calls::save(&gpu, Source::Pipeline(pipeline)), Ok(saved));
}

/// Runs a compute shader that stores a constant, from binaries if there are any. Gives the value and the binary.
fn compute(gpu: &Gpu, value: u32, saved: &[Saved]) -> Result<(u32, Vec<Saved>), vk::Result> {
    let source = "layout(constant_id = 0) const uint value = 0;
        layout(binding = 0) buffer Block { uint result; };
        void main() { result = value; }";
    let shader = if saved.is_empty() { glsl("comp", source) } else { Shader::new(&[]) }.constant(0, value);
    let buffer = gpu.buffer(&[0u32]);
    let bindings = gpu.bindings(&[Binding::Storage(buffer)]);
    let binaries = calls::create(gpu, Source::Data(saved))?;
    let mut info = Creation::from_binaries(&binaries).binaries.unwrap();
    let mut flags = vk::PipelineCreateFlags2CreateInfoKHR::default().flags(CAPTURE);
    let pipeline = shader.with_compute_info(gpu, bindings, |create_info| {
        gpu.try_compute(create_info.push_next(&mut info).push_next(&mut flags), bindings)
    });
    calls::destroy(gpu, &binaries, None);
    let pipeline = pipeline?;
    gpu.run(|commands| {
        commands.bind(pipeline);
        commands.dispatch([1; 3]);
    });
    Ok((gpu.read(buffer)[0], calls::save(gpu, Source::Pipeline(pipeline.handle))?))
}

#[test]
fn a_compute_pipeline_has_one_binary() {
    let (_, saved) = compute(&device(), 42, &[]).unwrap();
    assert_eq!(saved.len(), 1);
    assert_eq!(compute(&device(), 42, &saved), Ok((42, saved)));
}

#[test]
fn binaries_of_another_pipeline_are_an_error_on_any_tier() {
    for tier in ["", "portable"] {
        let maker = device_with(&[("KILN_ISA", tier)], false);
        let (saved, kernel) = (Scene::new(&maker, 1).capture(), compute(&maker, 1, &[]).unwrap().1);
        let [vertex, fragment, kernel] = [&saved[0], &saved[1], &kernel[0]];
        let gpu = device();
        let scene = Scene::new(&gpu, 1);
        for offered in [&[vertex][..], &[fragment, vertex], &[vertex, kernel], &[vertex, fragment, fragment]] {
            assert_eq!(scene.restore_and_draw(&offered.iter().copied().cloned().collect::<Vec<_>>()), Err(FAILED));
        }
        for other in [
            Scene::new(&gpu, 2),
            scene.changed(|graphics| graphics.blends[0].color_write_mask = vk::ColorComponentFlags::R),
            scene.changed(|graphics| graphics.bindings = gpu.bindings(&[])),
            scene.changed(|graphics| graphics.fragment = None),
        ] {
            assert_eq!(other.restore_and_draw(&saved), Err(FAILED));
        }
        assert_eq!(compute(&gpu, 1, &saved[..1]), Err(FAILED));
        assert_eq!(scene.restore_and_draw(&saved), Ok(1));
    }
}

#[test]
fn data_is_compressed() {
    let gpu = device();
    let body = "color = color.wzyx * color + 1;".repeat(200);
    let source = format!("layout(location = 0) out vec4 color; void main() {{ color = gl_FragCoord; {body} }}");
    let shader = glsl("frag", &source);
    let saved = Scene::new(&gpu, 0).changed(|graphics| graphics.fragment = Some(shader.clone())).capture();
    let word = |offset: usize| bytemuck::pod_read_unaligned::<u32>(&saved[1].data[offset..][..4]) as usize;
    let [code, source] = [word(160), word(164)];
    assert!(code < word(168) && source < word(168 + code), "each section starts with its size when decompressed");
    assert!(source < size_of_val(&shader.spirv[..]));
    assert_eq!(calls::properties(&gpu).pipeline_binary_compressed_data, vk::TRUE);
}
