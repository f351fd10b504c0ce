//! Shader modules and `VK_EXT_shader_module_identifier`.

use ash::vk;

use crate::api::{Allocator, objects, slice};
use crate::error::Result;
use crate::pipeline::{ModuleId, ShaderModule};

objects! {
    vk::ShaderModule => ShaderModule, destroy_shader_module;
}

pub(super) unsafe fn read_module(info: &vk::ShaderModuleCreateInfo) -> ShaderModule {
    read_code_words(slice(info.p_code.cast::<u8>(), info.code_size))
}

/// Programs that embed SPIR-V as bytes often misalign it, and get away with that on other drivers.
pub(super) fn read_code_words(bytes: &[u8]) -> ShaderModule {
    match bytemuck::try_cast_slice(bytes) {
        Ok(words) => ShaderModule::new(words),
        Err(_) => ShaderModule::new(&bytes.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect::<Vec<_>>()),
    }
}

pub unsafe fn create_shader_module(
    _: vk::Device,
    info: &vk::ShaderModuleCreateInfo,
    allocator: Allocator,
    module: &mut vk::ShaderModule,
) -> Result {
    *module = allocator.create(read_module(info))?;
    Ok(())
}

pub fn get_shader_module_identifier(_: vk::Device, module: &ShaderModule, out: &mut vk::ShaderModuleIdentifierEXT) {
    out.identifier_size = size_of::<ModuleId>() as u32;
    out.identifier = bytemuck::cast(module.id);
}

pub unsafe fn get_shader_module_create_info_identifier(
    device: vk::Device,
    info: &vk::ShaderModuleCreateInfo,
    out: &mut vk::ShaderModuleIdentifierEXT,
) {
    get_shader_module_identifier(device, &read_module(info), out);
}
