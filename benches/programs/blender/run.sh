# Renders scene.py with Blender's EEVEE.

blender --background --factory-startup --gpu-backend vulkan --python-exit-code 1 --python "$(dirname "$0")/scene.py"
