//! Whether two drivers computed the same thing, as far as Vulkan's tolerances let them.

use anyhow::{Result, ensure};

/// Filtering and rounding may move every component a little, and the fill rule may move a few pixels a lot.
pub fn pixels(actual: &[u8], expected: &[u8]) -> Result<()> {
    ensure!(actual.len() == expected.len(), "the sizes differ");
    ensure!(expected.chunks(4).any(|pixel| pixel != &expected[..4]), "the picture is blank");
    let errors = || actual.iter().zip(expected).map(|(a, b)| u64::from(a.abs_diff(*b)));
    let mean = errors().sum::<u64>() as f64 / actual.len() as f64;
    let far = errors().filter(|&error| error > 16).count() as f64 / actual.len() as f64;
    ensure!(mean < 1.5 && far < 0.005, "components differ by {mean:.2} on average, and {:.2}% by over 16", 100.0 * far);
    Ok(())
}

pub fn floats(actual: &[u8], expected: &[u8]) -> Result<()> {
    floats_within(1e-4, actual, expected)
}

/// Depending on a device's features, llama.cpp rounds what passes between layers to 16-bit floats or to 8-bit integers.
pub fn logits(actual: &[u8], expected: &[u8]) -> Result<()> {
    floats_within(0.03, actual, expected)
}

fn floats_within(share_of_largest: f32, actual: &[u8], expected: &[u8]) -> Result<()> {
    ensure!(actual.len() == expected.len(), "the sizes differ");
    let [actual, expected] =
        [actual, expected].map(|bytes| bytes.as_chunks().0.iter().map(|it| f32::from_ne_bytes(*it)));
    let tolerance = share_of_largest * expected.clone().map(f32::abs).fold(0.0, f32::max);
    ensure!(tolerance > 0.0, "all numbers are zero");
    for (i, (actual, expected)) in actual.zip(expected).enumerate() {
        ensure!((actual - expected).abs() <= tolerance, "number {i} is {actual}, not {expected}");
    }
    Ok(())
}

#[test]
fn small_errors_pass_and_wrong_results_do_not() {
    let picture: Vec<u8> = (0..=200).cycle().take(4000).collect();
    assert!(pixels(&Vec::from_iter(picture.iter().map(|it| it + 1)), &picture).is_ok());
    assert!(pixels(&[&picture[..3900], &[0; 100]].concat(), &picture).is_err());
    assert!(pixels(&[7; 400], &[7; 400]).is_err());
    assert!(floats(&100.001f32.to_ne_bytes(), &100f32.to_ne_bytes()).is_ok());
    assert!(floats(&[0; 8], &[0; 8]).is_err());
    assert!(logits(&102f32.to_ne_bytes(), &100f32.to_ne_bytes()).is_ok());
    assert!(logits(&110f32.to_ne_bytes(), &100f32.to_ne_bytes()).is_err());
    assert!(floats(&f32::NAN.to_ne_bytes(), &100f32.to_ne_bytes()).is_err());
}
