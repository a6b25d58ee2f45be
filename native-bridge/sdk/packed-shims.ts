/**
 * The shims that were cross-compiled for the package, by platform and processor, as in `win32-x64`: each one's file name,
 * and its gzipped bytes in base64. Being code, they come along into an app's bundle. The build fills this in.
 */
export const PACKED_SHIMS: Partial<Record<string, { name: string; gzip: string }>> = {};
