//! The operations of `VK_EXT_blend_operation_advanced`.
//!
//! Most see a pixel as three regions: covered by both colours, by the source alone and by the destination alone. An
//! operation says which regions stay, and how the colours mix in the first. The others are plain formulas.

use std::array::from_fn;

use ash::vk::{BlendOp, BlendOverlapEXT};

use super::output::Color;
use crate::ir::Expr;
use crate::pipeline::AdvancedBlend;

type Rgb<'b> = [Expr<'b>; 3];

/// `rounding` is how far storing may have moved a component of the destination.
pub fn blend<'b>(blend: AdvancedBlend, source: Color<'b>, destination: Color<'b>, rounding: f32) -> Color<'b> {
    let op = BlendOp::from_raw(blend.op as i32);
    let premultiplied = |[red, green, blue, alpha]: Color<'b>, is_straight: bool| {
        let [red, green, blue] = [red, green, blue].map(|value| if is_straight { value * alpha } else { value });
        [red, green, blue, alpha]
    };
    let by_formula =
        formula(op, premultiplied(source, blend.is_straight[0]), premultiplied(destination, blend.is_straight[1]));
    let result = by_formula.unwrap_or_else(|| by_regions(blend, source, destination, rounding));
    let [red, green, blue] = base(result, !blend.is_straight[1]);
    [red, green, blue, result[3]]
}

/// The colour without its alpha in it.
fn base([red, green, blue, alpha]: Color<'_>, is_straight: bool) -> Rgb<'_> {
    [red, green, blue].map(|value| if is_straight { value } else { alpha.equals(0.0).select(0.0, value / alpha) })
}

/// Takes and gives premultiplied colours. `None` for an operation that goes by regions.
fn formula<'b>(op: BlendOp, source: Color<'b>, destination: Color<'b>) -> Option<Color<'b>> {
    let (source_alpha, destination_alpha) = (source[3], destination[3]);
    let (one, coverage) = (source_alpha.builder().float(1.0), (source_alpha + destination_alpha).min(1.0));
    let component = |index: usize| {
        let (above, below, is_alpha) = (source[index], destination[index], index == 3);
        let only = |copied: usize| if index == copied { above } else { below };
        Some(match op {
            BlendOp::PLUS_EXT => above + below,
            BlendOp::PLUS_CLAMPED_EXT => (above + below).min(1.0),
            BlendOp::PLUS_CLAMPED_ALPHA_EXT => (above + below).min(coverage),
            BlendOp::PLUS_DARKER_EXT => (coverage - ((source_alpha - above) + (destination_alpha - below))).max(0.0),
            BlendOp::MINUS_EXT => below - above,
            BlendOp::MINUS_CLAMPED_EXT => (below - above).max(0.0),
            BlendOp::CONTRAST_EXT if is_alpha => below,
            BlendOp::CONTRAST_EXT => {
                let middle = destination_alpha * 0.5;
                middle + (below - middle) * (above - source_alpha * 0.5) * 2.0
            }
            BlendOp::INVERT_OVG_EXT if is_alpha => above + below - above * below,
            BlendOp::INVERT_OVG_EXT => source_alpha * (one - below) + (one - source_alpha) * below,
            BlendOp::RED_EXT => only(0),
            BlendOp::GREEN_EXT => only(1),
            BlendOp::BLUE_EXT => only(2),
            _ => return None,
        })
    };
    Some([component(0)?, component(1)?, component(2)?, component(3)?])
}

/// Gives a premultiplied colour.
fn by_regions<'b>(blend: AdvancedBlend, source: Color<'b>, destination: Color<'b>, rounding: f32) -> Color<'b> {
    let op = BlendOp::from_raw(blend.op as i32);
    let (above, below) = (base(source, blend.is_straight[0]), base(destination, blend.is_straight[1]));
    let mixed = match op {
        BlendOp::HSL_HUE_EXT => with_luminosity(with_saturation(above, below), below),
        BlendOp::HSL_SATURATION_EXT => with_luminosity(with_saturation(below, above), below),
        BlendOp::HSL_COLOR_EXT => with_luminosity(above, below),
        BlendOp::HSL_LUMINOSITY_EXT => with_luminosity(below, above),
        // Colours that added up to one before the destination was stored still do.
        BlendOp::HARDMIX_EXT => from_fn(|index| (above[index] + below[index]).lt(1.0 - rounding).select(0.0, 1.0)),
        op => from_fn(|index| mix(op, above[index], below[index])),
    };
    let (shares, kept, zero) =
        (shares(blend.overlap, source[3], destination[3]), kept_regions(op), source[3].builder().float(0.0));
    let [both, only_above, only_below] = from_fn(|region| if kept[region] { shares[region] } else { zero });
    let [red, green, blue] =
        from_fn(|index| mixed[index] * both + above[index] * only_above + below[index] * only_below);
    [red, green, blue, both + only_above + only_below]
}

/// In the order of [`shares`].
fn kept_regions(op: BlendOp) -> [bool; 3] {
    match op {
        BlendOp::ZERO_EXT => [false, false, false],
        BlendOp::SRC_EXT | BlendOp::DST_ATOP_EXT => [true, true, false],
        BlendOp::DST_EXT | BlendOp::SRC_ATOP_EXT | BlendOp::INVERT_EXT | BlendOp::INVERT_RGB_EXT => [true, false, true],
        BlendOp::SRC_IN_EXT | BlendOp::DST_IN_EXT => [true, false, false],
        BlendOp::SRC_OUT_EXT => [false, true, false],
        BlendOp::DST_OUT_EXT => [false, false, true],
        BlendOp::XOR_EXT => [false, true, true],
        _ => [true, true, true],
    }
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
        BlendOp::INVERT_EXT => one - below,
        BlendOp::INVERT_RGB_EXT => above * (one - below),
        BlendOp::LINEARDODGE_EXT => (above + below).min(1.0),
        BlendOp::LINEARBURN_EXT => (above + below - 1.0).max(0.0),
        BlendOp::VIVIDLIGHT_EXT => {
            let burnt = above.gt(0.0).select(one - ((one - below) / (above * 2.0)).min(1.0), 0.0);
            let dodged = above.lt(1.0).select((below / ((one - above) * 2.0)).min(1.0), 1.0);
            above.lt(0.5).select(burnt, dodged)
        }
        BlendOp::LINEARLIGHT_EXT => (above * 2.0 + below - 1.0).clamp(0.0, 1.0),
        BlendOp::PINLIGHT_EXT => {
            let least = above * 2.0 - 1.0;
            least.gt(below).select(least.max(0.0), (above * 2.0).min(below))
        }
        BlendOp::DST_EXT | BlendOp::DST_OVER_EXT | BlendOp::DST_IN_EXT | BlendOp::DST_ATOP_EXT => below,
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
