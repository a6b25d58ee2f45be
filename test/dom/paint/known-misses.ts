/** The pictures that are not yet the same as Chromium's, with their measured scores. docs/css.md lists them too. */
export const KNOWN_MISSES = [
  {
    name: 'background-layers',
    scale: 2,
    score: 25.5,
    cause: 'A stretched background image lies about half a device pixel too high.',
  },
  { name: 'border-styles', scale: 2, score: 30.0, cause: 'Dashes drift by a device pixel along a rounded border.' },
  {
    name: 'generated-content',
    scale: 2,
    score: 28.0,
    cause: 'On a line with raised content, the text of a span with a pseudo-element is a device pixel too high.',
  },
  {
    name: 'replaced-content',
    scale: 2,
    score: 31.9,
    cause: 'An edge in an enlarged video lies about a device pixel too high.',
  },
  {
    name: 'shadow-roots',
    scale: 2,
    score: 35.5,
    cause: 'A box with paint containment at half a pixel is one CSS pixel too narrow.',
  },
  { name: 'svg-shapes', scale: 1, score: 27.2, cause: 'A hairline that crosses each pixel several times is too dark.' },
  {
    name: 'tables',
    scale: 2,
    score: 95.1,
    cause: 'In collapsed borders, dashes restart at each cell, and joints with a double border differ.',
  },
  {
    name: 'text-decorations',
    scale: 2,
    score: 28.0,
    cause: 'The gap that an underline leaves for a descender is a device pixel off.',
  },
  { name: 'text-effects', scale: 2, score: 28.2, cause: 'Ruby text is a device pixel too low.' },
  {
    name: 'text-truncation',
    scale: 2,
    score: 37.0,
    cause: 'Some Japanese characters lie a device pixel to the right.',
  },
  { name: 'vertical-text', scale: 2, score: 44.6, cause: 'Sideways words are a device pixel off along their line.' },
];
