//! Draws, with the code that they run and their transform feedback.

use std::sync::Arc;

use super::Executor;
use crate::command::memory::read_words;
use crate::command::{BindPoint, CountedDraw, DrawCall, DrawKind, FeedbackSpans, IndirectDraw};
use crate::pipeline::{DynamicState, GraphicsProgram, Output};
use crate::raster::{Draw, Feedback, Indices};
use crate::transfer;

impl Executor<'_> {
    /// Gives the draws from here on this program and state.
    pub(super) fn set_program(&mut self, program: &Arc<GraphicsProgram>, dynamic: &Arc<DynamicState>) {
        if let Some(state) = &mut self.graphics {
            (state.program, state.dynamic) = (program.clone(), dynamic.clone());
        }
        self.unlinked = (!matches!(program.output, Output::Linked)).then(|| program.clone());
        self.link_is_stale = true;
    }

    /// Completes a fragment stage that waits for the state of a draw.
    pub(super) fn link(&mut self) {
        let (Some(program), Some(state), Some(pass)) = (&self.unlinked, &mut self.graphics, &self.pass) else { return };
        if !std::mem::take(&mut self.link_is_stale) || state.dynamic.rasterizer_discard {
            return;
        }
        let formats = if let Output::OfPipeline(formats) = program.output { formats } else { pass.formats() };
        if matches!(program.output, Output::OfPass) && state.dynamic.locations != self.locations {
            Arc::make_mut(&mut state.dynamic).locations = self.locations;
        }
        let fragment = self.linker.link(program.fragment.as_deref(), state.dynamic.fragment_state(&formats));
        state.program = Arc::new(GraphicsProgram {
            fragment: Some(fragment),
            output: Output::Linked,
            ..GraphicsProgram::clone(program)
        });
    }

    pub(super) fn draw(&mut self, call: &DrawCall) {
        let &DrawCall { is_indexed, count, instance_count, first, vertex_offset, first_instance, draw_index } = call;
        self.link();
        if let Some(state) =
            self.graphics.as_ref().filter(|state| count > 0 && instance_count > 0 && !state.program.is_of_meshes())
        {
            let indices = is_indexed.then_some(Indices { vertex_offset, ..self.indices });
            self.report_running(BindPoint::Graphics);
            self.renderer.draw(state, &Draw { indices, first, count, first_instance, instance_count, draw_index });
        }
    }

    pub(super) fn draw_meshes(&mut self, counts: [u32; 3], draw_index: u32) {
        self.link();
        if let Some(state) = self.graphics.as_ref().filter(|state| state.program.is_of_meshes()) {
            self.report_running(BindPoint::Graphics);
            self.renderer.draw_meshes(state, counts, draw_index);
        }
    }

    pub(super) fn draw_indirect(&mut self, draw: &IndirectDraw) {
        let count = draw.count.map_or(u32::MAX, |count| read_words(count).map_or(0, |[count]| count));
        for draw_index in 0..count.min(draw.max_count) {
            let parameters = draw.parameters.skip(draw_index as usize * draw.stride as usize);
            let drawn = match draw.kind {
                DrawKind::Meshes => read_words(parameters).map(|counts| self.draw_meshes(counts, draw_index)),
                kind => DrawCall::read(parameters, kind == DrawKind::Indexed, draw_index).map(|call| self.draw(&call)),
            };
            if drawn.is_none() {
                break;
            }
        }
    }

    pub(super) fn draw_counted(&mut self, draw: &CountedDraw) {
        let [bytes] = read_words(draw.counter).unwrap_or_default();
        self.draw(&DrawCall { count: bytes.saturating_sub(draw.skipped_bytes) / draw.stride.max(1), ..draw.call });
    }

    pub(super) fn begin_feedback(&mut self, counters: &FeedbackSpans) {
        let offsets = counters.map(|counter| read_words(counter).map_or(0, |[offset]| offset as usize));
        self.feedback = Some(Arc::new(Feedback { buffers: self.feedback_buffers, offsets: offsets.into() }));
        self.update_observers();
    }

    pub(super) fn end_feedback(&mut self, counters: &FeedbackSpans) {
        let Some(feedback) = self.feedback.take() else { return };
        self.update_observers();
        self.renderer.finish_draws();
        for (&counter, offset) in counters.iter().zip(*feedback.offsets.lock()).filter(|(counter, _)| counter.size > 0)
        {
            transfer::update_buffer(counter, &(offset as u32).to_ne_bytes());
        }
    }
}
