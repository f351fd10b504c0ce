//! What all create infos share.

use std::ffi::{CStr, c_char, c_void};

use ash::vk;

use super::fields::invalid;
use super::held::HeldBinary;
use super::mappings::read_heap_layout;
use super::module::read_module;
use crate::api::{Handle, chain, slice};
use crate::device::{Kind, PipelineRequest, ShaderCode, ShaderRequest, StageRequest};
use crate::error::Result;
use crate::pipeline::{ModuleId, StageState};
use crate::resource::ShaderLayout;
use crate::vk_ext;

pub(super) type ShaderReader<'a> = &'a dyn Fn(&vk::PipelineShaderStageCreateInfo) -> Result<ShaderRequest>;

/// A `Vk*PipelineCreateInfo`.
pub(super) trait CreateInfo {
    fn head(&self) -> (*const c_void, vk::PipelineCreateFlags, vk::PipelineLayout);

    unsafe fn shaders(&self) -> &[vk::PipelineShaderStageCreateInfo<'_>];

    /// The stages that run, in their order, and what else the pipeline has. `shader` reads one of its own.
    unsafe fn stages(&self, shader: ShaderReader<'_>) -> Result<(Vec<StageRequest>, Kind)>;

    unsafe fn extension<T: vk::TaggedStructure>(&self) -> Option<&T> {
        chain::find(self.head().0)
    }

    unsafe fn flags(&self) -> vk::PipelineCreateFlags2KHR {
        let legacy = vk::PipelineCreateFlags2KHR::from_raw(self.head().1.as_raw().into());
        self.extension::<vk::PipelineCreateFlags2CreateInfoKHR>().map_or(legacy, |info| info.flags)
    }

    unsafe fn request(&self) -> Result<PipelineRequest> {
        let binaries = self.extension::<vk_ext::PipelineBinaryInfoKHR>();
        let binaries = binaries.map_or(&[][..], |info| slice(info.p_pipeline_binaries, info.binary_count));
        let binaries =
            binaries.iter().map(|binary| binary.get_optional().map(HeldBinary::share)).collect::<Option<Vec<_>>>();
        let binaries = binaries.ok_or_else(|| invalid("one of its binaries is a null handle"))?;

        let (stages, kind) = self.stages(&|info| {
            let layout = match self.flags().contains(vk_ext::PIPELINE_CREATE_2_DESCRIPTOR_HEAP_BIT_EXT) {
                true => read_heap_layout(info.p_next)?,
                false => {
                    self.head().2.get_optional().map(|layout| layout.shader_layout(info.stage)).unwrap_or_default()
                }
            };
            let code = if binaries.is_empty() { read_code(info)? } else { ShaderCode::InBinary };
            Ok(read_shader_parts(code, info.p_name, info.p_specialization_info, info.p_next, layout))
        })?;
        let may_compile = !self.flags().contains(vk::PipelineCreateFlags2KHR::FAIL_ON_PIPELINE_COMPILE_REQUIRED);
        let is_library = !matches!(kind, Kind::Compute) && self.flags().contains(vk::PipelineCreateFlags2KHR::LIBRARY);
        Ok(PipelineRequest { stages, kind, binaries, may_compile, is_library })
    }
}

impl CreateInfo for vk::ComputePipelineCreateInfo<'_> {
    fn head(&self) -> (*const c_void, vk::PipelineCreateFlags, vk::PipelineLayout) {
        (self.p_next, self.flags, self.layout)
    }

    unsafe fn shaders(&self) -> &[vk::PipelineShaderStageCreateInfo<'_>] {
        std::slice::from_ref(&self.stage)
    }

    unsafe fn stages(&self, shader: ShaderReader<'_>) -> Result<(Vec<StageRequest>, Kind)> {
        let shader = Some(shader(&self.stage)?);
        Ok((vec![StageRequest { shader, state: StageState::Compute, from_library: None }], Kind::Compute))
    }
}

/// Reads whichever create info a `VkPipelineCreateInfoKHR` carries.
pub(super) unsafe fn read_any(info: &vk_ext::PipelineCreateInfoKHR) -> Result<PipelineRequest> {
    let graphics = chain::find::<vk::GraphicsPipelineCreateInfo>(info.p_next).map(|info| info.request());
    let compute = || chain::find::<vk::ComputePipelineCreateInfo>(info.p_next).map(|info| info.request());
    let rays = || chain::find::<vk::RayTracingPipelineCreateInfoKHR>(info.p_next).map(|info| info.request());
    graphics.or_else(compute).or_else(rays).unwrap_or_else(|| Err(invalid("it is of no kind that Kiln has")))
}

/// From what a pipeline's stage and a shader object both have.
pub(super) unsafe fn read_shader_parts(
    code: ShaderCode,
    name: *const c_char,
    specialization: *const vk::SpecializationInfo,
    first: *const c_void,
    layout: ShaderLayout,
) -> ShaderRequest {
    ShaderRequest {
        code,
        entry_point: CStr::from_ptr(name).to_string_lossy().into_owned(),
        constants: specialization.as_ref().map(|info| read_constants(info)).unwrap_or_default(),
        layout,
        required_subgroup_size: chain::find::<vk::PipelineShaderStageRequiredSubgroupSizeCreateInfo>(first)
            .map(|info| info.required_subgroup_size),
    }
}

unsafe fn read_code(info: &vk::PipelineShaderStageCreateInfo) -> Result<ShaderCode> {
    if let Some(module) = info.module.get_optional() {
        return Ok(ShaderCode::Module(module.clone()));
    }
    if let Some(inline) = chain::find(info.p_next) {
        return Ok(ShaderCode::Module(read_module(inline)));
    }
    let identifier = chain::find::<vk::PipelineShaderStageModuleIdentifierCreateInfoEXT>(info.p_next);
    let identifier = identifier.ok_or_else(|| invalid("a stage has no module, identifier or binary"))?;
    Ok(ShaderCode::Identifier(ModuleId::from_bytes(slice(identifier.p_identifier, identifier.identifier_size))))
}

unsafe fn read_constants(info: &vk::SpecializationInfo) -> Vec<(u32, u64)> {
    let data = slice(info.p_data.cast::<u8>(), info.data_size);
    let constant = |entry: &vk::SpecializationMapEntry| {
        let mut bits = [0; 8];
        bits.get_mut(..entry.size)?.copy_from_slice(data.get(entry.offset as usize..)?.get(..entry.size)?);
        Some((entry.constant_id, u64::from_le_bytes(bits)))
    };
    slice(info.p_map_entries, info.map_entry_count).iter().filter_map(constant).collect()
}
