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

/// Fractional spacing has its two shorter segments in the middle, or on either side of the middle one.
pub fn stops(level: f32, spacing: Spacing) -> Stops {
    let limited = |low: u32, high: u32| f64::from(level).max(low.into()).min(high.into());
    let (level, segments) = match spacing {
        Spacing::Equal => (limited(1, MAX_LEVEL).ceil(), limited(1, MAX_LEVEL).ceil() as u32),
        Spacing::FractionalEven => (limited(2, MAX_LEVEL), (limited(2, MAX_LEVEL).ceil() as u32).next_multiple_of(2)),
        Spacing::FractionalOdd => (limited(1, MAX_LEVEL - 1), limited(1, MAX_LEVEL - 1).ceil() as u32 | 1),
    };
    let length = |segments: f64| (segments * f64::from(ONE) / level + 0.5) as u32;
    let mut stops: Stops = (0..segments / 2).map(|index| length(index.into())).collect();
    match stops.last_mut() {
        None => stops.push(0),
        Some(last) if segments % 2 == 0 => *last = (*last).min(ONE / 2 - SHORTEST),
        Some(_) if level == f64::from(1f32.next_up()) => stops.push(0),
        Some(&mut last) => stops.push((ONE / 2 - length(0.5)).max(last + SHORTEST)),
    }
    let mirrored: Stops = stops.iter().rev().map(|stop| ONE - stop).collect();
    stops.extend((segments % 2 == 0).then_some(ONE / 2));
    stops.extend(mirrored);
    stops
}
