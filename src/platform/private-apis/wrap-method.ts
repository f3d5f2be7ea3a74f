// The one way in which methods of Jest's and Vitest's own objects are replaced.
// Guarded by test/hosts/vite/vitest.test.js, test/hosts/jest/preset.test.js

type Method = (...args: never[]) => unknown;

/**
 * Puts `around` in a method's place. It gets the original, bound to the object that it was called on, and that object.
 * `tool` is the name and the version of the method's owner.
 */
export function wrapMethod<Target extends object, Name extends keyof Target>(
  tool: string,
  target: Target,
  name: Name,
  around: (original: NonNullable<Target[Name]>, self: Target) => Target[Name],
): void {
  const original = target?.[name] as Method;
  if (typeof original !== "function")
    throw new Error(
      `litmap does not support ${tool}, which has no ${String(name)}(); upgrade litmap, or use an earlier version`,
    );
  target[name] = function (this: Target, ...args: never[]) {
    return (around(original.bind(this) as NonNullable<Target[Name]>, this) as Method)(...args);
  } as Target[Name];
}

/** Passes a property's value, now and whenever it is set, through `adapt`. */
export function adaptProperty<Target extends object, Name extends keyof Target>(
  target: Target,
  name: Name,
  adapt: (value: NonNullable<Target[Name]>) => Target[Name],
): void {
  let current: Target[Name];
  const set = (value: Target[Name]): void => {
    current = value ? adapt(value) : value;
  };
  set(target[name]);
  Object.defineProperty(target, name, { get: () => current, set, enumerable: true, configurable: true });
}
