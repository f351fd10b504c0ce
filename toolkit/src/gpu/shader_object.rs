//! Drawing with shader objects, on a device with `VK_EXT_shader_object`.

use ash::ext::shader_object::Device;
use ash::prelude::VkResult;
use ash::vk::{self, ShaderStageFlags as Stage};

use super::bindings::PUSH_CONSTANTS;
use super::{Bindings, Commands, Gpu, Graphics, Shader};

impl Gpu {
    pub fn shader_objects(&self) -> Device {
        Device::new(&self.instance, &self.device)
    }

    /// The vertex and the fragment shader of `graphics`.
    pub fn shader_pair(&self, graphics: &Graphics) -> [vk::ShaderEXT; 2] {
        let fragment = graphics.fragment.as_ref().expect("a fragment shader");
        [(Stage::VERTEX, &graphics.vertex), (Stage::FRAGMENT, fragment)].map(|(stage, shader)| {
            self.shader_object(stage, shader, graphics.bindings, None).expect("vkCreateShadersEXT")
        })
    }

    /// From the `binary` if there is one, and otherwise from the shader's SPIR-V.
    pub fn shader_object(
        &self,
        stage: Stage,
        shader: &Shader,
        bindings: Bindings,
        binary: Option<&[u8]>,
    ) -> VkResult<vk::ShaderEXT> {
        let (sets, push, specialization) = ([bindings.set_layout], [PUSH_CONSTANTS], shader.specialization());
        let info = vk::ShaderCreateInfoEXT::default()
            .stage(stage)
            .next_stage(if stage == Stage::VERTEX { Stage::FRAGMENT } else { Stage::empty() })
            .code_type(binary.map_or(vk::ShaderCodeTypeEXT::SPIRV, |_| vk::ShaderCodeTypeEXT::BINARY))
            .code(binary.unwrap_or(bytemuck::cast_slice(&shader.spirv)))
            .name(shader.entry)
            .set_layouts(&sets)
            .push_constant_ranges(&push)
            .specialization_info(&specialization);
        // SAFETY: all that the info points to outlives the call.
        let made = unsafe { self.shader_objects().create_shaders(&[info], None) };
        Ok(self.own(made.map_err(|(_, error)| error)?[0]))
    }

    /// Binds a vertex and a fragment shader, and sets the state of `graphics` but for stencil, bias and bounds, which are off.
    pub fn bind_pair(
        &self,
        commands: &Commands,
        pair: [vk::ShaderEXT; 2],
        graphics: &Graphics,
        viewport: vk::Viewport,
    ) {
        let (device, handle) = (self.shader_objects(), commands.handle);
        let Graphics { bindings, raster, depth_stencil, .. } = *graphics;
        let buffers = Vec::from_iter(graphics.vertex_buffers.iter().map(|buffer| {
            let described = vk::VertexInputBindingDescription2EXT::default().binding(buffer.binding).divisor(1);
            described.stride(buffer.stride).input_rate(buffer.input_rate)
        }));
        let attributes = Vec::from_iter(graphics.attributes.iter().map(|attribute| {
            let described = vk::VertexInputAttributeDescription2EXT::default().location(attribute.location);
            described.binding(attribute.binding).format(attribute.format).offset(attribute.offset)
        }));
        commands.layout.set(bindings.layout);
        // SAFETY: the buffer is being recorded, and the shaders and the set are of this device.
        unsafe {
            let unused = [Stage::TESSELLATION_CONTROL, Stage::TESSELLATION_EVALUATION, Stage::GEOMETRY];
            device.cmd_bind_shaders(handle, &unused, &[vk::ShaderEXT::null(); 3]);
            device.cmd_bind_shaders(handle, &[Stage::VERTEX, Stage::FRAGMENT], &pair);
            let bind_point = vk::PipelineBindPoint::GRAPHICS;
            self.device.cmd_bind_descriptor_sets(handle, bind_point, bindings.layout, 0, &[bindings.set], &[]);
            device.cmd_set_vertex_input(handle, &buffers, &attributes);
            device.cmd_set_primitive_topology(handle, graphics.assembly.topology);
            device.cmd_set_primitive_restart_enable(handle, false);
            device.cmd_set_viewport_with_count(handle, &[viewport]);
            device.cmd_set_scissor_with_count(handle, &[graphics.pass.area]);
            device.cmd_set_rasterizer_discard_enable(handle, raster.rasterizer_discard_enable != 0);
            device.cmd_set_polygon_mode(handle, raster.polygon_mode);
            device.cmd_set_cull_mode(handle, raster.cull_mode);
            device.cmd_set_front_face(handle, raster.front_face);
            device.cmd_set_rasterization_samples(handle, graphics.pass.samples);
            device.cmd_set_sample_mask(handle, graphics.pass.samples, &[graphics.sample_mask]);
            device.cmd_set_alpha_to_coverage_enable(handle, false);
            device.cmd_set_alpha_to_one_enable(handle, false);
            device.cmd_set_depth_test_enable(handle, depth_stencil.depth_test_enable != 0);
            device.cmd_set_depth_write_enable(handle, depth_stencil.depth_write_enable != 0);
            device.cmd_set_depth_compare_op(handle, depth_stencil.depth_compare_op);
            device.cmd_set_depth_clamp_enable(handle, false);
            device.cmd_set_depth_bias_enable(handle, false);
            device.cmd_set_depth_bounds_test_enable(handle, false);
            device.cmd_set_stencil_test_enable(handle, false);
            device.cmd_set_logic_op_enable(handle, false);
            for (blend, attachment) in graphics.blends.iter().zip(0..) {
                device.cmd_set_color_write_mask(handle, attachment, &[blend.color_write_mask]);
                device.cmd_set_color_blend_enable(handle, attachment, &[blend.blend_enable]);
                device.cmd_set_color_blend_equation(handle, attachment, &[equation(blend)]);
            }
        }
    }
}

fn equation(blend: &vk::PipelineColorBlendAttachmentState) -> vk::ColorBlendEquationEXT {
    vk::ColorBlendEquationEXT {
        src_color_blend_factor: blend.src_color_blend_factor,
        dst_color_blend_factor: blend.dst_color_blend_factor,
        color_blend_op: blend.color_blend_op,
        src_alpha_blend_factor: blend.src_alpha_blend_factor,
        dst_alpha_blend_factor: blend.dst_alpha_blend_factor,
        alpha_blend_op: blend.alpha_blend_op,
    }
}
