"""A ring of solids around a monkey's head, with procedural materials and shadows."""

import colorsys
import math
import os
from pathlib import Path

import bpy
import gpu
from mathutils import Vector

SOLIDS = 9


def paint_last_object(hue: float, roughness: float, metallic: float) -> None:
    material = bpy.data.materials.new("glaze")
    nodes, links = material.node_tree.nodes, material.node_tree.links
    surface = nodes["Principled BSDF"]
    surface.inputs["Roughness"].default_value = roughness
    surface.inputs["Metallic"].default_value = metallic
    checks = nodes.new("ShaderNodeTexChecker")
    checks.inputs["Color1"].default_value = (*colorsys.hsv_to_rgb(hue, 0.8, 0.8), 1)
    checks.inputs["Color2"].default_value = (*colorsys.hsv_to_rgb(hue, 0.3, 0.5), 1)
    links.new(checks.outputs["Color"], surface.inputs["Base Color"])
    bpy.context.object.data.materials.append(material)


def add_solids() -> None:
    meshes = bpy.ops.mesh
    meshes.primitive_plane_add(size=16)
    paint_last_object(hue=0.1, roughness=0.25, metallic=0)
    meshes.primitive_monkey_add(location=(0, 0, 1.2), rotation=(0, 0, 0.5))
    bpy.context.object.modifiers.new("smooth", "SUBSURF")
    bpy.ops.object.shade_smooth()
    paint_last_object(hue=0.05, roughness=0.3, metallic=1)
    shapes = [meshes.primitive_uv_sphere_add, meshes.primitive_torus_add, meshes.primitive_cone_add]
    for index in range(SOLIDS):
        share = index / SOLIDS
        shapes[index % len(shapes)](location=(3 * math.cos(math.tau * share), 3 * math.sin(math.tau * share), 0.6))
        bpy.context.object.scale = (0.6, 0.6, 0.6)
        bpy.ops.object.shade_smooth()
        paint_last_object(hue=share, roughness=0.1 + 0.7 * share, metallic=index % 2)


def aim_last_object() -> None:
    last = bpy.context.object
    last.rotation_euler = (Vector((0, 0, 0.5)) - last.location).to_track_quat("-Z", "Y").to_euler()


def add_lights_and_camera() -> None:
    for kind, location, energy in [("SUN", (-4, -3, 6), 2.5), ("SPOT", (5, 2, 5), 900), ("POINT", (0, -2, 3), 120)]:
        bpy.ops.object.light_add(type=kind, location=location)
        bpy.context.object.data.energy = energy
        aim_last_object()
    bpy.ops.object.camera_add(location=(5, -9, 5.5))
    aim_last_object()
    bpy.context.scene.camera = bpy.context.object


def main() -> None:
    for default_object in list(bpy.data.objects):
        bpy.data.objects.remove(default_object)
    add_solids()
    add_lights_and_camera()
    scene = bpy.context.scene
    scene.render.engine = "BLENDER_EEVEE"
    scene.render.resolution_x, scene.render.resolution_y = 480, 270
    scene.eevee.taa_render_samples = 2
    for _ in range(int(os.environ["FRAMES"])):
        bpy.ops.render.render()
        print("frame done", flush=True)
    bpy.data.images["Render Result"].save_render(str(Path("picture.png").absolute()))
    gpu.init()
    print(gpu.platform.backend_type_get(), gpu.platform.renderer_get())


if __name__ == "__main__":
    main()
