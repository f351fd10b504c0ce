//! `VK_EXT_device_generated_commands`.

use std::sync::Arc;

use ash::vk;

use super::memory::write_requirements;
use super::{Allocator, Handle, objects, slice};
use crate::command::{Bindable, CommandBuffer, DrawKind, ExecutionSet, SequenceLayout, Sequences, Token};
use crate::device::Product;
use crate::error::{Error, Result};
use crate::resource::{Span, requirements};
use crate::vk_ext::{self, GeneratedCommandsInfoEXT, IndirectCommandsLayoutEXT, IndirectExecutionSetEXT};

objects! {
    IndirectCommandsLayoutEXT => Arc<SequenceLayout>, destroy_indirect_commands_layout;
    IndirectExecutionSetEXT => Arc<ExecutionSet>, destroy_indirect_execution_set;
}

pub unsafe fn create_indirect_commands_layout(
    _: vk::Device,
    info: &vk_ext::IndirectCommandsLayoutCreateInfoEXT,
    allocator: Allocator,
    out: &mut IndirectCommandsLayoutEXT,
) -> Result {
    let tokens = slice(info.p_tokens, info.token_count).iter().map(|token| Ok((token.offset, read_token(token)?)));
    *out = allocator
        .create(Arc::new(SequenceLayout { tokens: tokens.collect::<Result<_>>()?, stride: info.indirect_stride }))?;
    Ok(())
}

unsafe fn read_token(token: &vk_ext::IndirectCommandsLayoutTokenEXT) -> Result<Token> {
    use vk_ext::*;
    let range = || (*token.data.p_push_constant).update_range;
    Ok(match token.ty {
        INDIRECT_COMMANDS_TOKEN_TYPE_EXECUTION_SET_EXT => match *token.data.p_execution_set {
            IndirectCommandsExecutionSetTokenEXT { ty: INDIRECT_EXECUTION_SET_INFO_TYPE_PIPELINES_EXT, .. } => {
                Token::Pipeline
            }
            IndirectCommandsExecutionSetTokenEXT { shader_stages, .. } => Token::Shaders(shader_stages),
        },
        INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_CONSTANT_EXT | INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_DATA_EXT => {
            Token::PushConstants { stages: range().stage_flags, offset: range().offset, bytes: range().size }
        }
        INDIRECT_COMMANDS_TOKEN_TYPE_SEQUENCE_INDEX_EXT | INDIRECT_COMMANDS_TOKEN_TYPE_PUSH_DATA_SEQUENCE_INDEX_EXT => {
            Token::SequenceIndex { stages: range().stage_flags, offset: range().offset }
        }
        INDIRECT_COMMANDS_TOKEN_TYPE_INDEX_BUFFER_EXT => Token::IndexBuffer {
            is_direct3d: (*token.data.p_index_buffer).mode == INDIRECT_COMMANDS_INPUT_MODE_DXGI_INDEX_BUFFER_EXT,
        },
        INDIRECT_COMMANDS_TOKEN_TYPE_VERTEX_BUFFER_EXT => {
            Token::VertexBuffer((*token.data.p_vertex_buffer).vertex_binding_unit)
        }
        INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_EXT => Token::Draw(DrawKind::Vertices),
        INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_INDEXED_EXT => Token::Draw(DrawKind::Indexed),
        INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_MESH_TASKS_EXT => Token::Draw(DrawKind::Meshes),
        INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_COUNT_EXT => Token::Draws(DrawKind::Vertices),
        INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_INDEXED_COUNT_EXT => Token::Draws(DrawKind::Indexed),
        INDIRECT_COMMANDS_TOKEN_TYPE_DRAW_MESH_TASKS_COUNT_EXT => Token::Draws(DrawKind::Meshes),
        INDIRECT_COMMANDS_TOKEN_TYPE_DISPATCH_EXT => Token::Dispatch,
        INDIRECT_COMMANDS_TOKEN_TYPE_TRACE_RAYS2_EXT => Token::Trace,
        other => {
            return Err(Error::new(
                vk::Result::ERROR_FEATURE_NOT_PRESENT,
                format_args!("Kiln lacks tokens of type {other}"),
            ));
        }
    })
}

unsafe fn set_pipeline(set: &ExecutionSet, index: u32, pipeline: vk::Pipeline) {
    if let Product::Pipeline(pipeline) = &pipeline.get().product {
        set.set(index, Bindable::Pipeline(pipeline.clone()));
    }
}

unsafe fn set_shader(set: &ExecutionSet, index: u32, shader: vk::ShaderEXT) {
    set.set(index, Bindable::Shader(shader.get().executable.clone()));
}

pub unsafe fn create_indirect_execution_set(
    _: vk::Device,
    info: &vk_ext::IndirectExecutionSetCreateInfoEXT,
    allocator: Allocator,
    out: &mut IndirectExecutionSetEXT,
) -> Result {
    let set = ExecutionSet::default();
    if info.ty == vk_ext::INDIRECT_EXECUTION_SET_INFO_TYPE_PIPELINES_EXT {
        set_pipeline(&set, 0, (*info.info.p_pipeline_info).initial_pipeline);
    } else {
        let shaders = slice((*info.info.p_shader_info).p_initial_shaders, (*info.info.p_shader_info).shader_count);
        (0..).zip(shaders).for_each(|(index, &shader)| set_shader(&set, index, shader));
    }
    *out = allocator.create(Arc::new(set))?;
    Ok(())
}

pub unsafe fn update_indirect_execution_set_pipeline(
    _: vk::Device,
    set: &Arc<ExecutionSet>,
    writes: &[vk_ext::WriteIndirectExecutionSetPipelineEXT],
) {
    writes.iter().for_each(|write| set_pipeline(set, write.index, write.pipeline));
}

pub unsafe fn update_indirect_execution_set_shader(
    _: vk::Device,
    set: &Arc<ExecutionSet>,
    writes: &[vk_ext::WriteIndirectExecutionSetShaderEXT],
) {
    writes.iter().for_each(|write| set_shader(set, write.index, write.shader));
}

pub unsafe fn get_generated_commands_memory_requirements(
    _: vk::Device,
    _: &vk_ext::GeneratedCommandsMemoryRequirementsInfoEXT,
    out: &mut vk::MemoryRequirements2,
) {
    write_requirements(requirements(0, false), out);
}

pub fn cmd_preprocess_generated_commands(_: vk::CommandBuffer, _: &GeneratedCommandsInfoEXT, _: vk::CommandBuffer) {}

pub unsafe fn cmd_execute_generated_commands(commands: &mut CommandBuffer, _: bool, info: &GeneratedCommandsInfoEXT) {
    let sequences = Sequences {
        layout: info.indirect_commands_layout.get().clone(),
        set: info.indirect_execution_set.get_optional().cloned(),
        stream: Span::at(info.indirect_address, info.indirect_address_size),
        max_count: info.max_sequence_count,
        count: (info.sequence_count_address != 0).then(|| Span::at(info.sequence_count_address, 4)),
        max_draw_count: info.max_draw_count,
    };
    sequences.record_later(commands);
}
