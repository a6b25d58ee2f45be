/** Ultralight takes its proxy from the process's environment, and from nowhere else. */

const NAMES = ['all', 'no', 'http', 'https', 'ws', 'wss', 'ftp', 'ftps'].flatMap((name) => [
  `${name}_proxy`,
  `${name.toUpperCase()}_PROXY`,
]);

export type SetVariable = (name: string, value: string | null) => void;

/**
 * Clears the real proxy variables, for our own. The app keeps its values: until the returned function is called,
 * `process.env` is a stand-in that has those. So child processes inherit the user's proxy, and never our password.
 */
export function borrowProxyVariables(setVariable: SetVariable): () => void {
  const real = process.env;
  const isProxy = (key: string | symbol): boolean => NAMES.includes(key as string);
  const own: NodeJS.ProcessEnv = Object.fromEntries(Object.entries(real).filter(([key]) => isProxy(key)));
  const home = (key: string | symbol): NodeJS.ProcessEnv => (isProxy(key) ? own : real);
  // On Windows a name is the same in any case.
  const spelled = (key: string | symbol): string | symbol =>
    (process.platform === 'win32' &&
      isProxy(key) &&
      Object.keys(own).find((name) => name.toLowerCase() === String(key).toLowerCase())) ||
    key;
  const standIn = new Proxy<NodeJS.ProcessEnv>(real, {
    get: (_, key) => Reflect.get(home(key), spelled(key)),
    has: (_, key) => Reflect.has(home(key), spelled(key)),
    set: (_, key, value) => Reflect.set(home(key), spelled(key), String(value)),
    deleteProperty: (_, key) => Reflect.deleteProperty(home(key), spelled(key)),
    getOwnPropertyDescriptor: (_, key) => Reflect.getOwnPropertyDescriptor(home(key), spelled(key)),
    ownKeys: () => [...Object.keys(real).filter((key) => !isProxy(key)), ...Object.keys(own)],
  });
  process.env = standIn;
  for (const name of NAMES) setVariable(name, null);
  return () => {
    for (const name of NAMES) setVariable(name, null);
    for (const [name, value] of Object.entries(own)) setVariable(name, (real[name] = value!));
    if (process.env === standIn) process.env = real;
  };
}
