# Draws and presents with Direct3D 11, through the build of DXVK that needs no Wine.

cp "$PREPARED"/*.dxbc .
DXVK_WSI_DRIVER=SDL3 "$PREPARED/fan"
