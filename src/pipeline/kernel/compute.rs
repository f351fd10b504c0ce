//! The kernel of a compute, task or mesh shader: loops over workgroups and their subgroups.

use std::mem::offset_of;

use serde::{Deserialize, Serialize};

use super::params::{ComputeParams, Grid, ShaderContext};
use super::{environment, field};
use crate::ir::{Builder, Expr, Function, Width};
use crate::shader::{self, BuiltIn, Environment, Inputs, Patch, Program};

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub invocations: u32,
    pub subgroups: u32,
    pub shared_bytes: u32,
    /// Each subgroup is a run of its own, with its own frame and private memory, and the caller zeroes the shared
    /// memory. Otherwise one run takes a row of workgroups, and the kernel does that.
    pub has_barrier: bool,
}

struct Invocation<'b> {
    params: Expr<'b>,
    size: [u32; 3],
    has_quads: bool,
    group_x: Expr<'b>,
    subgroup: Expr<'b>,
}

pub fn build(program: &Program, stage: &mut crate::pipeline::Interface) -> Result<Function, shader::Error> {
    let builder = Builder::new(stage.lanes);
    stage.compute = emit(&builder, program, None)?;
    Ok(builder.finish())
}

/// The whole of a kernel that takes [`ComputeParams`].
pub(super) fn emit<'b>(
    b: &'b Builder,
    program: &Program,
    outputs: Option<&dyn Patch<'b>>,
) -> Result<Interface, shader::Error> {
    let (info, lanes) = (&program.info, b.lanes());
    let invocations: u32 = info.workgroup_size.iter().product();
    let interface = Interface {
        invocations,
        subgroups: invocations.div_ceil(lanes),
        shared_bytes: info.shared_bytes,
        has_barrier: info.has_barrier,
    };
    let params = b.params();
    let run = |group_x, subgroup| {
        // The optimizer learns from this that indices made of it are in bounds.
        let subgroup = Expr::umin(subgroup, interface.subgroups - 1);
        let invocation = Invocation { params, size: info.workgroup_size, has_quads: info.has_quads, group_x, subgroup };
        let mut environment = Environment { output_patch: outputs, ..environment(b, &invocation) };
        if interface.has_barrier {
            environment.private_memory =
                environment.private_memory.offset(subgroup * (info.private_bytes * lanes).next_multiple_of(64));
        }
        let exists = if invocations.is_multiple_of(lanes) { b.bool(true) } else { invocation.index().ult(invocations) };
        b.when(exists, || program.emit(b, &environment).map(drop))
    };

    let first_x = field!(params, ComputeParams.group[0]);
    if interface.has_barrier {
        run(first_x, field!(params, ComputeParams.subgroup))?;
    } else {
        b.count(first_x, field!(params, ComputeParams.end_x), 1, |group_x| {
            zero_shared_memory(field!(params, ShaderContext.shared_memory), info.shared_bytes);
            match interface.subgroups {
                1 => run(group_x, b.int(0)),
                subgroups => b.count(b.int(0), b.int(subgroups), 1, |subgroup| run(group_x, subgroup)),
            }
        })?;
    }
    Ok(interface)
}

/// Whole vectors of it, for which the memory is long enough.
fn zero_shared_memory(memory: Expr<'_>, bytes: u32) {
    let b = memory.builder();
    if bytes > 0 {
        b.count(b.int(0), b.int(bytes), 4 * b.lanes(), |offset| {
            b.store(memory.at(offset + b.lane_index() * 4), Width::Words(1), &[b.int(0)]);
        });
    }
}

impl<'b> Invocation<'b> {
    fn first_index(&self) -> Expr<'b> {
        self.subgroup * self.params.builder().lanes()
    }

    fn index(&self) -> Expr<'b> {
        self.first_index() + self.params.builder().lane_index()
    }

    /// Each four lanes are a square of 2×2 invocations, as in a fragment shader, and the squares lie in rows.
    fn local_id_in_quads(&self, axis: usize) -> Expr<'b> {
        let (index, [across, down]) = (self.index(), [0, 1].map(|axis| self.size[axis].div_ceil(2)));
        let quad = index >> 2;
        let row = quad / across;
        match axis {
            0 => (quad - row * across) * 2 + (index & 1),
            1 => (row - row / down * down) * 2 + (index >> 1 & 1),
            _ => row / down,
        }
    }

    /// Written so that the optimizer sees x as affine, and y and z as uniform, wherever rows are whole vectors.
    fn local_id(&self, axis: usize) -> Expr<'b> {
        let b = self.params.builder();
        let (below, size) = (self.size[..axis].iter().product::<u32>(), self.size[axis]);
        let is_outermost = self.size[axis + 1..].iter().all(|&size| size == 1);
        let coordinate = |index: Expr<'b>| {
            let steps = index / below;
            match size {
                _ if is_outermost => steps,
                _ if size.is_power_of_two() => steps & (size - 1),
                _ => steps - steps / size * size,
            }
        };
        match size {
            1 => b.int(0),
            _ if below.is_multiple_of(b.lanes()) => coordinate(self.first_index()),
            _ if below == 1 && size.is_multiple_of(b.lanes()) => coordinate(self.first_index()) + b.lane_index(),
            _ => coordinate(self.index()),
        }
    }
}

impl<'b> Inputs<'b> for Invocation<'b> {
    fn built_in(&self, built_in: BuiltIn) -> Expr<'b> {
        let grid = self.params.offset(offset_of!(ComputeParams, grid) as u32);
        match built_in {
            BuiltIn::WorkgroupId(0) => self.group_x,
            BuiltIn::WorkgroupId(axis @ 1..3) => field!(self.params, ComputeParams.group[axis]),
            BuiltIn::NumWorkgroups(axis @ 0..3) => field!(grid, Grid.counts[axis]),
            BuiltIn::DrawIndex => field!(grid, Grid.draw_index),
            BuiltIn::ViewIndex => field!(grid, Grid.view),
            BuiltIn::LocalInvocationId(axis @ 0..3) if self.has_quads => self.local_id_in_quads(axis as usize),
            BuiltIn::LocalInvocationIndex if self.has_quads => {
                let [x, y, z] = [0, 1, 2].map(|axis| self.local_id_in_quads(axis));
                (z * self.size[1] + y) * self.size[0] + x
            }
            BuiltIn::LocalInvocationId(axis @ 0..3) => self.local_id(axis as usize),
            BuiltIn::LocalInvocationIndex | BuiltIn::InvocationId => self.index(),
            BuiltIn::SubgroupId => self.subgroup,
            _ => self.params.builder().int(0),
        }
    }
}
