/** Returns a function that starts `load` at its first call, and gives undefined until that has finished. */
export function onDemand<Value>(load: () => Promise<Value>): () => Value | undefined {
  let value: Value | undefined;
  let loading: Promise<unknown> | undefined;
  return () => {
    loading ??= load().then((loaded) => (value = loaded), console.error);
    return value;
  };
}
