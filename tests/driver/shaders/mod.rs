//! The shader language, checked against values computed here.

mod clock;
mod control_flow;
mod fragments;
mod gathers;
mod generator;
mod matrices;
mod memory;
mod numbers;
mod random;
mod refusals;
mod subgroups;

use bytemuck::Pod;

use crate::gpu::Shader;
use crate::support::{assemble, dispatch, glsl, on_every_tier};

/// Runs one invocation for each input, 32 to a workgroup, and returns their outputs.
fn run<In: Pod, Out: Pod + std::fmt::Debug>(shader: &Shader, inputs: &[In]) -> Vec<Out> {
    let groups = inputs.len().div_ceil(32);
    let padded: Vec<In> = inputs.iter().copied().cycle().take(32 * groups).collect();
    let room = vec![0u8; padded.len() * size_of::<Out>()];
    let buffers = [bytemuck::cast_slice(&padded), &room[..]];
    let mut outputs = on_every_tier(|gpu| dispatch::<u8, Out>(gpu, shader, [groups as u32, 1, 1], &buffers));
    outputs.truncate(inputs.len());
    outputs
}

/// A shader for [`run`] whose `body` turns `x` into `y`. The types are written like `uvec2` or `float[3]`.
fn kernel(input: &str, output: &str, declarations: &str, body: &str) -> Shader {
    let extensions = [
        "EXT_shader_explicit_arithmetic_types",
        "EXT_scalar_block_layout",
        "EXT_buffer_reference2",
        "EXT_shader_atomic_int64",
        "KHR_shader_subgroup_arithmetic",
        "KHR_shader_subgroup_ballot",
        "KHR_shader_subgroup_clustered",
        "KHR_shader_subgroup_quad",
        "KHR_shader_subgroup_shuffle",
        "KHR_shader_subgroup_vote",
    ];
    let source = format!(
        "{}layout(local_size_x = 32) in;
        layout(binding = 0, scalar) buffer Inputs {{ {input} inputs[]; }};
        layout(binding = 1, scalar) buffer Outputs {{ {output} outputs[]; }};
        {declarations}
        void main() {{
            {input} x = inputs[gl_GlobalInvocationID.x];
            {output} y;
            {body}
            outputs[gl_GlobalInvocationID.x] = y;
        }}",
        extensions.map(|name| format!("#extension GL_{name} : require\n")).concat()
    );
    glsl("comp", &source)
}

/// A shader for [`run`] whose `body` turns the words `%a` and `%b` into the word `%y`. It starts in the block
/// `%entry`, and `%c0` to `%c9` are those numbers.
fn assembly(decorations: &str, declarations: &str, body: &str) -> Shader {
    let digits: String = (0..10).map(|digit| format!("%c{digit} = OpConstant %u32 {digit}\n")).collect();
    let source = format!(
        "OpCapability Shader
        OpCapability Int64
        OpCapability VariablePointers
        %glsl = OpExtInstImport \"GLSL.std.450\"
        OpMemoryModel Logical GLSL450
        OpEntryPoint GLCompute %main \"main\" %id
        OpExecutionMode %main LocalSize 32 1 1
        OpDecorate %id BuiltIn GlobalInvocationId
        OpDecorate %words ArrayStride 4
        OpDecorate %block Block
        OpMemberDecorate %block 0 Offset 0
        OpDecorate %inputs DescriptorSet 0
        OpDecorate %inputs Binding 0
        OpDecorate %outputs DescriptorSet 0
        OpDecorate %outputs Binding 1
        OpDecorate %word_pointer ArrayStride 4
        {decorations}
        %void = OpTypeVoid
        %bool = OpTypeBool
        %u32 = OpTypeInt 32 0
        %u64 = OpTypeInt 64 0
        %f32 = OpTypeFloat 32
        %uvec3 = OpTypeVector %u32 3
        %words = OpTypeRuntimeArray %u32
        %block = OpTypeStruct %words
        %id_pointer = OpTypePointer Input %uvec3
        %block_pointer = OpTypePointer StorageBuffer %block
        %word_pointer = OpTypePointer StorageBuffer %u32
        %main_type = OpTypeFunction %void
        %id = OpVariable %id_pointer Input
        %inputs = OpVariable %block_pointer StorageBuffer
        %outputs = OpVariable %block_pointer StorageBuffer
        {digits}
        {declarations}
        %main = OpFunction %void None %main_type
        %entry = OpLabel
        %ids = OpLoad %uvec3 %id
        %index = OpCompositeExtract %u32 %ids 0
        %a_index = OpIMul %u32 %index %c2
        %a_pointer = OpAccessChain %word_pointer %inputs %c0 %a_index
        %b_pointer = OpPtrAccessChain %word_pointer %a_pointer %c1
        %a = OpLoad %u32 %a_pointer
        %b = OpLoad %u32 %b_pointer
        {body}
        %y_pointer = OpAccessChain %word_pointer %outputs %c0 %index
        OpStore %y_pointer %y
        OpReturn
        OpFunctionEnd"
    );
    assemble("1.3", &source)
}

/// Checks that the shader gives `expected` of each input.
#[track_caller]
fn check<In, Out>(shader: &Shader, inputs: &[In], expected: impl Fn(In) -> Out)
where
    In: Pod + std::fmt::Debug,
    Out: Pod + std::fmt::Debug + PartialEq,
{
    for (&input, output) in inputs.iter().zip(run::<In, Out>(shader, inputs)) {
        assert_eq!(output, expected(input), "for {input:?}");
    }
}

fn pairs<T: Copy>(values: &[T]) -> Vec<[T; 2]> {
    values.iter().flat_map(|&a| values.iter().map(move |&b| [a, b])).collect()
}
