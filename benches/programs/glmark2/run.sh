# Saves the first frame of each of eight scenes of glmark2, through Zink. The later ones depend on the clock.

source "$(dirname "$0")/zink.sh"
source "$(dirname "$0")/../screenshots.sh"
save_first_frames 8 glmark2 --benchmark :nframes=1 --benchmark-file "$(dirname "$0")/scenes.txt" --run-forever
