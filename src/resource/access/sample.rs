//! The operations with a sampler.

use super::filter::{Filter, FixedPoint, FloatingPoint};
use super::footprint::{Axis, Grid, Taps, WHOLE};
use super::lod::{Detail, select_level};
use super::position::Position;
use super::routines::Call;
use super::row;
use super::texture::Shape;
use crate::abi::Rows;
use crate::resource::FILTER_PRECISION_BITS;
use crate::simd::{Float, Int, Simd, outlined};

#[inline(always)]
pub fn sample<S: Simd>(rows: &mut Rows, call: &Call) {
    if call.texture.shape == Shape::Plane && FixedPoint::suits(call) {
        outlined!(S, Lookup::<S, _>::new(rows, call, Shape::Plane, FixedPoint(call)).run(rows));
    } else {
        outlined!(S, Lookup::new(rows, call, call.texture.shape, floating_point::<S>(rows, call)).run(rows));
    }
}

#[inline(always)]
pub fn gather<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let (texture, request) = (call.texture, call.request());
        let texels = match texture.source(if request.compare { 0 } else { request.component as usize }) {
            Err(constant) => [Int::from(constant); 4],
            Ok(field) => {
                let position = &Position::new(rows, call, texture.shape);
                let level = texture.level(Int::from(0));
                let grid = Grid { call, shape: texture.shape, position, level, taps: Taps::Gather };
                let footprint = grid.footprint(&[grid.axis(0), grid.axis(1)], position.slice + position.face);
                floating_point::<S>(rows, call).gather(&footprint, &texture.codec.fields()[field])
            }
        };
        for (row, tap) in [2, 3, 1, 0].into_iter().enumerate() {
            texels[tap].store(&mut rows.0[row]);
        }
    });
}

#[inline(always)]
pub fn query_lod<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let detail = Detail::<S>::new(rows, call, call.texture.shape);
        select_level(detail.clamped(rows, call), call).bits().store(&mut rows.0[0]);
        detail.lod.bits().store(&mut rows.0[1]);
    });
}

#[inline(always)]
fn floating_point<'a, S: Simd>(rows: &Rows, call: &'a Call) -> FloatingPoint<'a, S> {
    FloatingPoint { call, reference: Float::load(&rows.0[row::REFERENCE]) }
}

/// A filtered lookup whose levels are chosen.
struct Lookup<'a, S: Simd, F> {
    call: &'a Call<'a>,
    shape: Shape,
    filter: F,
    position: Position<S>,
    taps: Taps<S>,
    /// In fixed point.
    level: Int<S>,
    anisotropy: Option<(Float<S>, [Float<S>; 2])>,
}

impl<'a, S: Simd, F: Filter<S>> Lookup<'a, S, F> {
    #[inline(always)]
    fn new(rows: &Rows, call: &'a Call, shape: Shape, filter: F) -> Self {
        let sampler = call.sampler;
        let position = Position::new(rows, call, shape);
        let taps = if sampler.min_linear { Taps::Linear } else { Taps::Nearest };
        let mut lookup = Self { call, shape, filter, position, taps, level: Int::from(0), anisotropy: None };
        let two_filters = sampler.min_linear != sampler.mag_linear;
        if (call.texture.level_count == 1 || sampler.max_lod <= 0.0) && !two_filters && sampler.max_anisotropy == 1.0 {
            return lookup;
        }
        let detail = Detail::new(rows, call, shape);
        let lod = detail.clamped(rows, call);
        lookup.level = (select_level(lod, call) * WHOLE as f32).round_to_int();
        lookup.anisotropy = detail.anisotropy;
        if two_filters {
            let linear = if sampler.mag_linear { lod.le(0.0) } else { !lod.le(0.0) };
            lookup.taps = if linear.any() { Taps::Mixed(linear) } else { Taps::Nearest };
        }
        lookup
    }

    /// Averages samples that are spread along the long axis of each lane's footprint. Most often there is one.
    #[inline(always)]
    fn run(&self, rows: &mut Rows) {
        let mut position = self.position;
        let mut spread = None;
        if let Some((ratio, axis)) = self.anisotropy {
            let count = (ratio + 0.5).floor();
            if Float::from(1.0).lt(count).any() {
                spread = Some((count, Float::from(1.0) / count, axis));
            }
        }
        let mut sum = [Int::from(0); 4];
        let mut index = 0.0;
        loop {
            if let Some((count, share, axis)) = spread {
                let along = share.mul_add(index + 0.5, -0.5);
                for (side, length) in axis.into_iter().enumerate() {
                    let center = self.position.coordinates[side];
                    position.coordinates[side] = count.equals(1.0).select_float(center, length.mul_add(along, center));
                }
            }
            let fields = self.filter.finish(self.blend_levels(&position));
            let Some((count, ..)) = spread else { return self.call.texture.store_swizzled(&fields, rows) };
            for (sum, field) in sum.iter_mut().zip(fields) {
                let more = (sum.as_float() + field.as_float()).bits();
                *sum = if index == 0.0 { field } else { Float::from(index).lt(count).select(more, *sum) };
            }
            index += 1.0;
            if !Float::from(index).lt(count).any() {
                for sum in &mut sum {
                    *sum = count.equals(1.0).select(*sum, (sum.as_float() / count).bits());
                }
                return self.call.texture.store_swizzled(&sum, rows);
            }
        }
    }

    #[inline(always)]
    fn blend_levels(&self, position: &Position<S>) -> F::Texel {
        let (first, weight) = (self.level >> FILTER_PRECISION_BITS, self.level & (WHOLE - 1));
        let texel = self.on_level(position, first);
        if weight.equals(0).all() { texel } else { self.filter.mix(texel, self.on_level(position, first + 1), weight) }
    }

    #[inline(always)]
    fn on_level(&self, position: &Position<S>, level: Int<S>) -> F::Texel {
        if F::PLAIN { self.on_grid(position, level) } else { outlined!(S, self.on_grid(position, level)) }
    }

    #[inline(always)]
    fn on_grid(&self, position: &Position<S>, level: Int<S>) -> F::Texel {
        let level = self.call.texture.level(level);
        let grid = Grid { call: self.call, shape: self.shape, position, level, taps: self.taps };
        let axes = [grid.axis(0), grid.axis(1)];
        if F::PLAIN {
            return self.on_slice(&grid, &axes, position.slice);
        }
        let depth = match self.shape {
            Shape::Volume => grid.axis(2),
            _ => Axis { index: [position.slice + position.face; 2], weight: Int::from(0) },
        };
        let mut texel = None;
        // A loop, so that there is one copy of its body.
        for slice in depth.index {
            let next = self.on_slice(&grid, &axes, slice);
            match texel {
                Some(first) => return self.filter.mix(first, next, depth.weight),
                None if depth.weight.equals(0).all() => return next,
                None => texel = Some(next),
            }
        }
        unreachable!()
    }

    #[inline(always)]
    fn on_slice(&self, grid: &Grid<S>, axes: &[Axis<S>; 2], slice: Int<S>) -> F::Texel {
        if let Taps::Nearest = self.taps {
            let (offsets, border) = grid.nearest(axes, slice);
            self.filter.nearest(offsets, border)
        } else {
            self.filter.bilinear(&grid.footprint(axes, slice))
        }
    }
}
