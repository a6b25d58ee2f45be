/** Edits to release 0.1.0's `api.d.ts`, which stand in for a later package, so that the guard is seen to judge them. */

/** In the first place after `after`, `from` becomes `to`. */
type Edit = [after: string, from: string | RegExp, to: string];

/** Each with the name that the guard must report. */
export const BREAKS: [what: string, reported: string, ...Edit][] = [
  ['a removed export', 'holopane/desktop keyFromGLFW', "module 'holopane/desktop'", 'keyFromGLFW', ''],
  ['an export that one entry lost', 'holopane/babylon Box', "module 'holopane/babylon'", 'type Box', ''],
  [
    'a class that became a type',
    'holopane/three HolopaneError',
    "module 'holopane/three'",
    ' HolopaneError',
    ' type HolopaneError',
  ],
  ['a constant that became a type', 'holopane/three LIMITS', "module 'holopane/three'", ' LIMITS', ' type LIMITS'],
  ['a changed constant', 'holopane FillType', 'const FillType', 'Glyph: 11', 'Glyph: 12'],
  ['a removed method', 'holopane View.snapshot', 'class View<', /snapshot.*/, ''],
  ['a method that became private', 'holopane View.blur', 'class View<', 'blur', 'private blur'],
  ['a removed inherited method', 'holopane/babylon Holopane.detach', 'class HolopaneCore', /detach.*/, ''],
  ['a removed overload', 'holopane VirtualFiles.register', 'class VirtualFiles', /register\(path.*/, ''],
  ['a method that takes less', 'holopane View.loadURL', 'loadURL', 'string | URL', 'string'],
  ['a constructor that takes less', 'holopane StreamEncoder.constructor', 'class StreamEncoder', '?: number', '?: 1'],
  ['a setter that takes less', 'holopane View.deviceScale', 'set deviceScale', " | 'auto'", ''],
  ['a removed last parameter', 'holopane RayPointer.press', 'interface RayPointer', 'button?: number', ''],
  ['a parameter that became required', 'holopane VirtualFiles.list', 'list(', '?: string', ': string | undefined'],
  [
    'a removed type parameter',
    'holopane View.evaluate',
    'class View<',
    /evaluate.*/,
    'evaluate(source: string): Promise<any>;',
  ],
  ['a result that promises less', 'holopane Bitmap.clone', 'clone()', 'Bitmap', 'Bitmap | null'],
  [
    'a member that became read-only',
    'holopane/three Panel.curvature',
    'interface PanelMembers',
    'curvature',
    'readonly curvature',
  ],
  ['a removed option', 'holopane ViewOptions.clickThrough', 'interface ViewOptions', /clickThrough.*/, ''],
  ['a removed nested option', 'holopane/ultralight UltralightOptions.fonts', 'fonts?', /serif.*/, ''],
  [
    'a removed option of an unnamed type',
    'holopane Presenter.constructor',
    'interface PresenterOptions',
    /anisotropy.*/,
    '',
  ],
  ['a lost base', 'holopane OverlayOptions', 'interface OverlayOptions', 'extends ViewOptions', ''],
  ['a narrowed option', 'holopane XROptions.keyboard', 'interface XROptions', 'boolean | Keyboard', 'Keyboard'],
  ['an option that became required', 'holopane/remote RemoteOptions', 'interface RemoteOptions', '?:', ':'],
  ['a narrowed prop', 'holopane/react HtmlPanelProps.deviceScale', 'interface HtmlPanelProps', " | 'auto'", ''],
  ['a narrowed union', 'holopane FileSource', 'type FileData', ' | Blob', ''],
  ['a new duty of a Backend', 'holopane Backend', 'interface Backend ', '{', '{ warm(): void;'],
  ['a new duty of a Page', 'holopane Page', 'interface Page ', 'stop?', 'stop'],
  ['a new duty of a DrawSink', 'holopane DrawSink', 'interface DrawSink', '{', '{ flush(): void;'],
  [
    'an implementation that is given more',
    'holopane Page.insertText',
    'interface Page ',
    'text: string',
    'text: string | null',
  ],
  ['a removed event', 'holopane PageEvents.title', 'interface PageEvents', /title.*/, ''],
  [
    'an event that a view lost',
    'holopane ViewEvents',
    'interface ViewEvents',
    "'focuschange'",
    "'focuschange' | 'cursor'",
  ],
];

export const ADDITIONS: Edit[] = [
  ["module 'holopane/remote'", '{', "{ export { Bitmap } from 'src/bitmap/bitmap';"],
  ['class View<', '{', '{ #secret; private other; print(): void;'],
  ['class BaseDriver', '{', '{ #secret; flush(): void;'],
  ['class VirtualFiles', '{', '{ #secret; watch(): void;'],
  ['class VirtualFiles', /has\(.*/, '$& has(url: URL): boolean;'],
  ['class View<', 'reload(', 'reload(hard?: boolean'],
  ['class View<', 'html: string', 'html: string | Blob'],
  ['class View<', 'Document | null', 'Document'],
  ['interface ViewOptions', 'width?: number', "lang?: string; width?: number | 'auto'"],
  ['interface ViewStats', '{', '{ layers: number;'],
  ['interface PanelMembers', '{', '{ flash(): void;'],
  ['interface PresenterOptions', '{', '{ mipmaps?: boolean;'],
  ['interface Page ', '{', '{ print?(): void;'],
  ['interface PageEvents', 'url: string;', 'url: string; status: number }; scroll: { top: number;'],
  ['const BitmapFormat', '{', '{ readonly RGBA16: 3;'],
  ['type FileData', 'Blob', 'Blob | Response'],
];

export function edited(source: string, edits: Edit[]) {
  return edits.reduce((text, [after, from, to]) => {
    const start = text.indexOf(after);
    const result = text.slice(0, start) + text.slice(start).replace(from, to);
    if (start < 0 || result === text) throw new Error(`There is no ${from} after ${after}.`);
    return result;
  }, source);
}
