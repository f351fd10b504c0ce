//! A target to draw on in pixel coordinates, and checks of what it holds.

use std::fmt::Debug;

use ash::vk;
use bytemuck::{Pod, Zeroable};

use crate::gpu::{Attachment, Commands, Gpu, Graphics, Image, Pass, Pipeline, target_info};
use crate::record;
use crate::support::glsl;

/// The canvas spans several tiles, and ends inside a tile and inside a quad.
pub const WIDTH: usize = 151;
pub const HEIGHT: usize = 83;
/// A power of two, so that pixel coordinates survive the trip through clip space exactly.
pub const VIEWPORT: vk::Viewport =
    vk::Viewport { x: 0.0, y: 0.0, width: 256.0, height: 256.0, min_depth: 0.0, max_depth: 1.0 };
pub const FLOAT: vk::Format = vk::Format::R32G32B32A32_SFLOAT;
pub const BLANK: [f32; 4] = [0.0; 4];
pub const WHITE: [f32; 4] = [1.0; 4];

/// What a shader between the canvas's own two declares and does to pass a colour on.
pub const PAINT: &str = "layout(location = 0) out vec4 value;
    layout(location = 1) out vec4 flat_value;
    layout(location = 2) out vec4 screen_value;
    void paint(vec4 color) { value = flat_value = screen_value = color; }";

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: [f32; 4],
    pub value: [f32; 4],
}

/// A white vertex at a position in pixels.
pub fn at(x: f32, y: f32) -> Vertex {
    Vertex { position: [x * 2.0 / VIEWPORT.width - 1.0, y * 2.0 / VIEWPORT.height - 1.0, 0.0, 1.0], value: WHITE }
}

impl Vertex {
    pub fn value(self, value: [f32; 4]) -> Self {
        Self { value, ..self }
    }

    pub fn depth(mut self, depth: f32) -> Self {
        self.position[2] = depth * self.position[3];
        self
    }

    /// The same point on the screen, `w` times as far away.
    pub fn distant(self, w: f32) -> Self {
        Self { position: self.position.map(|it| it * w), ..self }
    }

    pub fn pixel(self) -> [f64; 2] {
        let [x, y, _, w] = self.position.map(f64::from);
        [x, y].map(|it| (it / w + 1.0) * f64::from(VIEWPORT.width) / 2.0)
    }
}

/// Two clockwise triangles, from a function of a corner's coordinates.
pub fn rectangle([left, top, right, bottom]: [f32; 4], corner: impl Fn(f32, f32) -> Vertex) -> [Vertex; 6] {
    [(left, top), (right, top), (right, bottom), (left, top), (right, bottom), (left, bottom)]
        .map(|(x, y)| corner(x, y))
}

/// The whole viewport.
pub fn sheet(corner: impl Fn(f32, f32) -> Vertex) -> [Vertex; 6] {
    rectangle([0.0, 0.0, VIEWPORT.width, VIEWPORT.height], corner)
}

pub fn canvas_info(format: vk::Format) -> vk::ImageCreateInfo<'static> {
    target_info(format, WIDTH as u32, HEIGHT as u32)
}

/// Images that start as zero (and as depth 1), with a pipeline that paints each vertex's value on them.
pub struct Canvas<'a> {
    pub gpu: &'a Gpu,
    pub images: Vec<Image>,
    pub state: Graphics,
}

impl<'a> Canvas<'a> {
    pub fn new(gpu: &'a Gpu) -> Self {
        Self::of(gpu, &[canvas_info(FLOAT)])
    }

    pub fn with_depth(gpu: &'a Gpu, format: vk::Format) -> Self {
        Self::of(gpu, &[canvas_info(FLOAT), canvas_info(format)])
    }

    pub fn of(gpu: &'a Gpu, infos: &[vk::ImageCreateInfo<'static>]) -> Self {
        let images: Vec<_> = infos.iter().map(|&info| gpu.image(info)).collect();
        let mut pass = Pass::new(&images.iter().map(|image| Attachment::load(image.view)).collect::<Vec<_>>());
        pass.layers = infos[0].array_layers;
        let mut clearing = pass.clone();
        clearing.colors.iter_mut().for_each(|it| *it = Attachment::color(it.view, BLANK));
        clearing.depth_stencil.iter_mut().for_each(|it| *it = Attachment::depth(it.view, 1.0, 0));
        gpu.run(|commands| commands.render(&clearing, || ()));
        let state =
            Graphics::new(&vertex_shader("", ""), &fragment_shader("", "color = value;"), gpu.bindings(&[]), &pass);
        Self { gpu, images, state: state.float_vertices(&[4, 4]) }
    }

    /// Adds what is drawn to what is there, so that a pixel counts the white primitives that cover it.
    pub fn adding(mut self) -> Self {
        self.state = self.state.blend(vk::BlendFactor::ONE, vk::BlendOp::ADD, vk::BlendFactor::ONE);
        self
    }

    pub fn topology(mut self, topology: vk::PrimitiveTopology) -> Self {
        self.state.assembly.topology = topology;
        self
    }

    /// Runs `body` after the vertex shader has passed `position` and `attribute_value` on.
    pub fn vertex(mut self, declarations: &str, body: &str) -> Self {
        self.state.vertex = vertex_shader(declarations, body);
        self
    }

    /// Shades with `body`, which sets `color`. It can read `value`, and its variants `flat_value` and `screen_value`.
    pub fn fragment(mut self, declarations: &str, body: &str) -> Self {
        self.state.fragment = Some(fragment_shader(declarations, body));
        self
    }

    pub fn geometry(mut self, source: &str) -> Self {
        self.state.between.push((vk::ShaderStageFlags::GEOMETRY, glsl("geom", source)));
        self
    }

    /// Makes the primitives patches of so many vertices.
    pub fn tessellation(mut self, vertices: u32, control: &str, evaluation: &str) -> Self {
        self.state.between.push((vk::ShaderStageFlags::TESSELLATION_CONTROL, glsl("tesc", control)));
        self.state.between.push((vk::ShaderStageFlags::TESSELLATION_EVALUATION, glsl("tese", evaluation)));
        self.state.patch_vertices = vertices;
        self.topology(vk::PrimitiveTopology::PATCH_LIST)
    }

    /// One pass in which `body` draws, with the pipeline and `vertices` bound.
    pub fn render<T: Pod>(&self, vertices: &[T], body: impl FnOnce(&Commands)) -> &Self {
        self.gpu.scope(|| self.render_with(self.gpu.graphics(&self.state), vertices, body))
    }

    pub fn render_with<T: Pod>(&self, pipeline: Pipeline, vertices: &[T], body: impl FnOnce(&Commands)) -> &Self {
        self.gpu.run(|commands| {
            commands.render(&self.state.pass, || {
                record!(commands.cmd_set_viewport(0, &[VIEWPORT]));
                commands.bind(pipeline);
                commands.vertex_buffers(&[self.gpu.buffer(vertices)]);
                body(commands);
            });
        });
        self
    }

    pub fn draw<T: Pod>(&self, vertices: &[T]) -> &Self {
        self.render(vertices, |commands| commands.draw(0..vertices.len() as u32, 0..1))
    }

    /// The pixels of the first image.
    pub fn pixels<T: Pod>(&self) -> Vec<T> {
        self.gpu.pixels(&self.images[0])
    }

    pub fn colors(&self) -> Vec<[f32; 4]> {
        self.pixels()
    }

    /// One aspect of the last image.
    pub fn aspect<T: Pod>(&self, aspect: vk::ImageAspectFlags) -> Vec<T> {
        let image = self.images.last().unwrap();
        self.gpu.read_image(image, image.level(0).aspect_mask(aspect))
    }
}

fn vertex_shader(declarations: &str, body: &str) -> crate::gpu::Shader {
    let source = format!(
        "{declarations}
        layout(location = 0) in vec4 position;
        layout(location = 1) in vec4 attribute_value;
        layout(location = 0) out vec4 value;
        layout(location = 1) out vec4 flat_value;
        layout(location = 2) out vec4 screen_value;
        void main() {{
            gl_Position = position;
            gl_PointSize = 1;
            value = attribute_value;
            {body}
            flat_value = screen_value = value;
        }}"
    );
    glsl("vert", &source)
}

fn fragment_shader(declarations: &str, body: &str) -> crate::gpu::Shader {
    let source = format!(
        "{declarations}
        layout(location = 0) in vec4 value;
        layout(location = 1) flat in vec4 flat_value;
        layout(location = 2) noperspective in vec4 screen_value;
        layout(location = 0) out vec4 color;
        void main() {{ {body} }}"
    );
    glsl("frag", &source)
}

/// Each pixel with the coordinates of its centre.
fn centres<T>(pixels: &[T]) -> impl Iterator<Item = (f32, f32, &T)> {
    assert_eq!(pixels.len(), WIDTH * HEIGHT);
    pixels.iter().enumerate().map(|(i, pixel)| ((i % WIDTH) as f32 + 0.5, (i / WIDTH) as f32 + 0.5, pixel))
}

/// Checks every pixel against a function of its centre.
#[track_caller]
pub fn expect<T: PartialEq + Debug>(pixels: &[T], expected: impl Fn(f32, f32) -> T) {
    for (x, y, pixel) in centres(pixels) {
        assert_eq!(*pixel, expected(x, y), "at ({x}, {y})");
    }
}

/// Like [`expect`] within a tolerance, and only where the function has a value, which must be in most places.
#[track_caller]
pub fn expect_near<const N: usize>(
    pixels: &[[f32; N]],
    tolerance: f32,
    expected: impl Fn(f32, f32) -> Option<[f32; N]>,
) {
    let mut checked = 0;
    for (x, y, pixel) in centres(pixels) {
        let Some(expected) = expected(x, y) else { continue };
        let near = pixel.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
        assert!(near, "{pixel:?} at ({x}, {y}) is not within {tolerance} of {expected:?}");
        checked += 1;
    }
    assert!(checked > pixels.len() / 2, "only {checked} pixels were checked");
}

pub fn white_if(condition: bool) -> [f32; 4] {
    if condition { WHITE } else { BLANK }
}

/// Whether a point is in a rectangle given as left, top, right and bottom.
pub fn within([left, top, right, bottom]: [f32; 4], x: f32, y: f32) -> bool {
    (left..right).contains(&x) && (top..bottom).contains(&y)
}
