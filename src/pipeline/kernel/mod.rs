//! Builds each stage's kernel: the shader with the fixed function around it.

mod attribute;
pub mod compute;
mod fetch;
pub mod fragment;
pub mod geometry;
pub mod mesh;
pub mod params;
mod primitive;
pub mod ray;
pub mod record;
pub mod tessellation;
mod uniforms;
pub mod vertex;

use std::mem::offset_of;

use serde::{Deserialize, Serialize};
pub use uniforms::{Uniforms, Viewport};

use self::params::ShaderContext;
use super::Setting;
use crate::ir::{Builder, Expr, field};
use crate::lookup::{Wanted, texel};
use crate::resource::SamplerWords;
use crate::shader::{Environment, Inputs, Modes};

/// What the driver has to know to run a stage. The parts for other stages are empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interface {
    pub lanes: u32,
    /// For one subgroup, in [`Line`](crate::codegen::Line)s.
    pub private_lines: usize,
    pub modes: Modes,
    /// A bit for each location that it reads of the stage before.
    pub input_locations: u32,
    /// A vertex kernel that reads the description of its attributes at run time.
    pub fetches_dynamically: bool,
    pub records: record::Layout,
    pub feedback: record::Feedback,
    pub fragment: fragment::Interface,
    pub compute: compute::Interface,
    /// Set for a task or mesh stage.
    pub mesh: Option<mesh::Interface>,
    /// Of the optimized IR.
    pub instructions: u32,
    pub wanted: Wanted,
    /// Those of its [`crate::resource::HeapLayout`].
    pub embedded_samplers: Vec<SamplerWords>,
    /// Its workgroups may wait for each other.
    pub may_poll: bool,
}

/// A static setting as a constant, or else the value that the command buffer set.
fn setting<'b>(setting: Setting<impl Into<u32>>, dynamic: Expr<'b>) -> Expr<'b> {
    match setting {
        Setting::Static(value) => dynamic.builder().int(value.into()),
        Setting::Dynamic => dynamic,
    }
}

/// Every kernel's parameters start with a [`ShaderContext`].
fn environment<'a, 'b>(builder: &'b Builder, inputs: &'a dyn Inputs<'b>) -> Environment<'a, 'b> {
    const _: () = assert!(
        offset_of!(params::VertexParams, context) == 0
            && offset_of!(params::PrimitiveParams, context) == 0
            && offset_of!(params::FragmentParams, context) == 0
            && offset_of!(params::ComputeParams, context) == 0
            && offset_of!(params::RayParams, context) == 0
    );
    let context = builder.params();
    Environment {
        inputs,
        bindings: field!(context, ShaderContext.bindings),
        embedded_samplers: field!(context, ShaderContext.embedded_samplers),
        routines: field!(context, ShaderContext.routines),
        services: field!(context, ShaderContext.services),
        image_routine: field!(context, ShaderContext.image_routine),
        private_memory: field!(context, ShaderContext.private_memory),
        shared_memory: field!(context, ShaderContext.shared_memory),
        task_payload: field!(context, ShaderContext.task_payload),
        alive: None,
        rays: None,
        input_primitive: None,
        output_patch: None,
        strips: None,
    }
}
