// Knots of metal and of glazed clay on a chequered floor, with shadows, an environment map, bloom and antialiasing.

import * as THREE from "three";
import { RoomEnvironment } from "three/addons/environments/RoomEnvironment.js";
import { EffectComposer } from "three/addons/postprocessing/EffectComposer.js";
import { FXAAPass } from "three/addons/postprocessing/FXAAPass.js";
import { OutputPass } from "three/addons/postprocessing/OutputPass.js";
import { RenderPass } from "three/addons/postprocessing/RenderPass.js";
import { UnrealBloomPass } from "three/addons/postprocessing/UnrealBloomPass.js";

const SIZE = new THREE.Vector2(1280, 720);
const ROWS = 4;

function chequers() {
  const side = 256;
  const texels = new Uint8Array(4 * side * side);
  for (let index = 0; index < side * side; index++) {
    const isLight = index % side < side / 2 === index < (side * side) / 2;
    texels.set(isLight ? [190, 180, 165, 255] : [90, 95, 110, 255], 4 * index);
  }
  const texture = new THREE.DataTexture(texels, side, side);
  texture.colorSpace = THREE.SRGBColorSpace;
  texture.wrapS = texture.wrapT = THREE.RepeatWrapping;
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.generateMipmaps = texture.needsUpdate = true;
  texture.repeat.set(12, 12);
  return texture;
}

function addSolids(scene) {
  const paving = new THREE.MeshStandardMaterial({ map: chequers(), roughness: 0.7 });
  const floor = new THREE.Mesh(new THREE.PlaneGeometry(30, 30).rotateX(-Math.PI / 2), paving);
  floor.receiveShadow = true;
  scene.add(floor);

  const shape = new THREE.TorusKnotGeometry(0.5, 0.18, 96, 16);
  for (let index = 0; index < ROWS * ROWS; index++) {
    const [column, row] = [index % ROWS, Math.floor(index / ROWS)];
    const material = new THREE.MeshPhysicalMaterial({
      color: new THREE.Color().setHSL(index / (ROWS * ROWS), 0.7, 0.5),
      roughness: 0.25 + 0.2 * column,
      metalness: row % 2,
      clearcoat: 1 - (row % 2),
      clearcoatRoughness: 0.2,
    });
    const knot = new THREE.Mesh(shape, material);
    knot.position.set(2.2 * column - 3.3, 1, 2.2 * row - 3.3);
    knot.rotation.y = index;
    knot.castShadow = knot.receiveShadow = true;
    scene.add(knot);
  }
}

function addLights(scene, renderer) {
  const room = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0, 0.1, 100, { size: 64 });
  scene.environment = room.texture;
  scene.environmentIntensity = 0.3;
  const sun = new THREE.DirectionalLight(0xfff0dd, 2);
  sun.position.set(-6, 9, 4);
  Object.assign(sun.shadow.camera, { left: -8, right: 8, top: 8, bottom: -8 });
  const spot = new THREE.SpotLight(0x88aaff, 150, 0, 0.7, 0.4);
  spot.position.set(6, 7, -2);
  for (const light of [sun, spot]) {
    light.castShadow = true;
    light.shadow.mapSize.set(1024, 1024);
    light.shadow.normalBias = 0.03;
    scene.add(light);
  }
}

const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIZE.x, SIZE.y);
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.ACESFilmicToneMapping;
const gl = renderer.getContext();
console.log(gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info").UNMASKED_RENDERER_WEBGL));

const scene = new THREE.Scene();
addSolids(scene);
addLights(scene, renderer);
const camera = new THREE.PerspectiveCamera(45, SIZE.x / SIZE.y, 0.5, 60);
camera.position.set(5, 6, 8);
camera.lookAt(0, 0, 0);

const composer = new EffectComposer(renderer);
composer.addPass(new RenderPass(scene, camera));
composer.addPass(new UnrealBloomPass(SIZE, 0.2, 0.4, 1));
composer.addPass(new OutputPass());
composer.addPass(new FXAAPass());

// All frames are drawn while the page loads, because Chromium prints the page and ends once it has loaded.
const frames = Number(new URLSearchParams(location.search).get("frames"));
for (let frame = 0; frame < frames; frame++) {
  composer.render();
  // Reading a pixel waits until the driver has drawn the frame.
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  console.log("frame done");
}
document.body.dataset.picture = renderer.domElement.toDataURL("image/png");
