//! Stippled lines, each cut into its dashes.

use ash::vk;

use super::clip::snap;
use super::primitives::{Primitives, Vertex};
use crate::pipeline::kernel::params::{SUBPIXELS, row};

#[derive(Clone, Copy, Default)]
pub struct Stipple {
    /// How many pixels of the pattern the lines so far have used.
    position: f64,
    last_end: Option<Vertex>,
}

impl Primitives<'_> {
    /// Starts the pattern anew, unless the line goes on with a strip.
    pub fn continue_stipple(&mut self, [start, end]: [Vertex; 2]) {
        let follows = self.stipple.last_end.replace(end) == Some(start);
        let goes_on = if self.setup.has_later_stages { follows } else { self.setup.topology.joins_lines() };
        if !goes_on {
            self.stipple.position = 0.0;
        }
    }

    /// `way` leads from one end to the other, in sub-pixels.
    pub fn dashes(&mut self, ends: [Vertex; 2], way: [f64; 2], facing: u32) {
        let (stipple, is_bresenham) =
            (self.setup.state.line_stipple, self.setup.state.line_mode == vk::LineRasterizationModeKHR::BRESENHAM);
        let [run, rise] = way.map(|step| step / f64::from(SUBPIXELS));
        // A Bresenham line counts the whole pixels along its major axis, the first of which starts at `lead`.
        let (length, lead, count) = if is_bresenham {
            let axis = usize::from(rise.abs() > run.abs());
            let mut points = ends.map(|vertex| self.floats(vertex, row::SCREEN).map(f64::from));
            // The diamonds that count are those of a wide line's first row or column.
            points.iter_mut().for_each(|point| point[1 - axis] -= (self.bresenham_width() - 1.0) / 2.0);
            let [from, to] = points.map(|point| point[axis]);
            let [first, end] = points.map(|[x, y, ..]| next_pixel_edge([x, y], axis, to < from));
            ((to - from).abs(), (first - from) * (to - from).signum(), (end - first).abs())
        } else {
            let length = (run * run + rise * rise).sqrt();
            (length, 0.0, length)
        };
        let (start, factor) = (self.stipple.position, f64::from(stipple.factor.max(1)));
        self.stipple.position += count;
        let is_on = |bit: u64| stipple.pattern >> (bit % 16) & 1 != 0;
        let share = |bit: u64| ((bit as f64 * factor - start + lead) / length).clamp(0.0, 1.0);
        // A line also draws the pixel in whose diamond it ends, if it passes the centre.
        let reach = self.stipple.position + f64::from(is_bresenham);
        let (mut bit, end) = ((start / factor) as u64, (reach / factor).ceil() as u64);
        while let Some(first) = (bit..end).find(|&bit| is_on(bit)) {
            bit = (first..end).find(|&bit| !is_on(bit)).unwrap_or(end);
            let dash = [first, bit].map(|bit| self.along(ends, share(bit)));
            self.stroke(dash, way, facing);
        }
    }

    /// A vertex this share of the way along a line on the screen.
    fn along(&mut self, ends: [Vertex; 2], share: f64) -> Vertex {
        let [from, to] = ends.map(|vertex| self.floats(vertex, row::SCREEN).map(f64::from));
        let vertex = self.mix(ends, [(1.0 - share) * from[3], share * to[3]]);
        let [x, y, z, inverse_w] = [0, 1, 2, 3].map(|word| from[word] + (to[word] - from[word]) * share);
        self.set_floats(vertex, row::SCREEN, [snap(x), snap(y), z as f32, inverse_w as f32]);
        vertex
    }
}

/// Where, along the major axis, the first pixel starts whose diamond a line leaves after `point`.
fn next_pixel_edge(point: [f64; 2], axis: usize, runs_backwards: bool) -> f64 {
    let is_in_diamond = point.iter().map(|at| (at - at.floor() - 0.5).abs()).sum::<f64>() < 0.5;
    if is_in_diamond { point[axis].floor() + f64::from(runs_backwards) } else { (point[axis] - 0.5).ceil() }
}
