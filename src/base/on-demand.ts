/** Called whenever something has arrived, which may change what a frame shows. */
export const onArrival = new Set<() => void>();

/** Returns a function that starts `load` at its first call, and gives undefined until that has finished. */
export function onDemand<Value>(load: () => Promise<Value>): () => Value | undefined {
  let value: Value | undefined;
  let loading: Promise<unknown> | undefined;
  return () => {
    loading ??= load().then((loaded) => {
      value = loaded;
      for (const listener of onArrival) listener();
    }, console.error);
    return value;
  };
}
