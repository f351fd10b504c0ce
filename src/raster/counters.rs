//! What queries count.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::shader::MAX_STREAMS;

#[derive(Clone, Copy, Debug)]
pub struct Counter(u32);

/// The first ones are in the order of `VkQueryPipelineStatisticFlagBits`.
impl Counter {
    pub const INPUT_VERTICES: Self = Self(0);
    pub const INPUT_PRIMITIVES: Self = Self(1);
    pub const VERTEX_INVOCATIONS: Self = Self(2);
    pub const GEOMETRY_INVOCATIONS: Self = Self(3);
    pub const GEOMETRY_PRIMITIVES: Self = Self(4);
    pub const CLIPPING_INVOCATIONS: Self = Self(5);
    pub const CLIPPING_PRIMITIVES: Self = Self(6);
    pub const FRAGMENT_INVOCATIONS: Self = Self(7);
    pub const CONTROL_PATCHES: Self = Self(8);
    pub const EVALUATION_INVOCATIONS: Self = Self(9);
    pub const COMPUTE_INVOCATIONS: Self = Self(10);
    pub const TASK_INVOCATIONS: Self = Self(11);
    pub const MESH_INVOCATIONS: Self = Self(12);
    pub const SAMPLES_PASSED: Self = Self(13);
    pub const MESH_PRIMITIVES: Self = Self(14);
    /// These three are for stream 0.
    pub const PRIMITIVES_GENERATED: Self = Self(15);
    pub const PRIMITIVES_TO_CAPTURE: Self = Self(15 + MAX_STREAMS);
    pub const PRIMITIVES_CAPTURED: Self = Self(15 + 2 * MAX_STREAMS);
    const COUNT: usize = 15 + 3 * MAX_STREAMS as usize;

    /// In the order in which a query's results hold them.
    pub fn statistics(flags: ash::vk::QueryPipelineStatisticFlags) -> impl Iterator<Item = Self> {
        (0..=Self::MESH_INVOCATIONS.0).filter(move |bit| flags.as_raw() >> bit & 1 != 0).map(Self)
    }

    /// A counter that is not kept by stream stays as it is.
    pub fn of_stream(self, stream: u32) -> Self {
        if self.0 < Self::PRIMITIVES_GENERATED.0 { self } else { Self(self.0 + stream % MAX_STREAMS) }
    }
}

/// Complete once the renderer has finished its draws.
#[derive(Debug, Default)]
pub struct Counters([AtomicU64; Counter::COUNT]);

impl Counters {
    pub fn add(&self, counter: Counter, amount: u64) {
        self.0[counter.0 as usize].fetch_add(amount, Ordering::Relaxed);
    }

    pub fn get(&self, counter: Counter) -> u64 {
        self.0[counter.0 as usize].load(Ordering::Relaxed)
    }
}
