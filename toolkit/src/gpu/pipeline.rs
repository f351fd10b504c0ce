//! Shaders and pipelines.

use std::ffi::CStr;

use ash::prelude::VkResult;
use ash::vk;

use super::{Bindings, Gpu, Pass};

#[derive(Clone, Debug)]
pub struct Shader {
    /// Empty for a null module, as a pipeline made from binaries may have.
    pub spirv: Vec<u32>,
    pub entry: &'static CStr,
    pub constants: Vec<vk::SpecializationMapEntry>,
    pub constant_data: Vec<u8>,
}

impl Shader {
    pub fn new(spirv: &[u8]) -> Self {
        let spirv = spirv.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect();
        Self { spirv, entry: c"main", constants: Vec::new(), constant_data: Vec::new() }
    }

    /// Sets a specialization constant. A Boolean one takes a `u32`.
    pub fn constant(mut self, constant_id: u32, value: impl bytemuck::Pod) -> Self {
        let offset = self.constant_data.len() as u32;
        self.constants.push(vk::SpecializationMapEntry { constant_id, offset, size: size_of_val(&value) });
        self.constant_data.extend(bytemuck::bytes_of(&value));
        self
    }

    pub(super) fn specialization(&self) -> vk::SpecializationInfo<'_> {
        vk::SpecializationInfo::default().map_entries(&self.constants).data(&self.constant_data)
    }

    pub(super) fn stage<'a>(
        &self,
        gpu: &Gpu,
        stage: vk::ShaderStageFlags,
        specialization: &'a vk::SpecializationInfo,
    ) -> vk::PipelineShaderStageCreateInfo<'a> {
        let module = if self.spirv.is_empty() { vk::ShaderModule::null() } else { gpu.shader_module(&self.spirv) };
        let info = vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module);
        info.name(self.entry).specialization_info(specialization)
    }

    /// The create info of a compute pipeline, for callers that change it or make the call themselves.
    pub fn with_compute_info<T>(
        &self,
        gpu: &Gpu,
        bindings: Bindings,
        body: impl FnOnce(vk::ComputePipelineCreateInfo) -> T,
    ) -> T {
        let specialization = self.specialization();
        let stage = self.stage(gpu, vk::ShaderStageFlags::COMPUTE, &specialization);
        body(vk::ComputePipelineCreateInfo::default().stage(stage).layout(bindings.layout))
    }
}

/// A pipeline, with the set that is bound along with it.
#[derive(Clone, Copy, Debug)]
pub struct Pipeline {
    pub handle: vk::Pipeline,
    pub bind_point: vk::PipelineBindPoint,
    pub bindings: Bindings,
}

/// The description of a graphics pipeline. It starts as filled triangles with no culling, tests or blending, and
/// with a dynamic viewport and scissor.
#[derive(Clone)]
pub struct Graphics {
    pub vertex: Shader,
    /// The stage of `vertex`, which may also be a mesh shader.
    pub first_stage: vk::ShaderStageFlags,
    /// Tessellation, geometry and task shaders.
    pub between: Vec<(vk::ShaderStageFlags, Shader)>,
    pub patch_vertices: u32,
    pub fragment: Option<Shader>,
    pub bindings: Bindings,
    pub pass: Pass,
    pub vertex_buffers: Vec<vk::VertexInputBindingDescription>,
    pub attributes: Vec<vk::VertexInputAttributeDescription>,
    pub assembly: vk::PipelineInputAssemblyStateCreateInfo<'static>,
    pub raster: vk::PipelineRasterizationStateCreateInfo<'static>,
    pub multisample: vk::PipelineMultisampleStateCreateInfo<'static>,
    pub sample_mask: u32,
    pub depth_stencil: vk::PipelineDepthStencilStateCreateInfo<'static>,
    pub blends: Vec<vk::PipelineColorBlendAttachmentState>,
    pub blend_constants: [f32; 4],
    pub logic_op: Option<vk::LogicOp>,
    pub dynamic: Vec<vk::DynamicState>,
}

impl Graphics {
    pub fn new(vertex: &Shader, fragment: &Shader, bindings: Bindings, pass: &Pass) -> Self {
        let opaque = vk::PipelineColorBlendAttachmentState::default().color_write_mask(vk::ColorComponentFlags::RGBA);
        Self {
            vertex: vertex.clone(),
            first_stage: vk::ShaderStageFlags::VERTEX,
            between: Vec::new(),
            patch_vertices: 3,
            fragment: Some(fragment.clone()),
            bindings,
            pass: pass.clone(),
            vertex_buffers: Vec::new(),
            attributes: Vec::new(),
            assembly: vk::PipelineInputAssemblyStateCreateInfo::default()
                .topology(vk::PrimitiveTopology::TRIANGLE_LIST),
            raster: vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0),
            multisample: vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(pass.samples),
            sample_mask: !0,
            depth_stencil: vk::PipelineDepthStencilStateCreateInfo::default().max_depth_bounds(1.0),
            blends: vec![opaque; pass.colors.len()],
            blend_constants: [0.0; 4],
            logic_op: None,
            dynamic: vec![vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR],
        }
    }

    /// Adds the next vertex buffer, with attributes (a format and an offset each) at the next locations.
    pub fn vertex_buffer(
        mut self,
        input_rate: vk::VertexInputRate,
        stride: u32,
        attributes: &[(vk::Format, u32)],
    ) -> Self {
        let binding = self.vertex_buffers.len() as u32;
        self.vertex_buffers.push(vk::VertexInputBindingDescription { binding, stride, input_rate });
        for &(format, offset) in attributes {
            let location = self.attributes.len() as u32;
            self.attributes.push(vk::VertexInputAttributeDescription { location, binding, format, offset });
        }
        self
    }

    /// Adds a vertex buffer of packed float vectors with these numbers of components.
    pub fn float_vertices(self, components: &[u32]) -> Self {
        use vk::Format as F;
        let formats = [F::R32_SFLOAT, F::R32G32_SFLOAT, F::R32G32B32_SFLOAT, F::R32G32B32A32_SFLOAT];
        let (mut attributes, mut stride) = (Vec::new(), 0);
        for &count in components {
            attributes.push((formats[count as usize - 1], stride));
            stride += 4 * count;
        }
        self.vertex_buffer(vk::VertexInputRate::VERTEX, stride, &attributes)
    }

    /// Tests and writes depth.
    pub fn depth(mut self, compare: vk::CompareOp) -> Self {
        self.depth_stencil =
            self.depth_stencil.depth_test_enable(true).depth_write_enable(true).depth_compare_op(compare);
        self
    }

    /// Blends all components of all attachments by one equation.
    pub fn blend(mut self, source: vk::BlendFactor, op: vk::BlendOp, destination: vk::BlendFactor) -> Self {
        for blend in &mut self.blends {
            blend.blend_enable = vk::TRUE;
            (blend.src_color_blend_factor, blend.color_blend_op, blend.dst_color_blend_factor) =
                (source, op, destination);
            (blend.src_alpha_blend_factor, blend.alpha_blend_op, blend.dst_alpha_blend_factor) =
                (source, op, destination);
        }
        self
    }

    /// The create info, for callers that change it or make the call themselves.
    pub fn with_info<T>(&self, gpu: &Gpu, body: impl FnOnce(vk::GraphicsPipelineCreateInfo) -> T) -> T {
        let mut shaders = vec![(self.first_stage, &self.vertex)];
        shaders.extend(self.between.iter().map(|(stage, shader)| (*stage, shader)));
        shaders.extend(self.fragment.iter().map(|shader| (vk::ShaderStageFlags::FRAGMENT, shader)));
        let specializations: Vec<_> = shaders.iter().map(|(_, shader)| shader.specialization()).collect();
        let stages =
            shaders.iter().zip(&specializations).map(|((stage, shader), info)| shader.stage(gpu, *stage, info));
        let stages: Vec<_> = stages.collect();
        let tessellation = vk::PipelineTessellationStateCreateInfo::default().patch_control_points(self.patch_vertices);
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(&self.vertex_buffers)
            .vertex_attribute_descriptions(&self.attributes);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let multisample =
            vk::PipelineMultisampleStateCreateInfo { p_sample_mask: &self.sample_mask, ..self.multisample };
        let blend = vk::PipelineColorBlendStateCreateInfo::default()
            .attachments(&self.blends)
            .blend_constants(self.blend_constants)
            .logic_op_enable(self.logic_op.is_some())
            .logic_op(self.logic_op.unwrap_or_default());
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&self.dynamic);
        let colors: Vec<_> = self.pass.colors.iter().map(|color| color.view.format).collect();
        let [depth, stencil] = self.pass.depth_and_stencil().map(|it| it.map(|it| it.view.format).unwrap_or_default());
        let mut rendering = vk::PipelineRenderingCreateInfo::default()
            .view_mask(self.pass.view_mask)
            .color_attachment_formats(&colors)
            .depth_attachment_format(depth)
            .stencil_attachment_format(stencil);
        body(
            vk::GraphicsPipelineCreateInfo::default()
                .stages(&stages)
                .vertex_input_state(&input)
                .input_assembly_state(&self.assembly)
                .tessellation_state(&tessellation)
                .viewport_state(&viewport)
                .rasterization_state(&self.raster)
                .multisample_state(&multisample)
                .depth_stencil_state(&self.depth_stencil)
                .color_blend_state(&blend)
                .dynamic_state(&dynamic)
                .layout(self.bindings.layout)
                .push_next(&mut rendering),
        )
    }
}

impl Gpu {
    pub fn shader_module(&self, spirv: &[u32]) -> vk::ShaderModule {
        let info = vk::ShaderModuleCreateInfo::default().code(spirv);
        // SAFETY: the code outlives the call.
        self.own(unsafe { self.device.create_shader_module(&info, None) }.expect("vkCreateShaderModule"))
    }

    pub fn compute(&self, shader: &Shader, bindings: Bindings) -> Pipeline {
        let made = shader.with_compute_info(self, bindings, |info| self.try_compute(info, bindings));
        made.expect("vkCreateComputePipelines")
    }

    pub fn graphics(&self, graphics: &Graphics) -> Pipeline {
        graphics.with_info(self, |info| self.try_graphics(info, graphics.bindings)).expect("vkCreateGraphicsPipelines")
    }

    pub fn try_compute(&self, info: vk::ComputePipelineCreateInfo, bindings: Bindings) -> VkResult<Pipeline> {
        // SAFETY: the lifetime of `info` covers all that it points to.
        let made = unsafe { self.device.create_compute_pipelines(vk::PipelineCache::null(), &[info], None) };
        let handle = self.own(made.map_err(|(_, error)| error)?[0]);
        Ok(Pipeline { handle, bind_point: vk::PipelineBindPoint::COMPUTE, bindings })
    }

    pub fn try_graphics(&self, info: vk::GraphicsPipelineCreateInfo, bindings: Bindings) -> VkResult<Pipeline> {
        // SAFETY: the lifetime of `info` covers all that it points to.
        let made = unsafe { self.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
        let handle = self.own(made.map_err(|(_, error)| error)?[0]);
        Ok(Pipeline { handle, bind_point: vk::PipelineBindPoint::GRAPHICS, bindings })
    }
}
