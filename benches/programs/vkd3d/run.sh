# Shows vkd3d's Direct3D 12 triangle, and saves the window.

source "$(dirname "$0")/../screenshots.sh"
# The demo does not name its device, so the loader does.
VK_LOADER_DEBUG=driver save_first_frames 1 vkd3d-triangle
