//! Where an edge is divided.

use smallvec::SmallVec;

use crate::shader::Spacing;

pub const MAX_LEVEL: u32 = 64;
/// Coordinates are in fixed point, so that floats hold them, and one minus them, exactly.
pub const ONE: u32 = 1 << 23;
/// No segment is shorter, which keeps the vertices apart, but for those of a level that only just counts as above one.
const SHORTEST: u32 = 1 << 7;

/// From zero to [`ONE`], and the same from either end.
pub type Stops = SmallVec<[u32; MAX_LEVEL as usize + 1]>;

/// Fractional spacing blends two even divisions, the coarser with two segments fewer, so that the stops move smoothly with
/// the level. The specification leaves this open. Direct3D does not, and programs expect its way.
pub fn stops(level: f32, spacing: Spacing) -> Stops {
    let limited = |low: u32, high: u32| f64::from(level).max(low.into()).min(high.into());
    let (level, segments) = match spacing {
        Spacing::Equal => (limited(1, MAX_LEVEL).ceil(), limited(1, MAX_LEVEL).ceil() as u32),
        Spacing::FractionalEven => (limited(2, MAX_LEVEL), (limited(2, MAX_LEVEL).ceil() as u32).next_multiple_of(2)),
        Spacing::FractionalOdd => (limited(1, MAX_LEVEL - 1), limited(1, MAX_LEVEL - 1).ceil() as u32 | 1),
    };
    let fewer = segments.saturating_sub(2);
    let growth = match level == f64::from(1f32.next_up()) {
        true => 0.0,
        false => ((level - f64::from(fewer)) / 2.0).max(f64::from(SHORTEST * segments) / f64::from(ONE)),
    };
    let stop = |index: u32| {
        let coarse = f64::from(index - u32::from(index > growing_segment(fewer))) / f64::from(fewer.max(1));
        let fine = f64::from(index) / f64::from(segments);
        ((coarse * (1.0 - growth) + fine * growth) * f64::from(ONE) + 0.5) as u32
    };
    let mut stops: Stops = (0..segments.div_ceil(2)).map(stop).collect();
    let mirrored: Stops = stops.iter().rev().map(|stop| ONE - stop).collect();
    stops.extend((segments % 2 == 0).then_some(ONE / 2));
    stops.extend(mirrored);
    stops
}

/// Where a new segment appears in the first half of an edge that has so many. Successive ones keep apart: they go
/// after segments 0, 2, 4 and so on, and start over whenever the count has doubled.
fn growing_segment(segments: u32) -> u32 {
    let half = segments / 2;
    half.checked_ilog2().map_or(0, |bit| 2 * (half - (1 << bit)) + 1)
}
