//! Modules that cannot be compiled, and those at the edge of the limits.

use std::thread;

#[cfg(unix)]
use rustix::process::{Resource, Rlimit, setrlimit};

use super::{assembly, check, kernel};
use crate::gpu::{Binding, Gpu, Shader};
use crate::support::{Child, gpu, gpu_with};

fn compiles(gpu: &Gpu, shader: &Shader) -> bool {
    gpu.scope(|| {
        let buffer = Binding::Storage(gpu.buffer(&[0u32]));
        let bindings = gpu.bindings(&[buffer, buffer]);
        shader.with_compute_info(gpu, bindings, |info| gpu.try_compute(info, bindings)).is_ok()
    })
}

fn on_a_small_stack(body: impl FnOnce() + Send) {
    thread::scope(|scope| {
        thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, body).unwrap().join().unwrap()
    });
}

/// `%y` counts how many of `depth` nested selections find `%a` above zero.
fn nested_selections(depth: usize) -> Shader {
    let open = |level| {
        format!("OpSelectionMerge %m{level} None\nOpBranchConditional %go %t{level} %m{level}\n%t{level} = OpLabel\n")
    };
    let close = |level| format!("OpBranch %m{level}\n%m{level} = OpLabel\n");
    let (opening, closing): (String, String) = ((0..depth).map(open).collect(), (0..depth).rev().map(close).collect());
    let declarations = "%private = OpTypePointer Private %u32\n%inner = OpVariable %private Private %c0";
    let body = format!("%go = OpULessThan %bool %c0 %a\n{opening}OpStore %inner %b\n{closing}%y = OpLoad %u32 %inner");
    assembly("", declarations, &body)
}

/// Each of `depth` functions calls the one before it `calls` times.
fn nested_calls(depth: usize, calls: usize) -> Shader {
    let function =
        |level| format!("uint f{}(uint x) {{ {} return x; }}\n", level + 1, format!("x = f{level}(x);").repeat(calls));
    let functions: String = (0..depth).map(function).collect();
    kernel("uint", "uint", &format!("uint f0(uint x) {{ return x + 1; }}\n{functions}"), &format!("y = f{depth}(x);"))
}

fn nested_types(depth: usize) -> Shader {
    let types: String = (0..depth).map(|level| format!("%s{} = OpTypeStruct %s{level}\n", level + 1)).collect();
    let declarations = format!("%s0 = OpTypeStruct %u32\n{types}%null = OpConstantNull %s{depth}");
    let path = " 0".repeat(depth + 1);
    assembly(
        "",
        &declarations,
        &format!("%all = OpCompositeInsert %s{depth} %b %null{path}\n%y = OpCompositeExtract %u32 %all{path}"),
    )
}

fn padded_to(bytes: usize) -> Shader {
    const NO_OPERATION: u32 = 1 << 16;
    let mut shader = nested_types(1);
    shader.spirv.extend(vec![NO_OPERATION; bytes / 4]);
    shader
}

#[test]
fn the_deepest_shaders_allowed_compile_on_a_small_stack() {
    on_a_small_stack(|| {
        for depth in [32, 1023] {
            check(&nested_selections(depth), &[[0, 5], [1, 5u32]], |[a, b]| a * b);
        }
        check(&nested_calls(254, 1), &[7u32], |x| x + 1);
        check(&nested_types(254), &[[0, 5u32]], |[_, b]| b);
    });
}

#[test]
fn a_refusal_names_the_instruction_and_the_reason() {
    let child = Child::define("compile", |spirv| {
        // Processor time, unlike the clock, does not depend on what else the machine does.
        #[cfg(unix)]
        for (resource, limit) in [(Resource::Data, 2 << 30), (Resource::Cpu, 30)] {
            setrlimit(resource, Rlimit { current: Some(limit), maximum: Some(limit) }).unwrap();
        }
        on_a_small_stack(|| assert!(!compiles(&gpu(), &Shader::new(spirv))));
        vec![]
    });
    let copy = "%y = OpCopyObject %u32 %a";
    let recursive =
        "%f = OpFunction %void None %main_type\n%l = OpLabel\n%r = OpFunctionCall %void %f\nOpReturn\nOpFunctionEnd";
    let unbound = kernel("uint", "uint", "layout(set = 0, binding = 7) buffer Other { uint other; };", "y = other;");
    let cases = [
        (assembly("", "%event = OpTypeEvent", copy), "OpTypeEvent", "does not support this type"),
        (
            assembly("", "", "OpIgnoreIntersectionNV\n%y = OpCopyObject %u32 %a"),
            "OpIgnoreIntersectionNV",
            "does not support this instruction",
        ),
        (assembly("", "", "%y = OpIAdd %uvec3 %a %b"), "OpIAdd", "wrong type"),
        (
            assembly("", recursive, &format!("%call = OpFunctionCall %void %f\n{copy}")),
            "OpFunctionCall",
            "calls itself",
        ),
        (assembly("", "", &format!("OpBranch %entry\n%end = OpLabel\n{copy}")), "OpBranch", "not structured"),
        (unbound, "OpAccessChain", "no binding 7 in set 0"),
        (nested_selections(1024), "OpBranchConditional", "limit of 1023 nested control flow constructs"),
        (nested_calls(256, 1), "OpFunctionCall", "limit of 255 nested function calls"),
        (nested_types(255), "OpTypeStruct", "limit of 255 nested types"),
        (padded_to(16 << 20), "", "bytes of SPIR-V"),
        (nested_calls(40, 2), "", "scalar operations after inlining"),
        (kernel("uint", "uint", "uint big[70000];", "big[x] = x; y = big[1];"), "", "bytes of private memory"),
    ];
    for (shader, instruction, reason) in cases {
        let stderr = child.input(bytemuck::cast_slice(&shader.spirv)).run().stderr;
        assert!(stderr.contains(instruction) && stderr.contains(reason), "not {instruction} and {reason}: {stderr}");
    }
}

#[test]
fn a_damaged_module_is_compiled_or_refused_without_a_panic() {
    let child = Child::define("damage", |spirv| {
        let (gpu, original) = (gpu_with(&[("KILN_LOG", "off")], Default::default()), Shader::new(spirv));
        let mut random = super::generator::Random::new(1);
        let accepted = (0..1500).filter(|_| {
            let mut shader = original.clone();
            for _ in 0..=random.below(2) {
                let [target, source] = [(); 2].map(|()| 5 + random.below(original.spirv.len() as u32 - 5) as usize);
                let word = shader.spirv[target];
                shader.spirv[target] =
                    *random.pick(&[original.spirv[source], word.wrapping_add(1), word.wrapping_sub(1), u32::MAX]);
            }
            compiles(&gpu, &shader)
        });
        vec![(100..1400).contains(&accepted.count()).into()]
    });
    let declarations = "shared mat3 m[4]; struct S { f16vec2 h; dvec2 d; bool b[20]; };
        layout(buffer_reference) buffer P { i8vec4 v[]; }; layout(constant_id = 0) const int N = 2;
        float f(inout S s, uint i) { switch (i) { case 1: s.b[i] = true; default: s.d[i] += 1; } return float(s.h.y); }";
    let body = "S s; y = vec3(0);
        for (uint i = 0; i < N + 1; i++) { if (s.b[i]) break; y += inverse(m[i]) * x.zyx * f(s, i); barrier(); }
        y.x += subgroupAdd(sin(y.y)) + P(uint64_t(s.d.x)).v[1].z;";
    let shader = crate::support::optimized(&kernel("vec3", "vec3", declarations, body));
    for shader in [kernel("vec3", "vec3", declarations, body), shader] {
        let finished = child.input(bytemuck::cast_slice(&shader.spirv)).run();
        assert!(!finished.stderr.contains("panic"), "{}", finished.stderr);
        assert_eq!(finished.output, [1], "the damage should be fatal to some modules and not to others");
    }
}
