//! The operations of `VK_EXT_blend_operation_advanced` that every implementation has.

use std::array::from_fn;

use ash::vk::{BlendOp, BlendOverlapEXT};

use super::output::Color;
use crate::ir::Expr;
use crate::pipeline::AdvancedBlend;

type Rgb<'b> = [Expr<'b>; 3];

pub fn blend<'b>(blend: AdvancedBlend, source: Color<'b>, destination: Color<'b>) -> Color<'b> {
    let base = |[red, green, blue, alpha]: Color<'b>, is_straight: bool| {
        [red, green, blue].map(|value| if is_straight { value } else { alpha.equals(0.0).select(0.0, value / alpha) })
    };
    let (above, below) = (base(source, blend.is_straight[0]), base(destination, blend.is_straight[1]));
    let mixed = match BlendOp::from_raw(blend.op as i32) {
        BlendOp::HSL_HUE_EXT => with_luminosity(with_saturation(above, below), below),
        BlendOp::HSL_SATURATION_EXT => with_luminosity(with_saturation(below, above), below),
        BlendOp::HSL_COLOR_EXT => with_luminosity(above, below),
        BlendOp::HSL_LUMINOSITY_EXT => with_luminosity(below, above),
        op => from_fn(|index| mix(op, above[index], below[index])),
    };
    let [both, only_above, only_below] = shares(blend.overlap, source[3], destination[3]);
    let [red, green, blue] =
        from_fn(|index| mixed[index] * both + above[index] * only_above + below[index] * only_below);
    let premultiplied = [red, green, blue, both + only_above + only_below];
    let [red, green, blue] = base(premultiplied, !blend.is_straight[1]);
    [red, green, blue, premultiplied[3]]
}

/// How much of the pixel is covered by both, by the source alone and by the destination alone.
fn shares<'b>(overlap: u8, source: Expr<'b>, destination: Expr<'b>) -> [Expr<'b>; 3] {
    let both = match BlendOverlapEXT::from_raw(overlap.into()) {
        BlendOverlapEXT::CONJOINT => source.min(destination),
        BlendOverlapEXT::DISJOINT => (source + destination - 1.0).max(0.0),
        _ => source * destination,
    };
    [both, source - both, destination - both]
}

fn mix<'b>(op: BlendOp, above: Expr<'b>, below: Expr<'b>) -> Expr<'b> {
    let (one, product) = (above.builder().float(1.0), above * below);
    let by_half =
        |deciding: Expr<'b>| deciding.le(0.5).select(product * 2.0, one - (one - above) * (one - below) * 2.0);
    match op {
        BlendOp::MULTIPLY_EXT => product,
        BlendOp::SCREEN_EXT => above + below - product,
        BlendOp::OVERLAY_EXT => by_half(below),
        BlendOp::HARDLIGHT_EXT => by_half(above),
        BlendOp::DARKEN_EXT => above.min(below),
        BlendOp::LIGHTEN_EXT => above.max(below),
        BlendOp::COLORDODGE_EXT => {
            below.le(0.0).select(0.0, above.lt(1.0).select((below / (one - above)).min(1.0), 1.0))
        }
        BlendOp::COLORBURN_EXT => {
            below.ge(1.0).select(1.0, above.gt(0.0).select(one - ((one - below) / above).min(1.0), 0.0))
        }
        BlendOp::SOFTLIGHT_EXT => {
            let lighter = below.le(0.25).select(below * ((below * 16.0 - 12.0) * below + 3.0), below.sqrt() - below);
            below + (above * 2.0 - 1.0) * above.le(0.5).select(below * (one - below), lighter)
        }
        BlendOp::DIFFERENCE_EXT => (below - above).abs(),
        BlendOp::EXCLUSION_EXT => above + below - product * 2.0,
        _ => above,
    }
}

fn luminosity([red, green, blue]: Rgb<'_>) -> Expr<'_> {
    red * 0.30 + green * 0.59 + blue * 0.11
}

/// The lowest and the highest component.
fn extremes([red, green, blue]: Rgb<'_>) -> [Expr<'_>; 2] {
    [red.min(green).min(blue), red.max(green).max(blue)]
}

/// Keeps the result from 0 to 1 by moving it toward grey.
fn with_luminosity<'b>(color: Rgb<'b>, model: Rgb<'b>) -> Rgb<'b> {
    let change = luminosity(model) - luminosity(color);
    let color = color.map(|value| value + change);
    let (grey, [low, high]) = (luminosity(color), extremes(color));
    color.map(|value| {
        let value = low.lt(0.0).select(grey + (value - grey) * grey / (grey - low), value);
        high.gt(1.0).select(grey + (value - grey) * (-grey + 1.0) / (high - grey), value)
    })
}

fn with_saturation<'b>(color: Rgb<'b>, model: Rgb<'b>) -> Rgb<'b> {
    let ([low, high], [model_low, model_high]) = (extremes(color), extremes(model));
    color.map(|value| high.gt(low).select((value - low) * (model_high - model_low) / (high - low), 0.0))
}
