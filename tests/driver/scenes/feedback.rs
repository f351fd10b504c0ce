//! Transform feedback, and the queries that count primitives and invocations.

use ash::vk::{self, BufferUsageFlags as Usage, PrimitiveTopology as Topology};

use super::canvas::*;
use super::{geometry, tessellation};
use crate::gpu::{Buffer, Commands, Gpu};
use crate::record;
use crate::support::{extensions, on_every_tier, on_every_tier_with};

fn feedback_buffer(gpu: &Gpu, words: usize) -> Buffer {
    let buffer = gpu.empty_buffer_for(
        4 * words,
        Usage::TRANSFORM_FEEDBACK_BUFFER_EXT | Usage::TRANSFORM_FEEDBACK_COUNTER_BUFFER_EXT,
    );
    gpu.run(|commands| record!(commands.cmd_fill_buffer(buffer.handle, 0, vk::WHOLE_SIZE, 0)));
    buffer
}

fn functions(gpu: &Gpu) -> ash::ext::transform_feedback::DeviceFn {
    ash::ext::transform_feedback::Device::new(&gpu.instance, &gpu.device).fp().clone()
}

/// Goes on from where `counter` says, and leaves its progress there.
fn capturing(gpu: &Gpu, commands: &Commands, buffers: &[Buffer], counter: Buffer, body: impl FnOnce()) {
    let (functions, handles) = (functions(gpu), Vec::from_iter(buffers.iter().map(|buffer| buffer.handle)));
    let (count, offsets) = (buffers.len() as u32, [0; 4].as_ptr());
    unsafe {
        (functions.cmd_bind_transform_feedback_buffers_ext)(
            commands.handle,
            0,
            count,
            handles.as_ptr(),
            offsets,
            std::ptr::null(),
        );
        (functions.cmd_begin_transform_feedback_ext)(commands.handle, 0, 1, &counter.handle, offsets);
        body();
        (functions.cmd_end_transform_feedback_ext)(commands.handle, 0, 1, &counter.handle, offsets);
    }
}

fn query_pool(gpu: &Gpu, kind: vk::QueryType, statistics: u32) -> vk::QueryPool {
    let statistics = vk::QueryPipelineStatisticFlags::from_raw(statistics);
    let info = vk::QueryPoolCreateInfo::default().query_type(kind).query_count(1).pipeline_statistics(statistics);
    let pool = gpu.own(unsafe { gpu.device.create_query_pool(&info, None) }.unwrap());
    unsafe { gpu.device.reset_query_pool(pool, 0, 1) };
    pool
}

fn counting(commands: &Commands, pool: vk::QueryPool, body: impl FnOnce()) {
    record!(commands.cmd_begin_query(pool, 0, Default::default()));
    body();
    record!(commands.cmd_end_query(pool, 0));
}

fn results<const N: usize>(gpu: &Gpu, pool: vk::QueryPool) -> [u32; N] {
    let mut results = [[0; N]];
    unsafe { gpu.device.get_query_pool_results(pool, 0, &mut results, vk::QueryResultFlags::WAIT) }.unwrap();
    results[0]
}

fn options() -> crate::gpu::Options<'static> {
    extensions(&[vk::EXT_TRANSFORM_FEEDBACK_NAME, vk::EXT_PRIMITIVES_GENERATED_QUERY_NAME])
}

#[test]
fn whole_primitives_are_captured_in_order_until_the_buffer_is_full() {
    const FITTING: usize = 4000;
    let words = on_every_tier_with(options, |gpu| {
        let output = "layout(location = 3, xfb_buffer = 0, xfb_stride = 8, xfb_offset = 4) out uint index;";
        let canvas = Canvas::new(gpu).topology(Topology::TRIANGLE_STRIP).vertex(output, "index = gl_VertexIndex;");
        let (buffer, counter) = (feedback_buffer(gpu, 6 * FITTING + 4), feedback_buffer(gpu, 1));
        let pool = query_pool(gpu, vk::QueryType::TRANSFORM_FEEDBACK_STREAM_EXT, 0);
        let vertices = [at(0.0, 0.0); 3002];
        canvas.render(&vertices, |commands| {
            capturing(gpu, commands, &[buffer], counter, || commands.draw(0..3002, 0..1))
        });
        canvas.render(&vertices, |commands| {
            counting(commands, pool, || capturing(gpu, commands, &[buffer], counter, || commands.draw(0..3002, 0..1)));
        });
        assert_eq!((results(gpu, pool), gpu.read::<u32>(counter)), ([1000, 3000], vec![24 * FITTING as u32]));
        gpu.read::<u32>(buffer)
    });
    let triangles = (0..3000).chain(0..1000).flat_map(|i| [i, i + 1 + i % 2, i + 2 - i % 2]);
    assert!(words.into_iter().eq(triangles.flat_map(|index| [0, index]).chain([0; 4])));
}

#[test]
fn each_stream_goes_to_its_own_buffer_and_a_counter_drives_a_draw() {
    let source = format!(
        "layout(points) in; layout(points, max_vertices = 3) out; {PAINT}
        layout(location = 3, stream = 0, xfb_buffer = 0, xfb_offset = 0) out uint first;
        layout(location = 4, stream = 2, xfb_buffer = 1, xfb_offset = 0) out uint second;
        void main() {{
            for (int i = 0; i < 2; i++) {{ second = 10 * gl_PrimitiveIDIn + i; EmitStreamVertex(2); }}
            gl_Position = gl_in[0].gl_Position; gl_PointSize = 1; paint(vec4(1)); first = gl_PrimitiveIDIn + 1;
            if (gl_PrimitiveIDIn != 1) EmitStreamVertex(0);
        }}"
    );
    let points = [0.5, 1.5, 2.5].map(|x| at(x, 0.5));
    let pixels = on_every_tier_with(options, |gpu| {
        let ([first, second], counter) = ([3, 6].map(|words| feedback_buffer(gpu, words)), feedback_buffer(gpu, 1));
        let pool = query_pool(gpu, vk::QueryType::PRIMITIVES_GENERATED_EXT, 0);
        Canvas::new(gpu).topology(Topology::POINT_LIST).geometry(&source).render(&points, |commands| {
            counting(commands, pool, || {
                capturing(gpu, commands, &[first, second], counter, || commands.draw(0..3, 0..1))
            });
        });
        assert_eq!([first, second].map(|buffer| gpu.read::<u32>(buffer)), [vec![1, 3, 0], vec![0, 1, 10, 11, 20, 21]]);
        assert_eq!(results(gpu, pool), [2]);
        let draw = functions(gpu).cmd_draw_indirect_byte_count_ext;
        let canvas = Canvas::new(gpu).topology(Topology::POINT_LIST);
        canvas.render(&points, |commands| unsafe { draw(commands.handle, 1, 0, counter.handle, 0, 0, 4) }).colors()
    });
    expect(&pixels, |x, y| white_if(x < 2.0 && y < 1.0));
}

#[test]
fn statistics_count_the_work_of_each_stage() {
    let counts = on_every_tier(|gpu| {
        let pools = [(); 2].map(|()| query_pool(gpu, vk::QueryType::PIPELINE_STATISTICS, 0x3ff));
        let canvas = Canvas::new(gpu).topology(Topology::POINT_LIST).geometry(&geometry::squares());
        let points = [at(0.0, 0.0).value([3.0; 4]), at(-90.0, 0.0).value([1.0; 4])];
        canvas.render(&points, |commands| counting(commands, pools[0], || commands.draw(0..2, 0..1)));
        let canvas = tessellation::quad(gpu, "cw", "2, 2, 2, 2, 2, 2");
        canvas.render(&tessellation::corners(), |commands| counting(commands, pools[1], || commands.draw(0..2, 0..1)));
        pools.map(|pool| results::<10>(gpu, pool)).to_vec()
    });
    assert_eq!(counts, [[2, 2, 2, 4, 16, 16, 12, 6 * 16, 0, 0], [2, 1, 2, 0, 0, 8, 8, 128 * 64, 1, 9]]);
}

#[test]
fn without_a_geometry_shader_only_stream_zero_has_anything_to_draw() {
    for stream in [0, 1] {
        let choice = vk::PipelineRasterizationStateStreamCreateInfoEXT::default().rasterization_stream(stream);
        let pixels = on_every_tier_with(
            || extensions(&[vk::EXT_TRANSFORM_FEEDBACK_NAME]),
            |gpu| {
                let mut canvas = Canvas::new(gpu);
                canvas.state.raster.p_next = (&raw const choice).cast();
                canvas.draw(&sheet(at)).colors()
            },
        );
        expect(&pixels, |_, _| white_if(stream == 0));
    }
}
