/** Holopane for @react-three/fiber. */
export { HtmlPanel, type HtmlPanelProps } from './html-panel.js';
export { HtmlTexture, type HtmlTextureProps } from './html-texture.js';
export type { HtmlViewProps } from './use-view.js';
export { useHolopane } from './use-holopane.js';
