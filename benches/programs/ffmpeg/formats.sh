# Sends frames with subsampled chroma to the device and back, where they must arrive unchanged.
# No filter reads them there, because lavapipe shifts the chroma when it samples a frame of odd size.

ffmpeg() { command ffmpeg -nostdin -hide_banner -nostats "$@"; }

for frame in yuyv422:64x36 uyvy422:64x36 yuv420p:33x19 nv12:33x19 yuv422p:33x19; do
  format=${frame%:*} size=${frame#*:}
  raw=(-f rawvideo -pixel_format "$format" -video_size "$size")
  ffmpeg -f lavfi -i "testsrc=size=$size" -frames:v 1 -pix_fmt "$format" -f rawvideo "$format.sent"
  ffmpeg -loglevel verbose -init_hw_device vulkan "${raw[@]}" -i "$format.sent" \
    -vf "hwupload,hwdownload,format=$format" -f rawvideo "$format.returned"
  cmp "$format.sent" "$format.returned"
  ffmpeg "${raw[@]}" -i "$format.returned" -update 1 "$format.png"
done
