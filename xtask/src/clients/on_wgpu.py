"""Computes and draws with wgpu, and reads both results back."""

import numpy as np
import wgpu
from wgpu.utils.compute import compute_with_buffers

SIDE = 128

COLLATZ = """
@group(0) @binding(0) var<storage, read> starts: array<u32>;
@group(0) @binding(1) var<storage, read_write> steps: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    for (var n = starts[id.x]; n != 1; n = select(3 * n + 1, n / 2, n % 2 == 0)) {
        steps[id.x]++;
    }
}
"""

TRIANGLES = """
struct Corner { @builtin(position) position: vec4f, @location(0) color: vec4f }

@vertex
fn corner(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Corner {
    let angle = f32(vertex) * 2.1 + f32(instance) * 0.7;
    let color = vec3f(vec3u(vertex) == vec3u(0, 1, 2));
    return Corner(vec4f(cos(angle), sin(angle), 0.5, 1 + f32(vertex) * 0.3), vec4f(color, 0.5));
}

@fragment
fn paint(corner: Corner) -> @location(0) vec4f {
    return corner.color;
}
"""


def collatz_steps(n: int) -> int:
    return 0 if n == 1 else 1 + collatz_steps(3 * n + 1 if n % 2 else n // 2)


def compute() -> None:
    starts = np.arange(1, 4097, dtype=np.uint32)
    steps = compute_with_buffers({0: starts}, {1: (len(starts), "I")}, COLLATZ, n=len(starts) // 64)[1]
    assert steps.tolist() == [collatz_steps(n) for n in starts.tolist()]


def draw(device: wgpu.GPUDevice) -> bytes:
    module = device.create_shader_module(code=TRIANGLES)
    over = {"src_factor": "src-alpha", "dst_factor": "one-minus-src-alpha", "operation": "add"}
    pipeline = device.create_render_pipeline(
        layout="auto",
        vertex={"module": module},
        fragment={"module": module, "targets": [{"format": "rgba8unorm", "blend": {"color": over, "alpha": over}}]},
    )
    target = device.create_texture(size=(SIDE, SIDE, 1), format="rgba8unorm", usage="RENDER_ATTACHMENT|COPY_SRC")
    encoder = device.create_command_encoder()
    attachment = {"view": target.create_view(), "load_op": "clear", "store_op": "store", "clear_value": (0, 0, 0.2, 1)}
    drawing = encoder.begin_render_pass(color_attachments=[attachment])
    drawing.set_pipeline(pipeline)
    drawing.draw(3, 3)
    drawing.end()
    device.queue.submit([encoder.finish()])
    return bytes(device.queue.read_texture({"texture": target}, {"bytes_per_row": 4 * SIDE}, target.size))


if __name__ == "__main__":
    default = wgpu.utils.get_default_device()
    print(default.adapter.summary)
    compute()
    print(f"pixels={draw(default).hex()}")
