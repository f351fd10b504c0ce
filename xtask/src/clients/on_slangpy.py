"""Runs a kernel with slangpy, which keeps pipeline binaries in its shader cache by itself."""

from pathlib import Path

import numpy as np
import slangpy as spy

KERNEL = """
[shader("compute")]
[numthreads(64, 1, 1)]
void square(uint3 id: SV_DispatchThreadID, RWStructuredBuffer<float> values) {
    values[id.x] = values[id.x] * values[id.x] + 1;
}
"""


def main() -> None:
    device = spy.Device(type=spy.DeviceType.vulkan, shader_cache_path=Path("shader-cache").absolute())
    print(device.info.adapter_name)
    module = device.load_module_from_source("square", KERNEL)
    kernel = device.create_compute_kernel(device.link_program([module], [module.entry_point("square")]))
    numbers = np.arange(1024, dtype=np.float32)
    values = device.create_buffer(data=numbers, usage=spy.BufferUsage.unordered_access)
    kernel.dispatch(thread_count=[len(numbers), 1, 1], values=values)
    assert np.array_equal(values.to_numpy().view(np.float32), numbers * numbers + 1)
    device.close()


if __name__ == "__main__":
    main()
