/** How addresses and the paths of pages meet the paths of the disk, which differ on Windows. */
import { type PlatformPath, posix, win32 } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Ultralight drops the host of a `file:` URL, so that of a network share goes into the path, after this. */
const SHARE = '/.share/';
const DRIVE = /^\/[a-z]:(?=\/|$)/i;
/** A device, such as `nul.txt`, or another stream of a file, such as `a.txt:b`. */
const NO_WINDOWS_FILE = /:|\/(con|prn|aux|nul|(com|lpt)\d|con(in|out)\$) *(\.[^/]*)?(\/|$)/i;

export class DiskPaths {
  private readonly isWindows: boolean;
  private readonly rules: PlatformPath;

  constructor(platform: NodeJS.Platform = process.platform) {
    this.isWindows = platform === 'win32';
    this.rules = this.isWindows ? win32 : posix;
  }

  /** The URL for what an app gives: a URL, a path from the root or, on Windows, a path with a drive or a share. */
  urlOf(address: string): string {
    if (!this.isWindows) return new URL(address, 'file:///').href;
    const isDiskPath = /^([a-z]:[\\/]|\\\\)/i.test(address);
    const url = isDiskPath ? pathToFileURL(address, { windows: true }) : new URL(address, 'file:///');
    return url.protocol === 'file:' && url.host ? url.href.replace('file://', `file://${SHARE}`) : url.href;
  }

  /** Undoes what `urlOf` does to a share. */
  toAppURL(url: string): string {
    return this.isWindows && url.startsWith(`file://${SHARE}`) ? url.replace(SHARE, '') : url;
  }

  /** The file that `path` names if it is taken as absolute. */
  absolute(path: string): string | undefined {
    if (!this.isWindows) return path;
    if (NO_WINDOWS_FILE.test(path.replace(DRIVE, ''))) return undefined;
    if (path.startsWith(SHARE)) return win32.normalize(`//${path.slice(SHARE.length)}`);
    return DRIVE.test(path) ? win32.normalize(path.slice(1)) : undefined;
  }

  /** Where a page's `path` may be: below `root`, or else at that absolute path, if it can be in one of `folders`. */
  placesOf(path: string, root: string, folders: string[]): string[] {
    // From a page on a drive, a link to `/style.css` keeps the drive.
    const below = this.isWindows ? path.replace(DRIVE, '') : path;
    if (this.isWindows && NO_WINDOWS_FILE.test(below)) return [];
    const absolute = this.absolute(path);
    // Merely looking at another machine's share would hand it the user's credentials.
    const isForeign =
      this.isWindows && absolute?.startsWith('\\\\') && !folders.some((folder) => this.isInside(folder, absolute));
    return [this.rules.join(root, below), ...(absolute && !isForeign ? [absolute] : [])];
  }

  isInside(folder: string, file: string): boolean {
    const { relative, sep, isAbsolute, parse } = this.rules;
    const volumeOf = (path: string): string => parse(path).root.toLowerCase();
    const way = relative(folder, file);
    return volumeOf(folder) === volumeOf(file) && way.split(sep)[0] !== '..' && !isAbsolute(way);
  }
}
