# Draws scene.js with three.js in headless Chromium, whose WebGL runs on Vulkan through ANGLE.

cp "$(dirname "$0")"/{index.html,scene.js} .
ln -s "$PREPARED/node_modules/three" .

options=(--headless --user-data-dir="$HOME/profile" --allow-file-access-from-files --enable-logging=stderr)
options+=(--use-gl=angle --use-angle=vulkan --enable-gpu --ignore-gpu-blocklist --disable-vulkan-surface)
# In the browser's own process, the driver counts towards the peak of memory, and a slow frame is not taken for a hang.
options+=(--in-process-gpu)
# The page is local, so Chromium needs no network.
options+=(--no-first-run --disable-background-networking --disable-component-update --disable-sync --disable-quic)
options+=(--host-resolver-rules='MAP * ~NOTFOUND')
# Chromium does not start as root with its sandbox on.
((EUID != 0)) || options+=(--no-sandbox)

chromium "${options[@]}" --dump-dom "file://$PWD/index.html?frames=$FRAMES" 2>&1 >page.html |
  sed --unbuffered 's/.*CONSOLE.*"frame done".*/frame done/'
grep --only-matching 'base64,[^"]*' page.html | cut --delimiter=, --fields=2 | base64 --decode >picture.png
