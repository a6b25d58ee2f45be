/** What belongs to no engine: the types, the GPU driver and `Bitmap`. */
export * from './core/shared-exports.js';
export { GPUDriver } from './gpu/driver.js';
export { Presenter } from './gpu/present.js';
export { StreamDecoder } from './stream/decoder.js';
export { StreamEncoder } from './stream/encoder.js';
export * from './stream/types.js';
export type { BackendConnection, Page, PageClient, PageEvents, PageSettings, PageSource } from './backend/contract.js';
export { Bitmap } from './bitmap/bitmap.js';
export type { View } from './view/view.js';
