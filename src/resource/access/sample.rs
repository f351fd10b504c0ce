//! The operations with a sampler.

use ash::vk;

use super::filter::{Filter, FixedPoint, FloatingPoint};
use super::footprint::{Axis, Grid, Taps, reduce};
use super::lod::{Detail, select_level};
use super::position::Position;
use super::routines::Call;
use super::texture::Shape;
use crate::abi::Rows;
use crate::format::{Codec, Common, Format};
use crate::resource::sampler::{FILTER_PRECISION_BITS, WHOLE};
use crate::simd::{Float, Int, Simd, outlined};

#[inline(always)]
pub fn sample<S: Simd>(rows: &mut Rows, call: &Call) {
    // A codec that is a constant lets the compiler write out its fields.
    macro_rules! in_floats {
        ($codec:expr) => {
            outlined!(S, {
                let filter = FloatingPoint::new(rows, call, $codec);
                call.texture.store_swizzled(&Lookup::<S, _>::new(rows, call, filter).run(), rows);
            })
        };
    }
    macro_rules! codec {
        ($format:ident) => {
            &const { Codec::new(Format::known(vk::Format::$format)) }
        };
    }
    match call.texture.codec.common {
        _ if FixedPoint::suits(call) => {
            outlined!(S, call.texture.store_swizzled(&Lookup::<S, _>::new(rows, call, FixedPoint(call)).run(), rows));
        }
        // Only a border's colour depends on the order of the components.
        Some(Common::Srgb8x4) if S::NATIVE && !call.sampler.has_border => in_floats!(codec!(R8G8B8A8_SRGB)),
        Some(Common::Half4) if S::NATIVE => in_floats!(codec!(R16G16B16A16_SFLOAT)),
        Some(Common::Word) if S::NATIVE => in_floats!(codec!(R32_SFLOAT)),
        _ => in_floats!(&call.texture.codec),
    }
}

#[inline(always)]
pub fn gather<S: Simd>(rows: &mut Rows, call: &Call) {
    outlined!(S, {
        let (texture, request) = (call.texture, call.request());
        let texels = match texture.source(if request.compare { 0 } else { request.component as usize }) {
            Err(constant) => [Int::from(constant); 4],
            Ok(_) if texture.first_level() > 0 => [Int::from(0); 4],
            Ok(field) => {
                let position = reduce(Position::<S>::new(rows, call, texture.shape), call, texture.shape);
                let level = texture.level(Int::from(0));
                let grid = Grid { rows, call, shape: texture.shape, position, level, taps: Taps::Gather };
                let footprint = grid.footprint(&[grid.axis(0), grid.axis(1)], position.slice + position.face);
                FloatingPoint::new(rows, call, &texture.codec).gather(&footprint, &texture.codec.fields()[field])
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
        let results = [select_level(detail.clamped(rows, call), call), detail.lod];
        for (row, result) in results.into_iter().enumerate() {
            (result.to_float() * (1.0 / WHOLE as f32)).bits().store(&mut rows.0[row]);
        }
    });
}

/// A filtered lookup whose levels are chosen.
#[derive(Clone, Copy)]
struct Lookup<'a, S: Simd, F> {
    rows: &'a Rows,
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
    fn new(rows: &'a Rows, call: &'a Call, filter: F) -> Self {
        let (sampler, shape) = (call.sampler, F::SHAPE.unwrap_or(call.texture.shape));
        let position = Position::new(rows, call, shape);
        let taps = if sampler.min_linear { Taps::Linear } else { Taps::Nearest };
        let mut lookup = Self { rows, call, shape, filter, position, taps, level: Int::from(0), anisotropy: None };
        let two_filters = sampler.min_linear != sampler.mag_linear;
        let has_one_level = call.texture.level_count == 1 || sampler.max_lod <= 0 && call.texture.min_level == 0;
        if has_one_level && !two_filters && sampler.max_anisotropy.is_none() {
            return lookup;
        }
        let detail = Detail::new(rows, call, shape);
        let lod = detail.clamped(rows, call);
        lookup.level = select_level(lod, call);
        lookup.anisotropy = detail.anisotropy;
        if two_filters {
            let linear = if sampler.min_linear { lod.gt(0) } else { lod.lt(1) };
            lookup.taps = if linear.any() { Taps::Mixed(linear) } else { Taps::Nearest };
        }
        lookup
    }

    /// The components of the codec's fields.
    #[inline(always)]
    fn run(self) -> [Int<S>; 4] {
        match self.anisotropy {
            Some((ratio, axis)) if Float::from(1.5).le(ratio).any() => {
                outlined!(S, self.average_along((ratio + 0.5).floor(), axis))
            }
            _ => self.at(self.position),
        }
    }

    /// Spreads `count` samples along the long axis of each lane's footprint.
    #[inline(always)]
    fn average_along(&self, count: Float<S>, axis: [Float<S>; 2]) -> [Int<S>; 4] {
        let (share, single) = (Float::from(1.0) / count, count.equals(1.0));
        let (mut sums, mut index) = ([Float::from(-0.0); 4], Float::from(0.0));
        while index.lt(count).any() {
            let (mut position, along) = (self.position, share.mul_add(index + 0.5, -0.5));
            for (center, length) in position.coordinates.iter_mut().zip(&axis) {
                *center = single.select_float(*center, length.mul_add(along, *center));
            }
            let fields = self.at(position);
            for field in 0..4 {
                sums[field] = index.lt(count).select_float(sums[field] + fields[field].as_float(), sums[field]);
            }
            index = index + 1.0;
        }
        [(sums[0] / count).bits(), (sums[1] / count).bits(), (sums[2] / count).bits(), (sums[3] / count).bits()]
    }

    #[inline(always)]
    fn at(&self, position: Position<S>) -> [Int<S>; 4] {
        let lookup = Self { position: reduce(position, self.call, self.shape), ..*self };
        // The portable tier always goes the long way, so comparing tiers also checks the shortcut.
        if S::NATIVE
            && let Some(texel) = lookup.interior()
        {
            return self.filter.finish(texel);
        }
        outlined!(S, lookup.filter.finish(Self { shape: F::SHAPE.unwrap_or(lookup.shape), ..lookup }.anywhere()))
    }

    /// The two levels, and the weight of the second.
    #[inline(always)]
    fn levels(&self) -> ([Int<S>; 2], Int<S>) {
        let first = self.level >> FILTER_PRECISION_BITS;
        ([first, first + 1], self.level & (WHOLE - 1))
    }

    #[inline(always)]
    fn interior(&self) -> Option<F::Texel> {
        let filter = self.filter.for_interior()?;
        let ([first, _], weight) = self.levels();
        if self.shape == Shape::Volume {
            let lookup = Self { filter, taps: Taps::Linear, ..*self };
            let suits = matches!(self.taps, Taps::Linear) && weight.equals(0).all() && !self.call.sampler.has_border;
            return if suits { outlined!(S, lookup.within_volume(first)) } else { None };
        }
        let first = foreseen(first);
        let (linear, single) = (Self { taps: Taps::Linear, ..*self }, weight.equals(0).all());
        match self.taps {
            Taps::Linear => {
                // Both levels' addresses come before any load, so that the CPU works on them side by side.
                let fine = linear.grid(first).interior()?;
                let coarse = if single { fine } else { linear.grid(first + 1).interior()? };

                let texel = filter.bilinear(&fine);
                Some(if single { texel } else { filter.mix(texel, filter.bilinear(&coarse), weight) })
            }
            Taps::Nearest if single => Some(filter.nearest(self.grid(first).interior()?.offsets[0], None)),
            _ => None,
        }
    }

    /// Linear, on one level and without a border.
    #[inline(always)]
    fn within_volume(&self, level: Int<S>) -> Option<F::Texel> {
        let grid = self.grid(level);
        let Axis { index: [near, far], weight } = grid.axis(2);
        let [near, far] = [grid.interior_of(Some(near))?, grid.interior_of(Some(far))?];
        Some(self.filter.mix(self.filter.bilinear(&near), self.filter.bilinear(&far), weight))
    }

    #[inline(always)]
    fn anywhere(&self) -> F::Texel {
        let (levels, weight) = self.levels();
        self.blend(
            levels,
            weight,
            #[inline(always)]
            |level| self.on_level(level),
        )
    }

    #[inline(always)]
    fn grid(&self, level: Int<S>) -> Grid<'a, S> {
        let Self { rows, call, shape, position, taps, .. } = *self;
        Grid { rows, call, shape, position, level: call.texture.level(level), taps }
    }

    #[inline(always)]
    fn on_level(&self, level: Int<S>) -> F::Texel {
        let grid = &self.grid(level);
        let axes = &[grid.axis(0), grid.axis(1)];
        if self.shape != Shape::Volume {
            return self.on_slice(grid, axes, self.position.slice + self.position.face);
        }
        let (depth, grid, axes) = (grid.axis(2), *grid, *axes);
        self.blend(
            depth.index,
            depth.weight,
            #[inline(always)]
            |slice| outlined!(S, self.on_slice(&grid, &axes, slice)),
        )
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

    /// Mixes the texels at two levels or slices, and reads the second only if a lane needs it. It is a loop so that
    /// there is one copy of `read`.
    #[inline(always)]
    fn blend(&self, [mut place, second]: [Int<S>; 2], weight: Int<S>, read: impl Fn(Int<S>) -> F::Texel) -> F::Texel {
        let mut first = None;
        loop {
            let texel = read(place);
            match first {
                Some(first) => return self.filter.mix(first, texel, weight),
                None if weight.equals(0).all() => return texel,
                None => (first, place) = (Some(texel), second),
            }
        }
    }
}

/// The same levels, but where all lanes agree they follow from branches and not from data. Neighbouring lookups mostly
/// have one level, so the CPU predicts it and starts on the texels while it still works out the level of detail.
#[inline(always)]
fn foreseen<S: Simd>(levels: Int<S>) -> Int<S> {
    let level = levels.to_row()[0];
    if !levels.equals(level).all() {
        return levels;
    }
    let mut counted = 0;
    while std::hint::black_box(counted) < level {
        counted += 1;
    }
    Int::from(counted)
}
