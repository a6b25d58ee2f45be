import type { Mesh, MeshStandardMaterial, RenderTarget } from 'three';
import type { Window } from '../scene/engine.js';
import type { Pass } from '../scene/passes.js';
import type { ThreePass } from './passes.js';

/** The meshes of one pass whose map is the target of another. */
export function windowsOf(outer: Pass, inner: Pass): Window[] {
  const { target, camera, scene } = inner as ThreePass;
  const texture = (target as RenderTarget | null)?.texture;
  const windows: Window[] = [];
  if (!texture) return windows;
  (outer as ThreePass).scene.traverseVisible((object) => {
    const { isMesh, material } = object as Mesh;
    const materials = (isMesh ? [material].flat() : []) as MeshStandardMaterial[];
    if (!materials.some(({ map, emissiveMap }) => map === texture || emissiveMap === texture)) return;
    // A shader that is given another scene through the same camera lays it over the screen, as drei's portal does.
    const isPortal = 'isShaderMaterial' in material && camera === outer.camera && scene !== outer.scene;
    windows.push({ pass: inner, mesh: object, texture, isPortal });
  });
  return windows;
}
