//! `VK_EXT_shader_object`. A shader is a pipeline of one stage, with all state dynamic, and its binary is that stage's.

use std::sync::Arc;

use ash::vk;

use super::fields::invalid;
use super::mappings::read_heap_layout;
use super::module::read_code_words;
use super::request::read_shader_parts;
use crate::api::{Allocator, Enumeration, Handle, objects, slice};
use crate::command::CommandBuffer;
use crate::device::{Device, Kind, PipelineRequest, Product, ShaderCode, ShaderRequest, StageRequest};
use crate::error::{Error, Result};
use crate::pipeline::{Binary, Executable, StageState, stored_layout};
use crate::resource::{PipelineLayout, ShaderLayout};
use crate::vk_ext;

pub struct ShaderObject {
    pub executable: Arc<Executable>,
    binary: Arc<Binary>,
}

objects! {
    vk::ShaderEXT => ShaderObject, destroy_shader;
}

/// `shaderBinaryUUID`. It never changes, since every release opens the binaries of the earlier ones.
pub(in crate::api) const BINARY_UUID: [u8; vk::UUID_SIZE] = *b"Kiln shader code";

pub unsafe fn create_shaders(
    device: &Device,
    infos: &[vk::ShaderCreateInfoEXT],
    allocator: Allocator,
    shaders: &mut [vk::ShaderEXT],
) -> Result {
    shaders.fill(vk::ShaderEXT::null());
    let requests = Vec::from_iter(infos.iter().map(|info| read_request(info)));
    let mut created = device.pipelines.create(&Vec::from_iter(requests.iter().flatten()), None).into_iter();
    for (request, place) in requests.into_iter().zip(shaders) {
        let created = request.and_then(|_| Ok(created.next().expect("each request has a result")?))?;
        let Product::Shader(executable) = created.product else { unreachable!("the request was for a shader") };
        *place = allocator.create(ShaderObject { executable, binary: created.stages[0].binary.clone() })?;
    }
    Ok(())
}

unsafe fn read_request(info: &vk::ShaderCreateInfoEXT) -> Result<PipelineRequest> {
    let state = StageState::alone(info.stage).ok_or_else(|| invalid("no shader object can have its stage"))?;
    let sets = slice(info.p_set_layouts, info.set_layout_count).iter().map(|set| set.get_optional().cloned());
    let layout = match info.flags.contains(vk_ext::SHADER_CREATE_DESCRIPTOR_HEAP_BIT_EXT) {
        true => read_heap_layout(info.p_next)?,
        false => PipelineLayout::new(sets.collect()).shader_layout(info.stage),
    };
    let bytes = slice(info.p_code.cast::<u8>(), info.code_size);
    let stage = if info.code_type == vk::ShaderCodeTypeEXT::BINARY {
        from_binary(bytes, state, layout)?
    } else {
        let code = ShaderCode::Module(read_code_words(bytes));
        let shader = read_shader_parts(code, info.p_name, info.p_specialization_info, info.p_next, layout);
        StageRequest { shader: Some(shader), state, from_library: None }
    };
    Ok(PipelineRequest {
        stages: vec![stage],
        kind: Kind::Shader,
        binaries: vec![],
        may_compile: true,
        is_library: false,
    })
}

/// The binary's code is used if it is from this build and tier, and otherwise its source.
fn from_binary(bytes: &[u8], state: StageState, layout: ShaderLayout) -> Result<StageRequest> {
    let refuse = |reason: &dyn std::fmt::Display| {
        Error::new(vk::Result::INCOMPATIBLE_SHADER_BINARY_EXT, format_args!("the shader binary is refused: {reason}"))
    };
    let binary = Binary::parse(bytes.to_vec()).map_err(|error| refuse(&error))?;
    let source = binary.source().map_err(|error| refuse(&error))?;
    let embedded = source.shader.filter(|_| binary.header().stage() == state.stage_flag());
    let embedded = embedded.ok_or_else(|| refuse(&"it has no shader of this stage"))?;
    // The mappings of a heap need not be given again.
    let layout = match layout.heaps {
        Some(_) => stored_layout(source.layout).map_err(|error| refuse(&error))?,
        None => layout,
    };
    let shader = ShaderRequest {
        code: ShaderCode::Module(embedded.module),
        entry_point: embedded.entry_point,
        constants: embedded.specialization,
        layout,
        required_subgroup_size: source.subgroup_size,
    };
    Ok(StageRequest { shader: Some(shader), state, from_library: Some(Arc::new(binary)) })
}

pub fn get_shader_binary_data(_: vk::Device, shader: &ShaderObject, out: Enumeration<u8, usize>) -> vk::Result {
    let bytes = shader.binary.bytes();
    if out.capacity().is_some_and(|capacity| capacity < bytes.len()) {
        out.set_count(0);
        return vk::Result::INCOMPLETE;
    }
    out.write(bytes.iter().copied())
}

pub unsafe fn cmd_bind_shaders(
    commands: &mut CommandBuffer,
    stages: &[vk::ShaderStageFlags],
    shaders: &[vk::ShaderEXT],
) {
    for (index, &stage) in stages.iter().enumerate() {
        let handle = shaders.get(index).copied().unwrap_or_default();
        let executable = handle.get_optional().map(|shader| &shader.executable);
        commands.bind_shader(stage, executable, || format!("{handle:?}").into());
    }
}
