# Builds the program that run.sh starts, and its shaders.

sources=$(dirname "$0")
for shader in rings.comp fan.vert fan.frag; do
  glslangValidator -V --quiet -o "$shader.spv" "$sources/$shader"
done
gcc -Wall -Werror -o fan "$sources/fan.c" -lSDL3
