"""Takes derivatives in a compute shader with slangpy. Slang takes them from squares of 2x2 invocations."""

import numpy as np
import slangpy as spy

SIDE = 16

KERNEL = """
[shader("compute")]
[numthreads(8, 4, 1)]
void slopes(uint3 id: SV_DispatchThreadID, uniform uint side, RWStructuredBuffer<float2> results) {
    float height = id.x * id.x * id.y + 3 * id.y * id.y;
    results[id.y * side + id.x] = float2(ddx_fine(height), ddy_fine(height));
}
"""


def main() -> None:
    device = spy.Device(type=spy.DeviceType.vulkan)
    print(device.info.adapter_name)
    module = device.load_module_from_source("slopes", KERNEL)
    kernel = device.create_compute_kernel(device.link_program([module], [module.entry_point("slopes")]))
    results = device.create_buffer(data=np.zeros((SIDE, SIDE, 2), np.float32), usage=spy.BufferUsage.unordered_access)
    kernel.dispatch(thread_count=[SIDE, SIDE, 1], side=SIDE, results=results)
    slopes = results.to_numpy().view(np.float32).reshape(SIDE, SIDE, 2)

    y, x = np.mgrid[:SIDE, :SIDE]
    height = x * x * y + 3 * y * y
    assert np.array_equal(slopes[..., 0], (height[:, 1::2] - height[:, ::2]).repeat(2, axis=1))
    assert np.array_equal(slopes[..., 1], (height[1::2] - height[::2]).repeat(2, axis=0))
    device.close()


if __name__ == "__main__":
    main()
