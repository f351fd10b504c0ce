# Draws scene.gd with Godot's Forward+ renderer. The argument `effects` adds the screen-space effects.

# Godot writes into the folder of a project.
cp -r "$(dirname "$0")" project
godot --path project --rendering-driver vulkan --display-driver x11 --audio-driver Dummy --fixed-fps 60 -- "$@"
mv project/picture.png .
