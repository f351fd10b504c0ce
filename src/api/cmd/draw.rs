//! Draws and dispatches.

use ash::vk;

use crate::api::Handle;
use crate::command::{Command, CommandBuffer, DrawCall, DrawKind, IndirectDraw};
use crate::resource::{Buffer, Span};

pub fn cmd_draw(commands: &mut CommandBuffer, count: u32, instance_count: u32, first: u32, first_instance: u32) {
    let call = DrawCall { count, instance_count, first, first_instance, ..DrawCall::default() };
    commands.push_draw(Command::Draw(call));
}

pub fn cmd_draw_indexed(
    commands: &mut CommandBuffer,
    count: u32,
    instance_count: u32,
    first: u32,
    vertex_offset: i32,
    first_instance: u32,
) {
    let call =
        DrawCall { is_indexed: true, count, instance_count, first, vertex_offset, first_instance, draw_index: 0 };
    commands.push_draw(Command::Draw(call));
}

/// Each item with its index. They lie `stride` bytes apart.
unsafe fn strided<T>((first, count): (*const T, u32), stride: u32) -> impl Iterator<Item = (u32, T)> {
    (0..count).map(move |index| (index, first.byte_add(index as usize * stride as usize).read()))
}

pub unsafe fn cmd_draw_multi(
    commands: &mut CommandBuffer,
    draws: (*const vk::MultiDrawInfoEXT, u32),
    instance_count: u32,
    first_instance: u32,
    stride: u32,
) {
    for (draw_index, vk::MultiDrawInfoEXT { first_vertex: first, vertex_count: count }) in strided(draws, stride) {
        let call = DrawCall { count, instance_count, first, first_instance, draw_index, ..DrawCall::default() };
        commands.push_draw(Command::Draw(call));
    }
}

pub unsafe fn cmd_draw_multi_indexed(
    commands: &mut CommandBuffer,
    draws: (*const vk::MultiDrawIndexedInfoEXT, u32),
    instance_count: u32,
    first_instance: u32,
    stride: u32,
    common_offset: Option<&i32>,
) {
    for (draw_index, draw) in strided(draws, stride) {
        let (count, first, vertex_offset) =
            (draw.index_count, draw.first_index, *common_offset.unwrap_or(&draw.vertex_offset));
        let call =
            DrawCall { is_indexed: true, count, instance_count, first, vertex_offset, first_instance, draw_index };
        commands.push_draw(Command::Draw(call));
    }
}

fn rest(buffer: &Buffer, offset: u64) -> Span {
    buffer.span(offset, vk::WHOLE_SIZE)
}

macro_rules! indirect_draws {
    ($plain:ident, $counted:ident, $kind:ident) => {
        pub fn $plain(commands: &mut CommandBuffer, buffer: &Buffer, offset: u64, max_count: u32, stride: u32) {
            let parameters = rest(buffer, offset);
            let draw = IndirectDraw { kind: DrawKind::$kind, parameters, stride, max_count, count: None };
            commands.push_draw(Command::DrawIndirect(Box::new(draw)));
        }

        pub fn $counted(
            commands: &mut CommandBuffer,
            buffer: &Buffer,
            offset: u64,
            count_buffer: &Buffer,
            count_offset: u64,
            max_count: u32,
            stride: u32,
        ) {
            let (parameters, count) = (rest(buffer, offset), Some(rest(count_buffer, count_offset)));
            let draw = IndirectDraw { kind: DrawKind::$kind, parameters, stride, max_count, count };
            commands.push_draw(Command::DrawIndirect(Box::new(draw)));
        }
    };
}

indirect_draws!(cmd_draw_indirect, cmd_draw_indirect_count, Vertices);
indirect_draws!(cmd_draw_indexed_indirect, cmd_draw_indexed_indirect_count, Indexed);
indirect_draws!(cmd_draw_mesh_tasks_indirect, cmd_draw_mesh_tasks_indirect_count, Meshes);

pub fn cmd_draw_mesh_tasks(commands: &mut CommandBuffer, x: u32, y: u32, z: u32) {
    commands.push_draw(Command::DrawMeshes([x, y, z]));
}

pub fn cmd_dispatch(commands: &mut CommandBuffer, x: u32, y: u32, z: u32) {
    cmd_dispatch_base(commands, 0, 0, 0, x, y, z);
}

pub fn cmd_dispatch_base(commands: &mut CommandBuffer, base_x: u32, base_y: u32, base_z: u32, x: u32, y: u32, z: u32) {
    commands.push(Command::Dispatch { base: [base_x, base_y, base_z], count: [x, y, z] });
}

pub fn cmd_dispatch_indirect(commands: &mut CommandBuffer, buffer: &Buffer, offset: u64) {
    commands.push(Command::DispatchIndirect(rest(buffer, offset)));
}

pub unsafe fn cmd_begin_conditional_rendering(
    commands: &mut CommandBuffer,
    info: &vk::ConditionalRenderingBeginInfoEXT,
) {
    let inverted = info.flags.contains(vk::ConditionalRenderingFlagsEXT::INVERTED);
    commands.push(Command::BeginCondition { word: rest(info.buffer.get(), info.offset), inverted });
}

pub fn cmd_end_conditional_rendering(commands: &mut CommandBuffer) {
    commands.push(Command::EndCondition);
}
