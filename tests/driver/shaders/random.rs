//! Seeded random programs with nested control flow and more live values than registers.
//!
//! `TEST_SEEDS=first..end` runs other seeds.

use std::ops::Range;

use super::generator::{ARRAY_LENGTH, Code, Flow, Generator, Random, State, VARIABLES};
use super::{kernel, run};
use crate::gpu::Shader;
use crate::support::optimized;

type Words = [u32; VARIABLES];

fn seeds(default: Range<u64>) -> Range<u64> {
    let Ok(seeds) = std::env::var("TEST_SEEDS") else { return default };
    let (first, end) = seeds.split_once("..").expect("a range");
    first.parse().unwrap()..end.parse().unwrap()
}

/// Two functions, the inputs of three workgroups, and the shader that calls the functions in turn.
fn program(seed: u64, inexact: bool) -> ([Code<Flow>; 2], Vec<Words>, Shader) {
    let mut generator = Generator { random: Random::new(seed), inexact };
    let functions = [generator.function(), generator.function()];
    let inputs = (0..96).map(|_| std::array::from_fn(|_| generator.random.word())).collect();
    let (words, [first, second]) = (format!("uint[{VARIABLES}]"), functions.each_ref().map(|function| &function.glsl));
    let declarations =
        format!("{words} v; uint array[{ARRAY_LENGTH}];\nvoid first() {{\n{first}}}\nvoid second() {{\n{second}}}");
    let fold: String = (0..ARRAY_LENGTH).map(|i| format!("v[{i}] ^= array[{i}];")).collect();
    let body =
        format!("v = x; for (int i = 0; i < {ARRAY_LENGTH}; i++) array[i] = x[i]; first(); second(); {fold} y = v;");
    println!("seed {seed}");
    let shader = kernel(&words, &words, &declarations, &body);
    // The optimizer's output has phis and merged blocks, which glslang's lacks.
    (functions, inputs, if seed.is_multiple_of(2) { optimized(&shader) } else { shader })
}

#[test]
fn random_programs_agree_with_rust_on_every_tier() {
    for seed in seeds(0..24) {
        let (functions, inputs, shader) = program(seed, false);
        for (index, (&variables, actual)) in (0..).zip(inputs.iter().zip(run::<Words, Words>(&shader, &inputs))) {
            let array = std::array::from_fn(|i| variables[i]);
            let mut state = State { variables, array, group: index / 32, counters: vec![] };
            for function in &functions {
                (function.run)(&mut state);
            }
            state.variables.iter_mut().zip(state.array).for_each(|(variable, element)| *variable ^= element);
            assert_eq!(actual, state.variables, "invocation {index} of:\n{}\n{}", functions[0].glsl, functions[1].glsl);
        }
    }
}

#[test]
fn random_programs_with_inexact_functions_give_the_same_bytes_on_every_tier() {
    for seed in seeds(1000..1008) {
        let (_, inputs, shader) = program(seed, true);
        let outputs = run::<Words, Words>(&shader, &inputs);
        assert_ne!(outputs[0], outputs[1]);
    }
}
