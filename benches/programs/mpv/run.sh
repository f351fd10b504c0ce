# Shows a frame of video in mpv's window, scaled by libplacebo, and saves the window.

source "$(dirname "$0")/../screenshots.sh"
save_first_frames 1 mpv --no-config -v --vo=gpu-next --gpu-api=vulkan --gpu-context=x11vk --gpu-sw=yes \
  --geometry=480x270 --pause --no-osc --osd-level=0 av://lavfi:testsrc2=size=320x180
