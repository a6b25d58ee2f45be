/** A PNG writer on the platform's own deflate, which browsers and Node share. */

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
const BIT_DEPTH = 8;
const COLOR_TYPE_RGBA = 6;
/** Each byte is stored as its difference from the one above. */
const FILTER_UP = 2;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

export function pngChunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  let crc = ~0;
  for (let i = 4; i < data.length + 8; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  view.setUint32(data.length + 8, ~crc);
  return bytes;
}

const collect = async (body: BodyInit): Promise<Uint8Array<ArrayBuffer>> =>
  new Uint8Array(await new Response(body).arrayBuffer());

/** Takes straight-alpha RGBA bytes with no padding. */
export async function encodePNG(rgba: Uint8Array, width: number, height: number): Promise<Uint8Array<ArrayBuffer>> {
  const header = Uint8Array.of(0, 0, 0, 0, 0, 0, 0, 0, BIT_DEPTH, COLOR_TYPE_RGBA, 0, 0, 0);
  const view = new DataView(header.buffer);
  view.setUint32(0, width);
  view.setUint32(4, height);

  const row = width * 4;
  const filtered = new Uint8Array((row + 1) * height);
  for (let y = 0, at = 0; y < height; y++) {
    filtered[at++] = FILTER_UP;
    for (let i = y * row; i < (y + 1) * row; i++) filtered[at++] = rgba[i] - (y ? rgba[i - row] : 0);
  }
  const deflated = await collect(new Blob([filtered]).stream().pipeThrough(new CompressionStream('deflate')));
  return collect(
    new Blob([SIGNATURE, pngChunk('IHDR', header), pngChunk('IDAT', deflated), pngChunk('IEND', new Uint8Array())]),
  );
}
