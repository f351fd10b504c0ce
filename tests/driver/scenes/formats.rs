//! The bits that attachments store, and the values that vertex attributes yield.

use ash::vk::{self, Format as F};
use bytemuck::bytes_of;

use super::canvas::*;
use crate::gpu::{Commands, Gpu, Graphics, Options, target_info};
use crate::support::{assert_close, glsl, on_every_tier, on_every_tier_with};

/// Draws `value`, a GLSL vector, on a row of `format`. Every texel must hold `expected`.
#[track_caller]
fn check_attachment(format: F, value: &str, expected: &[u8]) {
    const TEXELS: usize = 19;
    let kind = value.split('(').next().unwrap();
    let bytes = on_every_tier(|gpu| {
        let mut canvas = Canvas::of(gpu, &[target_info(format, TEXELS as u32, 1)]);
        // The value depends on an input, so that it is packed when the shader runs and not when it is compiled.
        let source = format!(
            "layout(location = 0) out {kind} color; void main() {{ color = {value} * int(gl_FragCoord.y + 1); }}"
        );
        canvas.state.fragment = Some(glsl("frag", &source));
        canvas.draw(&sheet(at));
        let buffer = gpu.empty_buffer(TEXELS * expected.len());
        gpu.run(|commands| commands.download(&canvas.images[0], canvas.images[0].level(0), buffer));
        gpu.read::<u8>(buffer)
    });
    assert_eq!(bytes, expected.repeat(TEXELS), "{format:?}");
}

#[test]
fn a_pass_keeps_the_texels_of_any_size_that_it_does_not_draw_on() {
    for (format, bytes) in [(F::R8_UINT, 1), (F::R8G8_UINT, 2), (F::R32G32_UINT, 8), (F::R32G32B32A32_UINT, 16)] {
        let before = Vec::from_iter((0..WIDTH * HEIGHT * bytes).map(|index| (index % 251) as u8));
        let after = on_every_tier(|gpu| {
            let mut canvas = Canvas::of(gpu, &[canvas_info(format)]);
            let source = "layout(location = 0) out uvec4 color; void main() { color = uvec4(0); }";
            canvas.state.fragment = Some(glsl("frag", source));
            let (image, buffer) = (canvas.images[0], gpu.empty_buffer(before.len()));
            gpu.write_image(&image, image.level(0), &before);
            canvas.draw(&rectangle([33.0, 21.0, 140.0, 70.0], at));
            gpu.run(|commands| commands.download(&image, image.level(0), buffer));
            gpu.read::<u8>(buffer)
        });
        expect(&Vec::from_iter(after.chunks(bytes)), |x, y| match within([33.0, 21.0, 140.0, 70.0], x, y) {
            true => &[0; 16][..bytes],
            false => &before[(y as usize * WIDTH + x as usize) * bytes..][..bytes],
        });
    }
}

#[test]
fn normalized_attachments_clamp_and_round() {
    let value = "vec4(0.2004, 1.5, -0.6, 0.667)";
    check_attachment(F::R8_UNORM, value, &[51]);
    check_attachment(F::R8G8_UNORM, value, &[51, 255]);
    check_attachment(F::R8G8B8A8_UNORM, value, &[51, 255, 0, 170]);
    check_attachment(F::B8G8R8A8_UNORM, value, &[0, 255, 51, 170]);
    check_attachment(F::R8G8B8A8_SNORM, value, bytes_of(&[25i8, 127, -76, 85]));
    check_attachment(F::R8G8B8A8_SRGB, "vec4(0.2158, 1.5, 0.001, 0.667)", &[128, 255, 3, 170]);
    check_attachment(F::R16G16B16A16_UNORM, value, bytes_of(&[13133u16, 65535, 0, 43712]));
    check_attachment(F::R5G6B5_UNORM_PACK16, value, bytes_of(&(6u16 << 11 | 63 << 5)));
    check_attachment(F::A1R5G5B5_UNORM_PACK16, value, bytes_of(&(1u16 << 15 | 6 << 10 | 31 << 5)));
    check_attachment(F::A2B10G10R10_UNORM_PACK32, value, bytes_of(&(2u32 << 30 | 1023 << 10 | 205)));
}

#[test]
fn float_attachments_keep_range_and_sign() {
    let value = "vec4(0.25, 1536, -3, 1)";
    check_attachment(F::R16_SFLOAT, value, bytes_of(&0x3400u16));
    check_attachment(F::R16G16B16A16_SFLOAT, value, bytes_of(&[0x3400u16, 0x6600, 0xc200, 0x3c00]));
    check_attachment(F::R32G32_SFLOAT, value, bytes_of(&[0.25f32, 1536.0]));
    check_attachment(F::B10G11R11_UFLOAT_PACK32, value, bytes_of(&(0x660u32 << 11 | 0x340)));
}

#[test]
fn integer_attachments_keep_their_bits() {
    check_attachment(F::R8G8B8A8_UINT, "uvec4(1, 255, 0, 128)", &[1, 255, 0, 128]);
    check_attachment(F::R8G8_SINT, "ivec4(-128, 127, 0, 0)", bytes_of(&[-128i8, 127]));
    check_attachment(F::R16G16B16A16_SINT, "ivec4(-2, 32767, 3, -32768)", bytes_of(&[-2i16, 32767, 3, -32768]));
    check_attachment(F::R32_UINT, "uvec4(0xffc00001u)", bytes_of(&0xffc0_0001u32));
    check_attachment(F::R32G32B32A32_SINT, "ivec4(-1, 16777217, 0, 5)", bytes_of(&[-1i32, 16_777_217, 0, 5]));
    check_attachment(
        F::A2B10G10R10_UINT_PACK32,
        "uvec4(1, 2, 1023, 3)",
        bytes_of(&(3u32 << 30 | 1023 << 20 | 2 << 10 | 1)),
    );
}

/// Feeds `bytes` as an attribute of `format` and the GLSL type `kind`, which must arrive as `expected`, whether the
/// pipeline describes it or a command does.
#[track_caller]
fn check_attribute(format: F, kind: &str, bytes: &[u8], expected: [f32; 4]) {
    let options = || Options { extensions: vec![vk::EXT_VERTEX_INPUT_DYNAMIC_STATE_NAME], ..Options::default() };
    let draw = |gpu: &Gpu, is_dynamic: bool| {
        let canvas = Canvas::of(gpu, &[target_info(FLOAT, 1, 1)]).fragment("", "color = flat_value;");
        let mut canvas = canvas.vertex(&format!("layout(location = 2) in {kind} packed;"), "value = vec4(packed);");
        let stride = 4 + bytes.len().next_multiple_of(4);
        canvas.state = canvas.state.vertex_buffer(vk::VertexInputRate::VERTEX, stride as u32, &[(format, 4)]);
        canvas.state.dynamic.extend(is_dynamic.then_some(vk::DynamicState::VERTEX_INPUT_EXT));
        // The last attribute ends with its buffer.
        let mut contents = vec![0xee; 2 * stride + 4];
        contents.extend(bytes);
        let buffer = gpu.buffer(&contents);
        canvas.render(&[at(9.0, 0.0), at(0.0, 9.0), at(0.0, 0.0)], |commands| {
            crate::record!(commands.cmd_bind_vertex_buffers(1, &[buffer.handle], &[0]));
            if is_dynamic {
                set_vertex_input(gpu, commands, &canvas.state);
            }
            commands.draw_indexed(gpu.buffer(&[2u32, 0, 1]), 0..1);
        });
        canvas.colors()
    };
    let pixels = on_every_tier_with(options, |gpu| [draw(gpu, false), draw(gpu, true)].concat());
    println!("{format:?}");
    assert_close(&pixels[0], &expected, 1e-6);
    assert_eq!(pixels[0], pixels[1]);
}

#[allow(unsafe_code)]
fn set_vertex_input(gpu: &Gpu, commands: &Commands, state: &Graphics) {
    let bindings =
        state.vertex_buffers.iter().map(|&vk::VertexInputBindingDescription { binding, stride, input_rate }| {
            vk::VertexInputBindingDescription2EXT { binding, stride, input_rate, divisor: 1, ..Default::default() }
        });
    let attributes =
        state.attributes.iter().map(|&vk::VertexInputAttributeDescription { location, binding, format, offset }| {
            vk::VertexInputAttributeDescription2EXT { location, binding, format, offset, ..Default::default() }
        });
    let extension = ash::ext::vertex_input_dynamic_state::Device::new(&gpu.instance, &gpu.device);
    // SAFETY: the command buffer is recording, and the extension is on.
    unsafe { extension.cmd_set_vertex_input(commands.handle, &Vec::from_iter(bindings), &Vec::from_iter(attributes)) };
}

#[test]
fn attributes_convert_and_fill_in_missing_components() {
    check_attribute(F::R8_UNORM, "vec4", &[51], [0.2, 0.0, 0.0, 1.0]);
    check_attribute(F::B8G8R8A8_UNORM, "vec4", &[51, 102, 153, 204], [0.6, 0.4, 0.2, 0.8]);
    check_attribute(F::R8G8B8A8_SNORM, "vec4", bytes_of(&[-128i8, -127, 0, 127]), [-1.0, -1.0, 0.0, 1.0]);
    check_attribute(F::R8G8_USCALED, "vec4", &[200, 3], [200.0, 3.0, 0.0, 1.0]);
    check_attribute(F::R16G16_SSCALED, "vec4", bytes_of(&[-300i16, 3]), [-300.0, 3.0, 0.0, 1.0]);
    check_attribute(F::R16G16_UNORM, "vec4", bytes_of(&[13107u16, 65535]), [0.2, 1.0, 0.0, 1.0]);
    check_attribute(
        F::R16G16B16A16_SFLOAT,
        "vec4",
        bytes_of(&[0x3400u16, 0x6600, 0xc200, 0]),
        [0.25, 1536.0, -3.0, 0.0],
    );
    let shared = 20u32 << 27 | 511 << 18 | 24 << 9 | 1;
    check_attribute(F::E5B9G9R9_UFLOAT_PACK32, "vec4", bytes_of(&shared), [0.0625, 1.5, 31.9375, 1.0]);
    check_attribute(F::R32G32B32_SFLOAT, "vec4", bytes_of(&[1.5f32, -2.0, 3.0]), [1.5, -2.0, 3.0, 1.0]);
    check_attribute(
        F::A2B10G10R10_UNORM_PACK32,
        "vec4",
        bytes_of(&(3u32 << 30 | 341 << 10 | 1023)),
        [1.0, 1.0 / 3.0, 0.0, 1.0],
    );
    check_attribute(
        F::A2B10G10R10_SNORM_PACK32,
        "vec4",
        bytes_of(&(2u32 << 30 | 511 << 10 | 512)),
        [-1.0, 1.0, 0.0, -1.0],
    );
    check_attribute(F::R8G8_SINT, "ivec4", bytes_of(&[-5i8, 6]), [-5.0, 6.0, 0.0, 1.0]);
    check_attribute(F::R16_UINT, "uvec4", bytes_of(&65535u16), [65535.0, 0.0, 0.0, 1.0]);
    check_attribute(F::R32G32_SINT, "ivec4", bytes_of(&[-70000i32, 1]), [-70000.0, 1.0, 0.0, 1.0]);
}
