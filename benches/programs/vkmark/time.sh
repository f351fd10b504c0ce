# Times a frame of each of vkmark's scenes.

source "$(dirname "$0")/scenes.sh"
vkmark --benchmark :duration=0.7 "${options[@]}" | tee report.txt
sed --quiet 's/.*FrameTime: \(.*\) ms/milliseconds=\1/p' report.txt
[[ $(grep --count FrameTime report.txt) == "${#scenes[@]}" ]]
