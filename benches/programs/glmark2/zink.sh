# Sourced by the scripts beside it. Makes Mesa run OpenGL on Vulkan, and accept a CPU device for that.

export LIBGL_ALWAYS_SOFTWARE=1 MESA_LOADER_DRIVER_OVERRIDE=zink GALLIUM_DRIVER=zink
