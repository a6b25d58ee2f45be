const IN_BOTH = [
  'background-clip-text',
  'clip-path-polygon',
  'conic-repeating-gradients',
  'dialog-top-layer',
  'hover-active-checked',
  'inline-svg',
  'inset-box-shadow',
  'oklch-colours',
  'scroll-offset-sticky',
  'shadow-dom-slots',
  'textarea-wrap-scroll',
  'transparent-white-text',
  'vertical-text',
];

/** The pages that must give the same picture as each browser's own. */
export const SAME_IN = {
  Firefox: [
    ...IN_BOTH,
    'backdrop-filter',
    'filters-blend',
    'generated-content',
    'object-fit-cover',
    'shadow-roots',
    'svg-paint',
  ],
  // Not filters-blend and object-fit-cover: they match in some runs of the same code, and score 48 and 24.2 in others.
  WebKit: [...IN_BOTH, 'overlap-hit-targets', 'paint-order', 'shadow-roots', 'small-caps', 'text-baseline-reset'],
};
