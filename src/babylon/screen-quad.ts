import { EffectRenderer, EffectWrapper } from '@babylonjs/core/Materials/effectRenderer.js';
import type { Texture } from '@babylonjs/core/Materials/Textures/texture.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { OverlayQuad } from '../scene/engine.js';

const VERTEX = `attribute vec2 position;
uniform vec4 rect;
varying vec2 vUV;
void main() {
  vUV = position * 0.5 + 0.5;
  gl_Position = vec4(rect.xy + vUV * rect.zw, 0.0, 1.0);
}`;

const FRAGMENT = `uniform sampler2D map;
varying vec2 vUV;
void main() {
  vec4 color = texture2D(map, vUV);
  gl_FragColor = vec4(color.rgb * color.a, color.a);
}`;

/** Babylon's ALPHA_PREMULTIPLIED_PORTERDUFF. */
const SOURCE_OVER = 8;

/** Draws after the scene and its post-processes. */
export function createOverlay(scene: Scene, texture: Texture): OverlayQuad {
  const engine = scene.getEngine();
  const renderer = new EffectRenderer(engine);
  const shaders = { vertexShader: VERTEX, fragmentShader: FRAGMENT, uniformNames: ['rect'], samplerNames: ['map'] };
  const wrapper = new EffectWrapper({ engine, name: 'holopane-overlay', ...shaders });
  const rect = { x: 0, y: 0, width: 0, height: 0 };
  wrapper.onApplyObservable.add(() => {
    const across = 2 / engine.getRenderWidth(true);
    const up = 2 / engine.getRenderHeight(true);
    wrapper.effect.setFloat4('rect', rect.x * across - 1, rect.y * up - 1, rect.width * across, rect.height * up);
    wrapper.effect.setTexture('map', texture);
  });
  const observer = scene.onAfterRenderObservable.add(() => {
    if (!rect.width) return;
    const mode = engine.getAlphaMode();
    const viewport = engine.currentViewport;
    engine.setAlphaMode(SOURCE_OVER, true);
    engine.setState(false);
    renderer.render(wrapper);
    engine.setAlphaMode(Math.max(0, mode), true);
    if (viewport) engine.setViewport(viewport);
    scene.resetCachedMaterial();
  });
  return {
    place(x, y, width, height) {
      rect.x = x;
      rect.y = y;
      rect.width = width;
      rect.height = height;
    },
    dispose() {
      scene.onAfterRenderObservable.remove(observer);
      wrapper.dispose();
      renderer.dispose();
    },
  };
}
