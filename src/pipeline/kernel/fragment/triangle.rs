//! Interpolation across a triangle, straight from its vertices' records.

use super::quads::Quads;
use crate::ir::Expr;
use crate::pipeline::kernel::params::row;

pub struct Triangle<'b> {
    quads: Quads<'b>,
    /// From vertex 0 to the pixel's top left corner, in the two parts of [`Quads::position`].
    corner: [[Expr<'b>; 2]; 2],
    /// For vertices 1 and 2, the change of their weight with x and with y.
    gradients: [[Expr<'b>; 2]; 2],
}

/// The weights of vertices 1 and 2 at a point.
#[derive(Clone, Copy)]
pub struct Weights<'b> {
    pub linear: [Expr<'b>; 2],
    pub perspective: [Expr<'b>; 2],
    pub inverse_w: Expr<'b>,
}

pub fn interpolate<'b>([start, first, second]: [Expr<'b>; 3], weights: [Expr<'b>; 2]) -> Expr<'b> {
    weights[1].mul_add(second, weights[0].mul_add(first, start))
}

impl<'b> Triangle<'b> {
    pub fn new(quads: Quads<'b>) -> Self {
        let [[x, x1, x2], [y, y1, y2]] = [0, 1].map(|axis| quads.steps(quads.row(row::SCREEN), axis));
        // Kahan's difference of products, which stays accurate on slivers.
        let product = x2 * y1;
        let area = x1.mul_add(y2, -product) - x2.mul_add(y1, -product);
        let scale = quads.builder().float(1.0) / area;
        let [[moving_x, steady_x], [moving_y, steady_y]] = quads.position();
        Self {
            quads,
            corner: [[moving_x, steady_x - x], [moving_y, steady_y - y]],
            gradients: [[y2 * scale, x2 * -scale], [y1 * -scale, x1 * scale]],
        }
    }

    /// From vertex 0 to a point of the pixel.
    fn way_to(&self, point: [Expr<'b>; 2]) -> [Expr<'b>; 2] {
        [0, 1].map(|axis| self.corner[axis][0] + (self.corner[axis][1] + point[axis]))
    }

    pub fn weights(&self, point: [Expr<'b>; 2]) -> Weights<'b> {
        let (b, screen) = (self.quads.builder(), self.quads.row(row::SCREEN));
        let [x, y] = self.way_to(point);
        let linear = self.gradients.map(|[along_x, along_y]| y.mul_add(along_y, x * along_x));
        let inverse_w = interpolate(self.quads.steps(screen, 3), linear);
        let (w, at_vertices) = (b.float(1.0) / inverse_w, self.quads.corners(screen, 3));
        Weights { linear, perspective: [0, 1].map(|index| linear[index] * at_vertices[index + 1] * w), inverse_w }
    }

    pub fn vertex_depths(&self) -> [Expr<'b>; 3] {
        self.quads.corners(self.quads.row(row::SCREEN), 2)
    }

    pub fn depth_gradient(&self) -> [Expr<'b>; 2] {
        let [_, first, second] = self.quads.steps(self.quads.row(row::SCREEN), 2);
        [0, 1].map(|axis| first.mul_add(self.gradients[0][axis], second * self.gradients[1][axis]))
    }

    pub fn depth(&self, point: [Expr<'b>; 2]) -> Expr<'b> {
        let [along_x, along_y] = self.depth_gradient();
        interpolate([self.vertex_depths()[0], along_x, along_y], self.way_to(point))
    }
}
