/** Replaces getters and setters, own or inherited, where `Hooks.wrap` replaces methods. */
import type { Hooks } from '../../realm/hooks.js';

function descriptorOf(owner: object | null, name: string): PropertyDescriptor | undefined {
  return owner
    ? (Object.getOwnPropertyDescriptor(owner, name) ?? descriptorOf(Object.getPrototypeOf(owner), name))
    : undefined;
}

/** `read` answers for each of the space-separated `names`. */
export function wrapGetters<Self extends object>(
  hooks: Hooks,
  owner: Self,
  names: string,
  read: (self: Self, native: () => unknown, name: keyof Self) => unknown,
): void {
  for (const name of names.split(' ')) {
    const { get, set } = descriptorOf(owner, name) ?? {};
    if (!get) continue;
    hooks.define(owner, name, {
      set,
      get(this: Self) {
        return read(this ?? owner, () => get.call(this), name as keyof Self);
      },
    });
  }
}

/** `write` takes what is assigned to each of the space-separated `names`. */
export function wrapSetters<Self extends object>(
  hooks: Hooks,
  owner: Self,
  names: string,
  write: (self: Self, value: unknown, native: (value: unknown) => void, name: keyof Self) => void,
): void {
  for (const name of names.split(' ')) {
    const { get, set } = descriptorOf(owner, name) ?? {};
    if (!set) continue;
    hooks.define(owner, name, {
      get,
      set(this: Self, value: unknown) {
        write(this, value, (given) => set.call(this, given), name as keyof Self);
      },
    });
  }
}
