/** What every browser entry exports. */
export { domBackend } from '../dom/backend.js';
export type { Input, Point3, RayPointer, ViewHit } from '../input/input.js';
export type { Box } from '../input/screen.js';
export type { Backend, ConsoleMessage, Diagnosis, InputFocus, KeyInput, Modifiers } from '../backend/contract.js';
export type { LoadRequest, PointerInput, WheelInput } from '../backend/contract.js';
export type { Bitmap } from '../bitmap/bitmap.js';
export { HolopaneError } from '../base/errors.js';
export { VirtualFiles, type FileSource, type GlobOptions } from '../files/virtual-files.js';
export { LIMITS } from '../base/limits.js';
export type { HostFunctions, PageBridge } from '../messages/page-bridge.js';
export type { ViewOptions } from '../view/options.js';
export type { SizeToContentOptions, ViewEvents, ViewStats } from '../view/view.js';
export type { KeyboardOptions, XROptions } from '../xr/options.js';
export type { LiveTexture } from './live-texture.js';
export type { CoreOptions, OverlayOptions, PanelOptions } from './options.js';
export type { ScreenOverlay } from './overlay.js';
