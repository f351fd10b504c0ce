//! Recording and submitting commands.

use std::cell::Cell;
use std::ops::Range;

use ash::vk;
use bytemuck::Pod;

use super::{Attachment, Buffer, Gpu, Image, Pass, Pipeline};

const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;

/// A command buffer that is being recorded. Record what is missing here through `device` and `handle`.
pub struct Commands<'a> {
    pub device: &'a ash::Device,
    pub handle: vk::CommandBuffer,
    pub(super) layout: Cell<vk::PipelineLayout>,
}

/// A finished command buffer, which can be submitted many times.
#[derive(Clone, Copy)]
pub struct Recording(pub vk::CommandBuffer);

/// Records one command: `record!(commands.cmd_set_line_width(2.0))`.
#[macro_export]
macro_rules! record {
    ($commands:ident . $command:ident ( $($argument:expr),* $(,)? )) => {{
        #[allow(unsafe_code, clippy::macro_metavars_in_unsafe, reason = "the arguments are the caller's business")]
        // SAFETY: a `Commands` exists only while its buffer records, on one thread, and the `Gpu` outlives it.
        unsafe { $commands.device.$command($commands.handle, $($argument),*) }
    }};
}

impl Gpu {
    pub fn record(&self, body: impl FnOnce(&Commands)) -> Recording {
        let device = &self.device;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(self.command_pool).command_buffer_count(1);
        // SAFETY: the buffer is new, and its pool is used by this thread alone.
        unsafe {
            let handle = self.own(device.allocate_command_buffers(&info).expect("vkAllocateCommandBuffers")[0]);
            device.begin_command_buffer(handle, &Default::default()).expect("vkBeginCommandBuffer");
            body(&Commands { device, handle, layout: Cell::default() });
            device.end_command_buffer(handle).expect("vkEndCommandBuffer");
            Recording(handle)
        }
    }

    /// Submits `recording` and waits for it.
    pub fn submit(&self, recording: Recording) {
        let (device, buffers) = (&self.device, [recording.0]);
        // SAFETY: the queue is used by this thread alone, and the fence is not destroyed while it is pending.
        unsafe {
            let fence = device.create_fence(&Default::default(), None).expect("vkCreateFence");
            let submit = vk::SubmitInfo::default().command_buffers(&buffers);
            device.queue_submit(self.queue, &[submit], fence).expect("vkQueueSubmit");
            device.wait_for_fences(&[fence], true, u64::MAX).expect("vkWaitForFences");
            device.destroy_fence(fence, None);
        }
    }

    /// Records, submits and waits. Objects that `body` makes are destroyed afterwards.
    pub fn run(&self, body: impl FnOnce(&Commands)) {
        self.scope(|| self.submit(self.record(body)));
    }
}

impl Commands<'_> {
    /// Makes all that came before visible to all that follows, the host included.
    pub fn barrier(&self) {
        self.barrier_with(&[]);
    }

    fn barrier_with(&self, images: &[vk::ImageMemoryBarrier]) {
        let barrier = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
            .dst_access_mask(vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE);
        let all = vk::PipelineStageFlags::ALL_COMMANDS;
        record!(self.cmd_pipeline_barrier(
            all,
            all | vk::PipelineStageFlags::HOST,
            Default::default(),
            &[barrier],
            &[],
            images
        ));
    }

    pub(super) fn make_general(&self, image: &Image) {
        let access = vk::AccessFlags::MEMORY_READ | vk::AccessFlags::MEMORY_WRITE;
        let transition = vk::ImageMemoryBarrier::default().image(image.handle).subresource_range(image.range());
        self.barrier_with(&[transition.new_layout(GENERAL).dst_access_mask(access)]);
    }

    pub fn upload(&self, source: Buffer, image: &Image, part: vk::ImageSubresourceLayers) {
        record!(self.cmd_copy_buffer_to_image(source.handle, image.handle, GENERAL, &[whole(image, part)]));
        self.barrier();
    }

    pub fn download(&self, image: &Image, part: vk::ImageSubresourceLayers, target: Buffer) {
        record!(self.cmd_copy_image_to_buffer(image.handle, GENERAL, target.handle, &[whole(image, part)]));
        self.barrier();
    }

    /// Scales one whole level, given as an image and its number, to another.
    pub fn blit(&self, source: (&Image, u32), target: (&Image, u32), filter: vk::Filter) {
        let corners = |(image, level): (&Image, u32)| {
            let vk::Extent3D { width, height, depth } = image.extent(level);
            [vk::Offset3D::default(), vk::Offset3D { x: width as i32, y: height as i32, z: depth as i32 }]
        };
        let region = vk::ImageBlit {
            src_subresource: source.0.level(source.1),
            src_offsets: corners(source),
            dst_subresource: target.0.level(target.1),
            dst_offsets: corners(target),
        };
        record!(self.cmd_blit_image(source.0.handle, GENERAL, target.0.handle, GENERAL, &[region], filter));
        self.barrier();
    }

    /// Fills every level but the first from the one above it.
    pub fn filter_levels(&self, image: &Image) {
        for level in 1..image.info.mip_levels {
            self.blit((image, level - 1), (image, level), vk::Filter::LINEAR);
        }
    }

    pub fn bind(&self, pipeline: Pipeline) {
        let Pipeline { handle, bind_point, bindings } = pipeline;
        self.layout.set(bindings.layout);
        record!(self.cmd_bind_pipeline(bind_point, handle));
        record!(self.cmd_bind_descriptor_sets(bind_point, bindings.layout, 0, &[bindings.set], &[]));
    }

    /// Sets push constants for the bound pipeline.
    pub fn push(&self, constants: &impl Pod) {
        record!(self.cmd_push_constants(
            self.layout.get(),
            vk::ShaderStageFlags::ALL,
            0,
            bytemuck::bytes_of(constants)
        ));
    }

    pub fn dispatch(&self, [x, y, z]: [u32; 3]) {
        record!(self.cmd_dispatch(x, y, z));
        self.barrier();
    }

    /// Records `body` inside `pass`, with the viewport and the scissor on its area.
    pub fn render(&self, pass: &Pass, body: impl FnOnce()) {
        let colors: Vec<_> = pass.colors.iter().map(Attachment::info).collect();
        let [depth, stencil] = pass.depth_and_stencil().map(|it| it.map(|it| it.info()).unwrap_or_default());
        let mut info = vk::RenderingInfo::default()
            .render_area(pass.area)
            .layer_count(pass.layers)
            .view_mask(pass.view_mask)
            .color_attachments(&colors)
            .depth_attachment(&depth)
            .stencil_attachment(&stencil);
        let mut upsampling = vk::MultisampledRenderToSingleSampledInfoEXT::default()
            .multisampled_render_to_single_sampled_enable(true)
            .rasterization_samples(pass.samples);
        if pass.samples != vk::SampleCountFlags::TYPE_1
            && pass.colors.iter().any(|it| it.view.samples == vk::SampleCountFlags::TYPE_1)
        {
            info = info.push_next(&mut upsampling);
        }
        let vk::Rect2D { offset, extent } = pass.area;
        let [x, y, width, height] = [offset.x as f32, offset.y as f32, extent.width as f32, extent.height as f32];
        record!(self.cmd_begin_rendering(&info));
        record!(self.cmd_set_viewport(0, &[vk::Viewport { x, y, width, height, min_depth: 0.0, max_depth: 1.0 }]));
        record!(self.cmd_set_scissor(0, &[pass.area]));
        body();
        record!(self.cmd_end_rendering());
        self.barrier();
    }

    /// A pass of one triangle with no vertex buffer, which is how a shader covers a target.
    pub fn cover(&self, pass: &Pass, pipeline: Pipeline) {
        self.render(pass, || {
            self.bind(pipeline);
            self.draw(0..3, 0..1);
        });
    }

    pub fn vertex_buffers(&self, buffers: &[Buffer]) {
        for (buffer, binding) in buffers.iter().zip(0..) {
            record!(self.cmd_bind_vertex_buffers(binding, &[buffer.handle], &[0]));
        }
    }

    pub fn draw(&self, vertices: Range<u32>, instances: Range<u32>) {
        record!(self.cmd_draw(vertices.len() as u32, instances.len() as u32, vertices.start, instances.start));
    }

    /// Draws all of a buffer of 32-bit indices.
    pub fn draw_indexed(&self, indices: Buffer, instances: Range<u32>) {
        self.draw_part(indices, 0..indices.size as u32 / 4, instances);
    }

    pub fn draw_part(&self, indices: Buffer, part: Range<u32>, instances: Range<u32>) {
        record!(self.cmd_bind_index_buffer(indices.handle, 0, vk::IndexType::UINT32));
        record!(self.cmd_draw_indexed(part.len() as u32, instances.len() as u32, part.start, 0, instances.start));
    }
}

fn whole(image: &Image, part: vk::ImageSubresourceLayers) -> vk::BufferImageCopy {
    vk::BufferImageCopy::default().image_subresource(part).image_extent(image.extent(part.mip_level))
}
