# Draws a window of widgets with GTK 4's Vulkan renderer.

export GSK_RENDERER=vulkan GDK_DEBUG=vulkan GSK_DEBUG=renderer GTK_A11Y=none
gtk4-builder-tool render "$(dirname "$0")/window.ui" picture.png 2>&1 | tee report.txt
grep --quiet "Using renderer 'GskVulkanRenderer'" report.txt
