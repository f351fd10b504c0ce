//! Cooperative matrices.

use half::f16;

use crate::support::{assemble, dispatch, extensions, on_every_tier_with};

#[test]
fn tiles_of_halves_multiply_into_the_product_of_whole_matrices() {
    const SIDE: usize = 48;
    let factor = |step: usize| Vec::from_iter((0..SIDE * SIDE).map(|i| f16::from_f32((i * step % 23) as f32 - 11.0)));
    let (a, b) = (factor(5), factor(7));
    let bits = |halves: &[f16]| Vec::from_iter(halves.iter().map(|half| half.to_bits()));
    let shader =
        assemble("1.6", include_str!("../../../benches/workloads/shaders/cooperative.spvasm")).constant(0, SIDE as u32);
    let product = on_every_tier_with(
        || extensions(&[ash::vk::KHR_COOPERATIVE_MATRIX_NAME]),
        |gpu| dispatch::<u16, f32>(gpu, &shader, [3, 3, 1], &[&bits(&a), &bits(&b), &[0; 2 * SIDE * SIDE]]),
    );
    for (i, element) in product.into_iter().enumerate() {
        let term = |k: usize| a[i / SIDE * SIDE + k].to_f32() * b[k * SIDE + i % SIDE].to_f32();
        assert_eq!(element, (0..SIDE).map(term).sum::<f32>(), "element {i}");
    }
}

#[test]
fn a_matrix_of_integers_times_a_scalar_wraps() {
    // The numbers are the type of a cooperative matrix, its load and its store, which Debian 12's tools lack. Each
    // follows an instruction of fixed length, which cannot take it for one more operand.
    let source = r#"OpCapability Shader
        OpCapability VulkanMemoryModel
        OpCapability !6022
        OpExtension "SPV_KHR_cooperative_matrix"
        OpMemoryModel Logical Vulkan
        OpEntryPoint GLCompute %main "main" %buffer
        OpExecutionMode %main LocalSize 32 1 1
        OpDecorate %words ArrayStride 4
        OpDecorate %block Block
        OpMemberDecorate %block 0 Offset 0
        OpDecorate %buffer DescriptorSet 0
        OpDecorate %buffer Binding 0
        %void = OpTypeVoid
        %u32 = OpTypeInt 32 0
        %zero = OpConstant %u32 0
        %accumulator = OpConstant %u32 2
        %subgroup = OpConstant %u32 3
        %side = OpConstant %u32 16
        %factor = OpConstant %u32 123456789
        !0x71168 %matrix %u32 %subgroup %side %side %accumulator
        %words = OpTypeRuntimeArray %u32
        %block = OpTypeStruct %words
        %block_pointer = OpTypePointer StorageBuffer %block
        %word_pointer = OpTypePointer StorageBuffer %u32
        %buffer = OpVariable %block_pointer StorageBuffer
        %main_type = OpTypeFunction %void
        %main = OpFunction %void None %main_type
        %entry = OpLabel
        %first = OpAccessChain %word_pointer %buffer %zero %zero
        %start = OpCopyObject %word_pointer %first
        !0x61169 %matrix %loaded %start %zero %side
        %product = OpMatrixTimesScalar %matrix %loaded %factor
        %result = OpCopyObject %matrix %product
        !0x5116a %start %result %zero %side
        OpReturn
        OpFunctionEnd"#;
    let (shader, elements) = (assemble("1.6", source), Vec::from_iter(0..256u32));
    let product = on_every_tier_with(
        || extensions(&[ash::vk::KHR_COOPERATIVE_MATRIX_NAME]),
        |gpu| dispatch::<u32, u32>(gpu, &shader, [1; 3], &[&elements]),
    );
    assert_eq!(product, Vec::from_iter(elements.iter().map(|it| it.wrapping_mul(123_456_789))));
}
