//! The operations with a sampler.

use super::Access;
use super::filter::Filter;
use super::footprint::{Grid, Taps};
use super::lod::Stretch;
use super::position::Position;
use crate::ir::{Expr, Exprs};
use crate::resource::{FILTER_PRECISION_BITS, Shape, WHOLE};

/// A filtered lookup whose levels are chosen.
struct Lookup<'a, 'b> {
    access: &'a Access<'b>,
    filter: Filter<'a, 'b>,
    taps: Taps<'b>,
    /// In fixed point. `None` if it is always the first.
    level: Option<Expr<'b>>,
}

impl<'b> Access<'b> {
    pub(super) fn sample(&self) -> Exprs<'b> {
        let (view, sampler, detail) = (self.view.facts, self.sampler, self.detail());
        let lod = self.clamp_lod(detail.lod);
        let taps = match (sampler.min_linear, sampler.mag_linear) {
            (true, true) => Taps::Linear,
            (false, false) => Taps::Nearest,
            (true, false) => Taps::Mixed(lod.gt(0)),
            (false, true) => Taps::Mixed(lod.lt(1)),
        };
        let has_one_level = !view.has_levels || sampler.stays_on_first_level && !view.has_min_level;
        let level = (!has_one_level).then(|| self.select_level(lod));
        let lookup = Lookup { access: self, filter: Filter::new(self), taps, level };
        let channels = match detail.stretch {
            Some(stretch) => lookup.average_along(self.position(), stretch),
            None => lookup.at(self.position()),
        };
        self.view.swizzled(|channel| channels[channel])
    }

    pub(super) fn gather(&self) -> Exprs<'b> {
        let component = if self.request.compare { 0 } else { self.request.component as usize };
        let (position, zero) = (self.reduce(self.position()), self.builder().int(0));
        let footprint = Grid::new(self, position, self.view.level(zero), Taps::Gather).footprint(0);
        let has_first_level = self.view.first_level().equals(0);
        let texel = |tap: usize| {
            self.view.shown(component, |channel| {
                has_first_level.select(self.value_of(&footprint.taps[tap], channel).as_int(), 0)
            })
        };
        [2, 3, 1, 0].into_iter().map(texel).collect()
    }

    pub(super) fn query_lod(&self) -> Exprs<'b> {
        let lod = self.detail().lod;
        let results = [self.select_level(self.clamp_lod(lod)), lod];
        results.into_iter().map(|result| result.signed_to_float() * (1.0 / WHOLE as f32)).collect()
    }
}

impl<'b> Lookup<'_, 'b> {
    /// Spreads samples along the long axis of each lane's footprint, as many as it is longer than wide.
    fn average_along(&self, center: Position<'b>, Stretch { ratio, axis }: Stretch<'b>) -> Exprs<'b> {
        let b = self.access.builder();
        let count = (ratio + 0.5).floor();
        let (share, is_single) = (b.float(1.0) / count, count.equals(1.0));
        let (sums, counter) = ([(); 4].map(|()| b.var_with(-0.0)), b.var_with(0.0));
        b.repeat(|done| {
            let (index, mut position) = (b.get(counter), center);
            let along = share.mul_add(index + 0.5, -0.5);
            for (coordinate, length) in position.coordinates.iter_mut().zip(axis) {
                *coordinate = is_single.select(*coordinate, length.mul_add(along, *coordinate));
            }
            for (sum, value) in sums.into_iter().zip(self.at(position)) {
                b.set(sum, index.lt(count).select(b.get(sum) + value, b.get(sum)));
            }
            b.set(counter, index + 1.0);
            b.break_if(!(index + 1.0).lt(count).in_any_lane(), done);
        });
        sums.into_iter().map(|sum| b.get(sum) / count).collect()
    }

    /// Red, green, blue and alpha.
    fn at(&self, position: Position<'b>) -> Exprs<'b> {
        let (b, position) = (self.access.builder(), self.access.reduce(position));
        let texel = match self.level {
            None => self.on_level(position, b.int(0)),
            Some(level) => {
                let (first, weight) = (level >> FILTER_PRECISION_BITS, level & (WHOLE - 1));
                let fine = self.on_level(position, first);
                if self.access.sampler.blends_levels {
                    self.mix_if_needed(fine, weight, || self.on_level(position, first + 1))
                } else {
                    fine
                }
            }
        };
        self.filter.finish(&texel)
    }

    fn on_level(&self, position: Position<'b>, level: Expr<'b>) -> Exprs<'b> {
        let grid = Grid::new(self.access, position, self.access.view.level(level), self.taps);
        if let Taps::Nearest = self.taps {
            return self.filter.read(&grid.nearest());
        }
        let [across, down, deep] = grid.axes.map(|axis| axis.weight);
        let on_slice = |depth| self.filter.bilinear(&grid.footprint(depth), [across, down]);
        match self.access.view.facts.shape {
            Shape::Volume => self.mix_if_needed(on_slice(0), deep, || on_slice(1)),
            _ => on_slice(0),
        }
    }

    /// Reads the second level or slice only if a lane gives it weight.
    fn mix_if_needed(&self, first: Exprs<'b>, weight: Expr<'b>, second: impl FnOnce() -> Exprs<'b>) -> Exprs<'b> {
        let mixed = || self.filter.mix(&first, &second(), weight);
        self.access.builder().either(weight.differs(0).in_any_lane(), mixed, || first.clone())
    }
}
