//! A row of the generated table of entry points.

use crate::device::Extension;

/// What a command is called on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Global,
    Instance,
    PhysicalDevice,
    /// Queues and command buffers too.
    Device,
}

#[derive(Clone, Copy)]
pub enum Need {
    /// A minor version of Vulkan.
    Minor(u32),
    Extension(Extension),
}

pub struct EntryPoint {
    pub name: &'static str,
    pub level: Level,
    /// It exists if any of these is there.
    pub needs: &'static [Need],
    pub function: *const (),
}

impl EntryPoint {
    pub const fn new(name: &'static str, level: Level, needs: &'static [Need], function: *const ()) -> Self {
        Self { name, level, needs, function }
    }
}
