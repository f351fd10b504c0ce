# Saves the first frame of each of vkmark's scenes. The later ones depend on the clock.

source "$(dirname "$0")/scenes.sh"
source "$(dirname "$0")/../screenshots.sh"
save_first_frames ${#scenes[@]} vkmark --benchmark :duration=0 "${options[@]}" --run-forever
