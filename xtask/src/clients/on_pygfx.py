"""Draws a textured knot and its shadows with pygfx."""

import numpy as np
import pygfx as gfx
from rendercanvas.offscreen import RenderCanvas


def scene() -> gfx.Scene:
    y, x = np.mgrid[:64, :64]
    texels = np.dstack([4 * x, 4 * y, 255 * ((x // 8 + y // 8) % 2)]).astype(np.uint8)
    checks = gfx.Texture(texels, dim=2, generate_mipmaps=True)
    knot = gfx.Mesh(gfx.torus_knot_geometry(1, 0.3, 128, 16), gfx.MeshStandardMaterial(color="#e08040", roughness=0.4))
    wall = gfx.Mesh(gfx.plane_geometry(9, 9), gfx.MeshPhongMaterial(map=checks))
    wall.local.z = -1.5
    sun, lamp = gfx.DirectionalLight(intensity=2), gfx.PointLight(intensity=2)
    sun.local.position, lamp.local.position = (3, 4, 6), (-3, 1, 4)
    sun.shadow.camera.width = sun.shadow.camera.height = 12
    knot.cast_shadow = wall.receive_shadow = sun.cast_shadow = lamp.cast_shadow = True
    return gfx.Scene().add(knot, wall, sun, lamp, gfx.AmbientLight())


if __name__ == "__main__":
    canvas = RenderCanvas(size=(320, 240), pixel_ratio=1)
    renderer = gfx.WgpuRenderer(canvas)
    camera = gfx.PerspectiveCamera(55, 4 / 3)
    camera.local.position = (1, -1, 6)
    camera.look_at((0, 0, 0))
    canvas.request_draw(lambda: renderer.render(scene(), camera))
    pixels = np.asarray(canvas.draw())
    print(renderer.device.adapter.summary)
    print(f"pixels={pixels.tobytes().hex()}")
