# Builds the program that run.sh starts, and its shaders.

sources=$(dirname "$0")
vkd3d-compiler -x hlsl -b dxbc-tpf --profile vs_5_0 --entry corner -o corner.dxbc "$sources/fan.hlsl"
vkd3d-compiler -x hlsl -b dxbc-tpf --profile ps_5_0 --entry paint -o paint.dxbc "$sources/fan.hlsl"
g++ -Wall -Werror -isystem /usr/include/dxvk -o fan "$sources/fan.cpp" -ldxvk_d3d11 -ldxvk_dxgi -lSDL3
