const TYPES: [extensions: RegExp, type: string][] = [
  [/^html?$/, 'text/html'],
  [/^[cm]?js$/, 'text/javascript'],
  [/^txt$/, 'text/plain'],
  [/^(css|csv|vtt)$/, 'text/$&'],
  [/^svg$/, 'image/svg+xml'],
  [/^jpe?g$/, 'image/jpeg'],
  [/^ico$/, 'image/x-icon'],
  [/^(a?png|gif|webp|avif|bmp)$/, 'image/$&'],
  [/^(woff2?|[ot]tf)$/, 'font/$&'],
  [/^(mp4|webm)$/, 'video/$&'],
  [/^mp3$/, 'audio/mpeg'],
  [/^(ogg|wav|flac)$/, 'audio/$&'],
  [/^(json|wasm|xml|pdf)$/, 'application/$&'],
];

/** The media type of a file, from its extension. */
export function mimeTypeOf(path: string): string {
  const extension = path.slice(path.lastIndexOf('.') + 1).toLowerCase();
  const match = TYPES.find(([extensions]) => extensions.test(extension));
  return match ? extension.replace(...match) : 'application/octet-stream';
}
