/** Compiles the C shim, where the package has none for the platform. */
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { HolopaneError } from '../../src/base/errors.js';

const IS_WINDOWS = process.platform === 'win32';
const GET_COMPILER: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Run `xcode-select --install`',
  win32: 'Install the Visual Studio Build Tools and start from their x64 prompt',
};

/** The shim's sources in `folder`, and the name of what they compile to. That changes with every edit. */
export function describeShim(folder: string, target: string): { name: string; sources: string[] } {
  const files = readdirSync(folder)
    .sort()
    .map((file) => join(folder, file));
  const hash = files.reduce((sum, file) => sum.update(readFileSync(file)), createHash('sha256')).digest('hex');
  const extension = target.startsWith('win32') ? 'dll' : target.startsWith('darwin') ? 'dylib' : 'so';
  return { name: `shim-${target}-${hash.slice(0, 16)}.${extension}`, sources: files.filter((file) => file.endsWith('.c')) };
}

function argumentsFor(compiler: string, sources: string[], output: string): string[] {
  if (/(^|[\\/-])cl(\.exe)?$/i.test(compiler)) return ['/nologo', '/O2', '/std:c11', '/LD', ...sources, `/Fe${output}`];
  const posix = ['-fPIC', '-fvisibility=hidden', '-pthread', ...(process.platform === 'linux' ? ['-ldl'] : [])];
  return ['-O2', '-std=c11', '-shared', '-o', output, ...sources, ...(IS_WINDOWS ? [] : posix)];
}

/** `CC` is a program's path, or a command with arguments, such as `zig cc`. */
const wordsOf = (command: string): string[] =>
  existsSync(command) ? [command] : [...command.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);

export async function compile(sources: string[], output: string): Promise<void> {
  const compilers = process.env.CC?.trim() ? [process.env.CC] : [...(IS_WINDOWS ? ['cl'] : ['cc']), 'clang', 'gcc'];
  const remedy = `${GET_COMPILER[process.platform] ?? 'Install gcc or clang'}, or set CC to a C compiler.`;
  for (const compiler of compilers) {
    try {
      const [program, ...given] = wordsOf(compiler);
      await promisify(execFile)(program, [...given, ...argumentsFor(program, sources, output)], { cwd: dirname(output) });
      return;
    } catch (cause) {
      const { code, stdout, stderr } = cause as { code: unknown; stdout: string; stderr: string };
      if (code === 'ENOENT') continue;
      const said = `${stderr}${stdout}`.trim().slice(0, 2000);
      throw new HolopaneError('no-compiler', `${compiler} could not compile the Ultralight shim:\n${said}\n`, remedy);
    }
  }
  const cause = `No C compiler was found (tried ${compilers.join(', ')}), and this copy of Holopane has no ready shim for ${process.platform} ${process.arch}.`;
  throw new HolopaneError('no-compiler', cause, remedy);
}
