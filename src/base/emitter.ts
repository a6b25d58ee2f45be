/** Typed events. A listener that throws is reported, and stops neither the other listeners nor the frame. */
export class Emitter<Events> {
  private listeners: { [Name in keyof Events]?: ((value: Events[Name]) => void)[] } = {};

  on<Name extends keyof Events>(name: Name, listener: (value: Events[Name]) => void): () => void {
    const entry = (value: Events[Name]): void => listener(value);
    this.listeners[name] = [...(this.listeners[name] ?? []), entry];
    return () => void (this.listeners[name] = this.listeners[name]?.filter((other) => other !== entry));
  }

  /** Returns whether anyone listens. */
  emit<Name extends keyof Events>(name: Name, value: Events[Name]): boolean {
    const listeners = this.listeners[name] ?? [];
    for (const listener of listeners) {
      try {
        if (this.listeners[name]?.includes(listener)) listener(value);
      } catch (error) {
        (globalThis.reportError ?? console.error)(error);
      }
    }
    return listeners.length > 0;
  }

  clear(): void {
    this.listeners = {};
  }
}
