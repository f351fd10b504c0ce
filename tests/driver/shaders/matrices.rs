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
