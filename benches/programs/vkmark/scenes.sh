# Sourced by the scripts beside it.

options=(--winsys xcb --present-mode immediate)
scenes=(vertex texture:anisotropy=0 shading:shading=phong effect2d:kernel=blur desktop cube)
options+=("${scenes[@]/#/--benchmark=}")
