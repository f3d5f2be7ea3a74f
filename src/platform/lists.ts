/** Adds a value to the list of a key. */
export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}

/** Computes a value once for each key. That of an object is kept only as long as the object lives. */
export function memoized<Key extends object | string, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const [weak, strong] = [new WeakMap() as Map<Key, Value>, new Map<Key, Value>()];
  return (key) => {
    const values = typeof key === "string" ? strong : weak;
    return (values.has(key) ? values : values.set(key, compute(key))).get(key) as Value;
  };
}

/** Computes a value when it is first asked for. */
export function lazy<Value>(compute: () => Value): () => Value {
  let known: { value: Value } | undefined;
  return () => {
    known ??= { value: compute() };
    return known.value;
  };
}
