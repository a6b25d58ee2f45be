/**
 * What a view and the Ultralight engine say to each other. The engine is always on another thread, and with the view
 * server in another process, so both uses share these messages and the pages that are built on them.
 */
import type { RenderTarget } from '../stream/types.js';
import type { KeyInput, PageEvents, PageSettings, PointerInput, WheelInput } from '../backend/contract.js';
import { HolopaneError } from '../base/errors.js';
import type { GamepadState } from './gamepads.js';

export type ViewSettings = Pick<
  PageSettings,
  | 'width'
  | 'height'
  | 'deviceScale'
  | 'transparent'
  | 'background'
  | 'scripts'
  | 'accelerated'
  | 'loadTimeout'
  | 'userAgent'
>;

export type HistoryAction = 'back' | 'forward' | 'reload' | 'stop';

export interface Load {
  url?: string;
  html?: string;
  /** For the request, with names in lower case. With `bytes` it is a POST. */
  headers?: Record<string, string>;
  bytes?: Uint8Array;
  /** The page whose inspector is shown. */
  inspects?: number;
  /** The app did not ask for this load: it follows a crash. */
  isRecovery?: boolean;
}

export type PageRequest =
  | ({ type: 'load'; id: number } & Load)
  | { type: 'history'; action: HistoryAction }
  | { type: 'resize'; width: number; height: number; deviceScale: number }
  | { type: 'evaluate'; id: number; source: string }
  /** `shared` is the memory that the message names. It never crosses a socket. */
  | { type: 'message'; bytes: Uint8Array; shared?: SharedArrayBuffer[] }
  | { type: 'visible'; visible: boolean }
  | { type: 'focus'; focused: boolean }
  | { type: 'pointer'; input: PointerInput }
  | { type: 'wheel'; input: WheelInput }
  | { type: 'key'; input: KeyInput }
  | { type: 'text'; text: string }
  /** Answered once everything asked so far has been rendered. */
  | { type: 'settle'; id: number };

export type Request =
  | (PageRequest & { page: number })
  | { type: 'create'; page: number; settings: ViewSettings }
  | { type: 'dispose'; page: number }
  /** These frames have been drawn, so the engine may send more. */
  | { type: 'drawn'; frames: number }
  /** The sink has lost its resources. */
  | { type: 'restore' }
  /** The paths of all virtual files. */
  | { type: 'files'; paths: string[] }
  /** A live texture is new or has changed. `bytes` are its RGBA pixels. */
  | { type: 'image'; name: string; width: number; height: number; bytes?: Uint8Array }
  | { type: 'remove-image'; name: string }
  | { type: 'gamepads'; gamepads: GamepadState[] }
  /** Answers `read`. */
  | { type: 'file'; id: number; bytes?: Uint8Array; fault?: Fault };

/** A `HolopaneError` as data. */
export interface Fault {
  code: string;
  message: string;
}

export type EventName = 'console' | 'cursor' | 'title' | 'load' | 'inputfocus';

export type PageNotice =
  | { [Name in EventName]: { type: 'event'; name: Name; value: PageEvents[Name] } }[EventName]
  | { type: 'error'; fault: Fault }
  | { type: 'message'; bytes: Uint8Array }
  /** A select takes keys as a text field does. */
  | { type: 'select'; isFocused: boolean }
  | { type: 'history'; canGoBack: boolean; canGoForward: boolean }
  /** Settles the request of that id. `bytes` is an evaluation's encoded value, or its exception if `threw`. */
  | { type: 'reply'; id: number; fault?: Fault; bytes?: Uint8Array; threw?: boolean };

export interface Frame {
  type: 'frame';
  /** A piece of the draw stream. */
  bytes: Uint8Array;
  /** The pages whose target has changed, with the engine's own texture ids. */
  targets: (RenderTarget & { page: number })[];
  /** The stream starts afresh, with every live resource. */
  reset: boolean;
}

export type Notice =
  | (PageNotice & { page: number })
  | Frame
  /** This texture of the stream stands for a live one. */
  | { type: 'image'; name: string; textureId: number }
  /** Asks for a virtual file. */
  | { type: 'read'; id: number; path: string }
  /** The engine and its pages are gone. If `restarted`, a new one listens. */
  | { type: 'lost'; fault: Fault; restarted: boolean };

/** The way to one engine. Notices arrive in order. */
export interface Link {
  /** Whether Ultralight is in this process. */
  readonly isLocal?: boolean;
  send(request: Request): void;
  /** Called once a frame. An engine in this process renders now. */
  tick(): void;
  close(): void;
}

/** What both backends know of their Ultralight once it runs. */
export interface Abilities {
  major: number;
  /** Whether views may use the GPU path. */
  accelerated: boolean;
}

export type OpenLink = (receive: (notice: Notice) => void) => Link;

export function toFault(error: unknown): Fault {
  const { name, code, message = error } = Object(error) as Partial<HolopaneError>;
  return { code: name === 'HolopaneError' && code ? code : 'engine-error', message: String(message) };
}

export function toError({ code, message }: Fault): HolopaneError {
  return Object.assign(new HolopaneError(code, message, ''), { message });
}

/** A fault whose message names the cause, then the remedy. */
export const fault = (code: string, cause: string, remedy: string): Fault => ({ code, message: `${cause} ${remedy}` });
