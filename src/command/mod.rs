//! Recording commands, running them on a queue, and waiting for them.
//!
//! A queue runs its commands one after another, and each but a draw is complete when the next starts. So barriers
//! matter only inside a render pass, and image layouts not at all.

mod active_queries;
mod buffer;
mod executor;

mod memory;
mod query;
mod queue;
mod recording;
mod render_pass;
#[cfg_attr(not(unix), expect(dead_code, reason = "only file descriptors share timelines"))]
mod semaphore;
#[cfg(unix)]
mod sentry;
mod sequences;
mod sync;
mod timeline;
mod trace;
mod watchdog;

pub use buffer::{CommandBuffer, MAX_DESCRIPTOR_BUFFERS, Settings};

pub use executor::Shared;
pub use memory::read_bytes;
pub use query::{QueryPool, QueryRange};
pub use queue::{Batch, Queue};
pub use recording::{
    BindPoint, ClearAttachment, Command, CountedDraw, DrawCall, DrawKind, FeedbackSpans, IndirectDraw, Recording,
};
pub use render_pass::{
    Aspect, AttachmentDescription, AttachmentView, ClearValue, Framebuffer, Operations, PassInstance, RenderPass,
    Subpass,
};
pub use semaphore::{Fence, Payloads, Semaphore};
pub use sequences::{Bindable, ExecutionSet, SequenceLayout, Sequences, Token};
pub use sync::{FOREVER, Monitor};
pub use timeline::{Point, Timeline};
pub use trace::TraceCall;
