//! Recording commands, running them on a queue, and waiting for them.
//!
//! A queue runs its commands one after another, and each but a draw is complete when the next starts. So barriers
//! matter only inside a render pass, and image layouts not at all.

mod buffer;
mod executor;
mod locations;
mod memory;
mod query;
mod queue;
mod recording;
mod render_pass;
mod sync;
mod watchdog;

pub use buffer::{CommandBuffer, Settings};
pub use locations::Locations;
pub use memory::read_bytes;
pub use query::{QueryPool, QueryRange, timestamp};
pub use queue::{Batch, Queue};
pub use recording::{BindPoint, ClearAttachment, Command, DrawCall, IndirectDraw, Recording};
pub use render_pass::{
    Aspect, AttachmentDescription, AttachmentView, ClearValue, Framebuffer, Operations, PassInstance, RenderPass,
    Subpass,
};
pub use sync::{FOREVER, Monitor, Point, Semaphore, Timeline};
