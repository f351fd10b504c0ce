//! Feeds the fragment kernels: large triangles as blocks, small ones as quads packed into full vectors.
#![allow(unsafe_code)]

use std::sync::Arc;
use std::time::Instant;

use super::ahead::prefetch_records;
use super::blocks::{BLOCK_WIDTH, BLOCKS, NO_BLOCK, WHOLE_TILE};
use super::coverage::{Edges, for_each_known_quad};
use crate::abi::{Isa, MAX_LANES, Routine};
use crate::codegen::{Kernel, Line};
use crate::pipeline::kernel::params::{Block, Exchange, FragmentParams, QuadList, Tally, row, tile};
use crate::pipeline::{Executable, MAX_SAMPLES, Recompiler, run_body};
use crate::raster::Counter;
use crate::raster::bins::Triangle;
use crate::raster::records::Row;
use crate::raster::rect::Rect;
use crate::raster::work::DrawItem;
use crate::simd::{outlined, with_tier};

/// From this many pixels of bounds on, a triangle pays for a kernel call of its own. Empty lanes cost more with
/// several samples.
const fn large_triangle(samples: usize) -> i32 {
    if samples == 1 { 160 } else { 400 }
}

const QUADS_PER_VECTOR: usize = MAX_LANES / 4;

/// Reading the clock costs as much as a short run does. A prime keeps out of step with the draws of a tile.
const RUNS_PER_TIMING: u32 = 13;

/// One worker's buffers.
pub struct Buffers {
    isa: Isa,
    recompiler: Arc<Recompiler>,
    list: Box<QuadList>,
    /// By quad of the tile: the samples that a vector covers there, with that vector's number below them.
    claims: Box<[u32; tile::QUADS]>,
    /// Every quad that was ever put in the list.
    serial: usize,
    /// The index and the coverage of a small triangle's quads.
    found: Box<[[u32; 2]; tile::QUADS]>,
    /// Those of a large triangle, and one to make their number even.
    blocks: Option<Box<[Block; BLOCKS + 1]>>,
    workspace: Vec<Line>,
    exchange: Box<Exchange>,
    tally: Tally,
    /// Of kernels.
    runs: u32,
}

impl Buffers {
    pub fn new(isa: Isa, recompiler: Arc<Recompiler>) -> Self {
        Self {
            isa,
            recompiler,
            list: bytemuck::zeroed_box(),
            claims: bytemuck::zeroed_box(),
            serial: 0,
            found: bytemuck::zeroed_box(),
            blocks: Some(Box::new([NO_BLOCK; _])),
            workspace: vec![],
            exchange: bytemuck::zeroed_box(),
            tally: Tally::default(),
            runs: 0,
        }
    }
}

/// The quads of a small triangle that cover a sample of `mask`.
struct Found<'a> {
    quads: &'a mut [[u32; 2]; tile::QUADS],
    count: usize,
    mask: u32,
}

impl Found<'_> {
    /// Writing every quad and keeping the covered ones spares a branch that nothing predicts.
    #[inline(always)]
    fn note(&mut self, index: u32, coverage: u32) {
        self.quads[self.count % tile::QUADS] = [index, coverage & self.mask];
        self.count += usize::from(coverage & self.mask != 0);
    }
}

/// One draw in one tile, through one viewport.
pub struct Shading<'a> {
    buffers: &'a mut Buffers,
    params: &'a mut FragmentParams,
    item: &'a DrawItem,
    shader: &'a Executable,
    tile: Rect,
    locations: &'a [[u8; 2]],
    sample_mask: u32,
    /// The sample mask as a quad's coverage.
    quad_mask: u32,
    queued: usize,
}

impl<'a> Shading<'a> {
    /// `params` describes the tile, whose planes nothing else touches until [`Self::finish`].
    pub fn new(
        buffers: &'a mut Buffers,
        params: &'a mut FragmentParams,
        item: &'a DrawItem,
        tile: Rect,
        viewport: u8,
    ) -> Option<Self> {
        let (shader, setup) = (item.fragment()?, &item.setup);
        params.context = shader.context(&item.bindings, shader.workspace(&mut buffers.workspace, 1).1);
        params.uniforms = std::ptr::from_ref(&setup.uniforms) as usize;
        if let Some(body) = &shader.body {
            (params.run_body, params.body) = (run_body as Routine as usize, Arc::as_ptr(body) as usize);
            params.exchange = std::ptr::from_mut(&mut *buffers.exchange) as usize;
        }
        params.viewport = viewport.into();
        params.depth_range = setup.uniforms.viewports[usize::from(viewport)].depth_range;
        params.distances = item.program.last_before_rasterization().interface.records.distance_row * row::BYTES as u32;
        params.counts = item.counters.is_some().into();
        let locations = &setup.coverage_locations[..shader.interface.fragment.samples as usize];
        let wanted = if shader.interface.fragment.masks_samples { u32::MAX } else { setup.state.sample_mask };
        let sample_mask = wanted & ((1 << locations.len()) - 1);
        let quad_mask =
            (0..MAX_SAMPLES).fold(0, |mask, sample| mask | (0xf * (sample_mask >> sample & 1)) << (4 * sample));
        Some(Self { buffers, params, item, shader, tile, locations, sample_mask, quad_mask, queued: 0 })
    }

    #[inline]
    pub fn draw(&mut self, triangle: &Triangle, rows: &[Row]) {
        let vertices = triangle.records.map(|record| rows.as_ptr().wrapping_add(record as usize) as usize);
        prefetch_records(vertices);
        match self.locations.len() {
            _ if triangle.coverage != 0 => {
                self.queue_square(
                    triangle.coverage,
                    triangle.bounds.relative_to(self.tile.min).min,
                    vertices,
                    triangle.flags,
                );
            }
            1 => self.draw_sampled::<1>(triangle, rows, vertices),
            2 => self.draw_sampled::<2>(triangle, rows, vertices),
            4 => self.draw_sampled::<4>(triangle, rows, vertices),
            _ => self.draw_sampled::<MAX_SAMPLES>(triangle, rows, vertices),
        }
    }

    /// For a [`Triangle::coverage`] from a pixel of the tile on.
    #[inline(always)]
    fn queue_square(&mut self, coverage: u64, corner: [i32; 2], vertices: [usize; 3], flags: u32) {
        let coverage = if self.sample_mask == 0 { 0 } else { coverage };
        for_each_known_quad(coverage, corner, |index, coverage| self.queue::<1>(index, coverage, vertices, flags));
    }

    #[inline(never)]
    fn draw_sampled<const SAMPLES: usize>(&mut self, triangle: &Triangle, rows: &[Row], vertices: [usize; 3]) {
        let bounds = triangle.bounds.intersect(self.tile).relative_to(self.tile.min);
        let [width, height] = bounds.size();
        if width * height >= large_triangle(SAMPLES) {
            return self.draw_large::<SAMPLES>(triangle, rows, bounds, vertices);
        }
        let edges = &Edges::<SAMPLES>::new(triangle, rows, self.tile.min, bounds, 2, self.locations);
        if let isa @ (Isa::Avx2 | Isa::Avx512 | Isa::Neon) = self.buffers.isa
            && SAMPLES == 1
        {
            return with_tier!(isa, Tier => outlined!(Tier, edges.for_each_square::<Tier>(
                #[inline(always)]
                |coverage, corner| self.queue_square(coverage, corner, vertices, triangle.flags),
            )));
        }
        let mut found = Found { quads: &mut self.buffers.found, count: 0, mask: self.quad_mask };
        let count = match self.buffers.isa {
            isa @ (Isa::Avx2 | Isa::Avx512 | Isa::Neon) if SAMPLES == 4 => with_tier!(isa, Tier => outlined!(Tier, {
                edges.for_each_quad_of_four::<Tier>(|index, coverage| found.note(index, coverage));
                found.count
            })),
            _ => {
                edges.for_each_quad(|index, coverage| found.note(index, coverage));
                found.count
            }
        };
        for position in 0..count {
            let [index, coverage] = self.buffers.found[position % tile::QUADS];
            self.queue::<SAMPLES>(index, coverage, vertices, triangle.flags);
        }
    }

    #[inline(never)]
    fn draw_large<const SAMPLES: usize>(
        &mut self,
        triangle: &Triangle,
        rows: &[Row],
        bounds: Rect,
        vertices: [usize; 3],
    ) {
        let edges = &Edges::<SAMPLES>::new(triangle, rows, self.tile.min, bounds, BLOCK_WIDTH, self.locations);
        let mut found = self.buffers.blocks.take().expect("they are put back");
        let is_whole_rows =
            bounds.size()[0] == tile::SIZE as i32 && bounds.is_whole_quads() && self.sample_mask == (1 << SAMPLES) - 1;
        let blocks = if is_whole_rows && edges.covers_bounds() {
            let [start, end] =
                [bounds.min[1], bounds.end[1]].map(|y| (y / 2 * tile::SIZE as i32 / BLOCK_WIDTH) as usize);
            &WHOLE_TILE[start..end]
        } else {
            let (mask, list) = (self.sample_mask, found.first_chunk_mut().expect("it is longer"));
            let count = with_tier!(self.buffers.isa, Tier => outlined!(Tier, edges.find_blocks::<Tier>(mask, list)));
            found[count] = NO_BLOCK;
            &found[..count]
        };
        match &self.shader.second {
            _ if blocks.is_empty() => {}
            Some(kernel) => {
                self.flush();
                (self.params.vertices, self.params.flags) = (vertices, triangle.flags);
                self.run(kernel, blocks.as_ptr() as usize, blocks.len());
            }
            None => blocks.iter().for_each(|block| self.queue_block::<SAMPLES>(block, vertices, triangle.flags)),
        }
        self.buffers.blocks = Some(found);
    }

    fn queue_block<const SAMPLES: usize>(&mut self, block: &Block, vertices: [usize; 3], flags: u32) {
        for quad in 0..QUADS_PER_VECTOR as u32 {
            let nibble = |sample: usize| (u32::from(block.coverage[sample]) >> (4 * quad) & 0xf) << (4 * sample);
            let coverage = (0..SAMPLES).fold(0, |bits, sample| bits | nibble(sample));
            if coverage != 0 {
                self.queue::<SAMPLES>(block.offset / 16 + quad, coverage, vertices, flags);
            }
        }
    }

    /// `samples` has four bits for each sample.
    #[inline(always)]
    fn queue<const SAMPLES: usize>(&mut self, quad: u32, samples: u32, vertices: [usize; 3], flags: u32) {
        const NUMBER: u32 = (1 << QuadList::COVERAGE_SHIFT) - 1;
        let [early, later] = [samples << QuadList::COVERAGE_SHIFT, if SAMPLES > 4 { samples & !NUMBER } else { 0 }];
        let claims_all = SAMPLES > 1 && self.shader.interface.fragment.interlocks;
        let (index, coverage) = (quad as usize % tile::QUADS, if claims_all { !NUMBER } else { early | later });
        let number =
            |this: &Self| (this.buffers.serial + this.queued) as u32 >> QUADS_PER_VECTOR.trailing_zeros() & NUMBER;
        let claim = self.buffers.claims[index];
        let mut claimed = std::hint::select_unpredictable(claim & NUMBER == number(self), claim & !NUMBER, 0);
        if claimed & coverage != 0 {
            self.pad();
            claimed = 0;
        }
        if self.queued == QuadList::CAPACITY {
            self.flush();
        }
        self.buffers.claims[index] = claimed | coverage | number(self);
        if SAMPLES > 4 {
            self.buffers.list.later_words[self.queued % QuadList::CAPACITY] = [later; 4];
        }
        self.put(quad | early, vertices, flags);
    }

    #[inline(always)]
    fn put(&mut self, word: u32, vertices: [usize; 3], flags: u32) {
        let (list, at) = (&mut *self.buffers.list, self.queued % QuadList::CAPACITY);
        (0..3).for_each(|vertex| list.vertices[vertex][at] = vertices[vertex]);
        list.addresses[at] = self.params.tile + 16 * (word as usize % tile::QUADS);
        (list.words[at], list.flags[at]) = ([word; 4], [flags; 4]);
        self.queued += 1;
    }

    /// Fills the last vector with quads that cover nothing.
    fn pad(&mut self) {
        while self.queued & (QUADS_PER_VECTOR - 1) != 0 {
            self.buffers.list.later_words[self.queued % QuadList::CAPACITY] = [0; 4];
            let (list, last) = (&self.buffers.list, self.queued - 1);
            self.put(
                list.words[last][0] % tile::QUADS as u32,
                [0, 1, 2].map(|vertex| list.vertices[vertex][last]),
                list.flags[last][0],
            );
        }
    }

    #[inline(never)]
    fn flush(&mut self) {
        if self.queued > 0 {
            self.pad();
            self.run(&self.shader.kernel, std::ptr::from_ref(&*self.buffers.list) as usize, self.queued);
            self.buffers.serial += std::mem::take(&mut self.queued);
        }
    }

    fn run(&mut self, kernel: &Kernel, list: usize, count: usize) {
        (self.params.list, self.params.count) = (list, count as u32);
        self.params.tally = std::ptr::from_mut(&mut self.buffers.tally) as usize;
        self.buffers.runs = self.buffers.runs.wrapping_add(1);
        let variants = self.shader.variants.as_ref().filter(|_| self.buffers.runs.is_multiple_of(RUNS_PER_TIMING));
        let timer = variants.map(|variants| (variants, Instant::now()));
        // SAFETY: a fragment kernel with the list of its form, padded to whole vectors, whose quads lie in the tile's
        // planes and whose records outlive this. The application keeps what the bindings name alive.
        unsafe { kernel.start(&mut self.buffers.workspace, self.params) };
        if let Some((variants, start)) = timer {
            variants.add_time(start.elapsed() * RUNS_PER_TIMING);
            // Asking now, and not at the next draw, has the variant ready a frame sooner.
            // SAFETY: these are the draw's bindings.
            unsafe { self.buffers.recompiler.variant_of(self.shader, &self.item.bindings) };
        }
        if self.item.counters.is_some() {
            let Tally { samples_passed, invocations, .. } = std::mem::take(&mut self.buffers.tally);
            for (counter, lanes) in
                [(Counter::SAMPLES_PASSED, samples_passed), (Counter::FRAGMENT_INVOCATIONS, invocations)]
            {
                self.item.count(counter, lanes.into_iter().flat_map(|line| line.0).map(|count| count as usize).sum());
            }
        }
    }

    pub fn finish(mut self) {
        self.flush();
    }
}
