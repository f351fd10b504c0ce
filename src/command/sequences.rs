//! Commands that the device generates. The queue reads them from memory, records them as the application could have, with
//! the state that was bound at the time, and runs that recording. So there is nothing to prepare.
#![allow(unsafe_code)]

use std::sync::Arc;

use ash::vk;
use parking_lot::Mutex;

use super::memory::{read_bytes, read_words};
use super::{BindPoint, Command, CommandBuffer, DrawCall, DrawKind, IndirectDraw, TraceCall};
use crate::pipeline::{Executable, Pipeline};
use crate::resource::{MAX_PUSH_CONSTANT_BYTES, Span};

/// One command of each sequence.
#[derive(Clone, Copy)]
pub enum Token {
    /// An index into the execution set for a pipeline, or one for each of these stages.
    Pipeline,
    Shaders(vk::ShaderStageFlags),
    PushConstants {
        stages: vk::ShaderStageFlags,
        offset: u32,
        bytes: u32,
    },
    SequenceIndex {
        stages: vk::ShaderStageFlags,
        offset: u32,
    },
    IndexBuffer {
        is_direct3d: bool,
    },
    VertexBuffer(u32),
    Draw(DrawKind),
    /// Draws whose parameters are elsewhere.
    Draws(DrawKind),
    Dispatch,
    Trace,
}

pub struct SequenceLayout {
    /// Each with the offset of its data in a sequence.
    pub tokens: Vec<(u32, Token)>,
    pub stride: u32,
}

#[derive(Clone)]
pub enum Bindable {
    Pipeline(Pipeline),
    Shader(Arc<Executable>),
}

/// What sequences choose from. The application may fill some places while the queue reads others.
#[derive(Default)]
pub struct ExecutionSet(Mutex<Vec<Option<Bindable>>>);

impl ExecutionSet {
    pub fn set(&self, index: u32, bindable: Bindable) {
        let mut places = self.0.lock();
        let length = places.len().max(index as usize + 1);
        places.resize(length, None);
        places[index as usize] = Some(bindable);
    }
}

pub struct Sequences {
    pub layout: Arc<SequenceLayout>,
    pub set: Option<Arc<ExecutionSet>>,
    pub stream: Span,
    pub max_count: u32,
    pub count: Option<Span>,
    /// For each [`Token::Draws`].
    pub max_draw_count: u32,
}

impl Sequences {
    /// # Safety
    ///
    /// Whenever `commands` runs, the addresses in the sequences meet the contract of [`Span::new`].
    pub unsafe fn record_later(self, commands: &mut CommandBuffer) {
        let bound = commands.with_the_same_state();
        commands.push(Command::Generate(Box::new(move || {
            let mut generated = bound.with_the_same_state();
            let count = self.count.map_or(u32::MAX, |count| read_words(count).map_or(0, |[count]| count));
            for index in 0..count.min(self.max_count) {
                let sequence = self.stream.skip(index as usize * self.layout.stride as usize);
                for &(offset, token) in &self.layout.tokens {
                    // SAFETY: the caller's promise.
                    unsafe { self.record(token, sequence.skip(offset as usize), index, &mut generated) };
                }
            }
            generated.end().ok().and(generated.recording())
        })));
        commands.forget_what_the_queue_has();
    }

    fn find(&self, index: Span) -> Option<Bindable> {
        let [index] = read_words(index)?;
        self.set.as_ref()?.0.lock().get(index as usize)?.clone()
    }

    /// A token whose data lies past the end of the stream is left out.
    ///
    /// # Safety
    ///
    /// As for [`Self::record_later`].
    unsafe fn record(&self, token: Token, data: Span, sequence: u32, commands: &mut CommandBuffer) -> Option<()> {
        let name = || "that generated commands chose".into();
        // SAFETY: the caller's promise.
        let memory =
            |low: u32, high: u32, size: u32| unsafe { Span::at(u64::from(high) << 32 | u64::from(low), size.into()) };
        match token {
            Token::Pipeline => {
                let Bindable::Pipeline(pipeline) = self.find(data)? else { return None };
                commands.bind_pipeline(&pipeline, BindPoint::of(&pipeline), name);
            }
            Token::Shaders(stages) => {
                let stages = (0..u32::BITS).map(|bit| stages & vk::ShaderStageFlags::from_raw(1 << bit));
                for (index, stage) in stages.filter(|stage| !stage.is_empty()).enumerate() {
                    let Bindable::Shader(shader) = self.find(data.skip(4 * index))? else { return None };
                    commands.bind_shader(stage, Some(&shader), name);
                }
            }
            Token::PushConstants { stages, offset, bytes } => {
                let mut constants = [0; MAX_PUSH_CONSTANT_BYTES];
                let constants = constants.get_mut(..bytes as usize).filter(|bytes| bytes.len() <= data.size)?;
                read_bytes(data, constants);
                commands.push_constants(stages, offset, constants);
            }
            Token::SequenceIndex { stages, offset } => commands.push_constants(stages, offset, &sequence.to_le_bytes()),
            Token::IndexBuffer { is_direct3d } => {
                let [low, high, size, kind] = read_words(data)?;
                commands.bind_index_buffer(memory(low, high, size), index_type(kind, is_direct3d));
            }
            Token::VertexBuffer(binding) => {
                let [low, high, size, stride] = read_words(data)?;
                commands.bind_vertex_buffer(binding as usize, memory(low, high, size));
                commands.dynamic_state().vertex_strides[binding as usize] = stride;
            }
            Token::Draw(DrawKind::Meshes) => commands.push_draw(Command::DrawMeshes(read_words(data)?)),
            Token::Draw(kind) => commands.push_draw(Command::Draw(DrawCall::read(data, kind == DrawKind::Indexed, 0)?)),
            Token::Draws(kind) => {
                let [low, high, stride, count] = read_words(data)?;
                let (parameters, max_count) = (memory(low, high, u32::MAX), count.min(self.max_draw_count));
                let draw = IndirectDraw { kind, parameters, stride, max_count, count: None };
                commands.push_draw(Command::DrawIndirect(Box::new(draw)));
            }
            Token::Dispatch => commands.push(Command::Dispatch { base: [0; 3], count: read_words(data)? }),
            // SAFETY: the caller's promise.
            Token::Trace => commands.push(Command::Trace(Box::new(unsafe { TraceCall::indirect(data) }))),
        }
        Some(())
    }
}

fn index_type(kind: u32, is_direct3d: bool) -> vk::IndexType {
    const DXGI_FORMAT_R16_UINT: u32 = 57;
    const DXGI_FORMAT_R8_UINT: u32 = 62;
    match kind {
        _ if !is_direct3d => vk::IndexType::from_raw(kind.cast_signed()),
        DXGI_FORMAT_R8_UINT => vk::IndexType::UINT8_KHR,
        DXGI_FORMAT_R16_UINT => vk::IndexType::UINT16,
        _ => vk::IndexType::UINT32,
    }
}
