# Sends frames with subsampled chroma to the device and back, where they must arrive unchanged. Those in planes also go
# through libplacebo, which takes no packed frames.

# Takes a frame's format and size, a filter, and options for the output.
filter() {
  ffmpeg -nostdin -hide_banner -nostats -loglevel verbose -init_hw_device vulkan \
    -f rawvideo -pixel_format "$1" -video_size "$2" -i "$1.sent" -vf "$3" "${@:4}"
}

round_trip() {
  ffmpeg -nostdin -loglevel error -f lavfi -i "testsrc=size=$2" -frames:v 1 -pix_fmt "$1" -f rawvideo "$1.sent"
  filter "$1" "$2" "hwupload,hwdownload,format=$1" -f rawvideo "$1.returned"
  cmp "$1.sent" "$1.returned"
}

round_trip yuyv422 64x36
round_trip uyvy422 64x36
for format in yuv420p nv12 yuv422p; do
  round_trip $format 33x19
  filter $format 33x19 'hwupload,libplacebo=w=4*iw:h=4*ih:format=rgba,hwdownload,format=rgba' -update 1 $format.png
done
