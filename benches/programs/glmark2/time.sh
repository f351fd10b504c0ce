# Times a frame of each of eight scenes of glmark2, through Zink.

source "$(dirname "$0")/zink.sh"
scenes=$(dirname "$0")/scenes.txt
# Drawing off the screen takes other pipelines than run.sh has cached, and compiling them is no part of a frame.
glmark2 --off-screen --benchmark :nframes=1 --benchmark-file "$scenes"
glmark2 --off-screen --benchmark :duration=0.7 --benchmark-file "$scenes" | tee report.txt
sed --quiet 's/.*FrameTime: \(.*\) ms.*/milliseconds=\1/p' report.txt
[[ $(grep --count FrameTime report.txt) == 8 ]]
