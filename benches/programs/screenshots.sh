# Sourced by the scripts of programs that save no picture.

# Takes a number of frames and a command that does not end by itself. Mesa's layer saves that many as 0.png, 1.png and
# so on. It writes in the background and loses frames when a program ends, so this one is stopped once all are there.
save_first_frames() {
  local count=$1 program frame
  VK_INSTANCE_LAYERS=VK_LAYER_MESA_screenshot \
    VK_LAYER_MESA_SCREENSHOT_CONFIG="frames=$(seq --separator=/ 0 $((count - 1))),output_dir=$PWD" "${@:2}" &
  program=$!
  for ((frame = 0; frame < count; frame++)); do
    until [[ -f $frame.png ]]; do
      # This fails if the program has ended.
      kill -0 $program
      sleep 0.01
    done
  done
  kill $program
  wait $program || true
}
