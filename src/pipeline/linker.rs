//! Joins a fragment shader that was compiled alone to the attachments and tests of a draw.
//!
//! Shader objects, fast links and pipelines with a dynamic sample count do not know these when they are made. At the
//! draw, the fixed function is compiled by itself, which is quick, and calls the shader for each vector. It depends on
//! little of the shader, so many share it. If the pair uses much time, its second compilation fuses the two.
#![allow(unsafe_code)]

use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::compile::{compile, compile_around};
use super::kernel::fragment::{self, Summary};
use super::kernel::params::FragmentParams;
use super::{Executable, FragmentState, Interface, StageState};
use crate::abi::{Isa, Rows};
use crate::codegen::Kernel;

/// A table that is full starts over, which bounds the memory of a program that never repeats its state.
const MOST_KERNELS: usize = 1024;
const MOST_LINKS_OF_A_SHADER: usize = 256;

/// All that the fixed function knows of a shader: its summary and its lanes.
type ShaderTraits = (Summary, u32);

/// A queue's kernels of fixed function.
pub struct Linker {
    isa: Isa,
    kernels: FxHashMap<(Option<ShaderTraits>, FragmentState), Arc<Executable>>,
}

impl Linker {
    pub fn new(isa: Isa) -> Self {
        Self { isa, kernels: FxHashMap::default() }
    }

    /// The whole fragment stage. `shader` is one that was compiled alone.
    pub fn link(&mut self, shader: Option<&Executable>, state: FragmentState) -> Arc<Executable> {
        let Some(shader) = shader else { return self.fixed_function(None, state) };
        let Interface { lanes, fragment: reads, instructions, .. } = shader.interface;
        find_or_add(&mut shader.links.lock(), MOST_LINKS_OF_A_SHADER, state, |state| {
            let around = self.fixed_function(reads.body.map(|summary| (summary, lanes)), state.clone());
            let fragment::Interface { locations, flat_words, linear_words, .. } = reads;
            let interface = Interface {
                fragment: fragment::Interface { locations, flat_words, linear_words, ..around.interface.fragment },
                instructions: instructions + around.interface.instructions,
                ..shader.interface.clone()
            };
            let variants = shader.variants.as_ref().map(|variants| Arc::new(variants.fused_with(state, &interface)));
            let (kernel, body) = (around.kernel.clone(), Some(shader.kernel.clone()));
            let embedded_samplers = shader.embedded_samplers.clone();
            Executable { kernel, body, embedded_samplers, second: None, interface, variants, links: Default::default() }
        })
    }

    fn fixed_function(&mut self, shader: Option<(Summary, u32)>, state: FragmentState) -> Arc<Executable> {
        find_or_add(&mut self.kernels, MOST_KERNELS, (shader, state), |(_, state)| {
            let load = |isa| {
                let stage = match shader {
                    Some((summary, lanes)) => compile_around(summary, lanes, state, isa),
                    None => compile(None, &StageState::Fragment(state.clone()), isa),
                };
                stage.expect("only shaders can be refused").load(&"fragment fixed function")
            };
            // Should the system have no executable memory left, the interpreter gives the same results.
            load(self.isa).or_else(|_| load(Isa::Portable)).expect("the interpreter needs no mapping")
        })
    }
}

fn find_or_add<K: Hash + Eq>(
    table: &mut FxHashMap<K, Arc<Executable>>,
    limit: usize,
    key: K,
    make: impl FnOnce(&K) -> Executable,
) -> Arc<Executable> {
    if table.len() == limit && !table.contains_key(&key) {
        table.clear();
    }
    table.entry(key).or_insert_with_key(|key| Arc::new(make(key))).clone()
}

/// The [`crate::abi::Routine`] through which the fixed function calls [`Executable::body`].
///
/// # Safety
///
/// The pointers are that kernel, and the parameters with which the caller is running.
pub unsafe extern "C" fn run_body(_: &mut Rows, body: *const u8, params: *const u8, _: u32, _: u32) {
    // SAFETY: the caller's promise.
    unsafe { (*body.cast::<Kernel>()).call(&*params.cast::<FragmentParams>()) }
}
