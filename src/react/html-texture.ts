import { createElement, Fragment, useEffect, useImperativeHandle, type ReactNode, type Ref } from 'react';
import type { Material, Mesh } from 'three';
import type { Holopane, View, ViewOptions } from '../three/index.js';
import { useView, type HtmlViewProps } from './use-view.js';
import { withRef } from './with-ref.js';

export interface HtmlTextureProps extends HtmlViewProps {
  /** The map of the material around it that it becomes. Default `map`. */
  attach?: string;
  ref?: Ref<View | null>;
}

/** Fiber's record of an element. Version 8 names the parent's object, and later ones its record. */
interface Element3D {
  __r3f?: { parent?: (Element3D & { object?: Element3D }) | null };
}

function ancestorsOf(object: object): Partial<Mesh & Material>[] {
  const parent = (object as Element3D).__r3f?.parent;
  const above = parent && (parent.__r3f ? parent : parent.object);
  return above ? [above as Partial<Mesh & Material>, ...ancestorsOf(above)] : [];
}

const create = (ui: Holopane, options: ViewOptions): { ui: Holopane; view: View } => ({
  ui,
  view: ui.createView(options),
});

/** React DOM, or a page, as a map of any material. It takes input through the mesh that the material is in. */
export const HtmlTexture: (props: HtmlTextureProps) => ReactNode = withRef(function HtmlTexture(
  props: HtmlTextureProps,
) {
  const { attach = 'map', ref } = props;
  const { made, content } = useView(props, create);
  useImperativeHandle<View | null, View | null>(ref, () => made?.view ?? null, [made]);
  useEffect(() => {
    if (!made || made.view.isDisposed) return;
    const ancestors = ancestorsOf(made.view.texture);
    const mesh = ancestors.find(({ isMesh }) => isMesh) as Mesh | undefined;
    // three builds a material's program for the maps that it has.
    const rebuild = (): void => {
      for (const each of [ancestors[0], mesh?.material].flat()) if (each?.isMaterial) each.needsUpdate = true;
    };
    const detach = mesh && made.ui.attach(mesh, made.view);
    rebuild();
    return () => {
      detach?.();
      rebuild();
    };
  }, [made, attach]);
  const texture = made?.view.texture;
  return createElement(
    Fragment,
    null,
    texture && createElement('primitive', { object: texture, attach, key: texture.uuid + attach }),
    content,
  );
});
