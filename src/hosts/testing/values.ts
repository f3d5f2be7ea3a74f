// Compares a value with the one that is written after an arrow.

import assert from "node:assert";
import { format, inspect, isDeepStrictEqual, types } from "node:util";
import { type Expectation, mismatch } from "./failures.js";

/** The arguments of a call of `console.log`. */
export class Printed {
  readonly text: string;
  readonly value: unknown;

  constructor(values: readonly unknown[]) {
    this.text = format(...values);
    this.value = values.length === 1 ? values[0] : this.text;
  }
}

function spell(value: unknown): string {
  const breakLength = typeof value === "string" ? Infinity : 80;
  return inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength });
}

/** Node's way of printing a value, less the choice of quotes, spaces and last commas. Strings stay as they are. */
function withoutLayout(text: string): string {
  return text.replace(/(["'])((?:\\.|(?!\1)[^\\])*)\1|,\s*(?=[\]}])|\s+/g, (_, quote, inner) =>
    quote ? `'${inner}'` : "",
  );
}

/** A copy in which each object without a prototype is an ordinary one. */
function withPrototypes(value: unknown, copies = new Map<unknown, unknown>()): unknown {
  if (typeof value !== "object" || value === null || copies.has(value)) return copies.get(value) ?? value;
  const inner = (one: unknown): unknown => withPrototypes(one, copies);
  const prototype = Object.getPrototypeOf(value) ?? Object.prototype;
  const isOrdinary = Object.prototype.toString.call(value) === "[object Object]";
  const copy = types.isMap(value)
    ? new Map()
    : types.isSet(value)
      ? new Set()
      : Array.isArray(value)
        ? new Array(value.length)
        : isOrdinary && {};
  if (!copy) return value;
  copies.set(value, copy);
  if (types.isMap(value)) for (const [key, one] of value) (copy as Map<unknown, unknown>).set(inner(key), inner(one));
  if (types.isSet(value)) for (const one of value) (copy as Set<unknown>).add(inner(one));
  for (const key of Reflect.ownKeys(value).filter((one) => Object.prototype.propertyIsEnumerable.call(value, one)))
    Object.defineProperty(copy, key, { value: inner(Reflect.get(value, key)), enumerable: true });
  return Object.setPrototypeOf(copy, prototype);
}

/** In an example, an object without a prototype equals the same ordinary object. */
export function differenceOf(actual: unknown, expected: Expectation): Error | undefined {
  const { text, remark = "" } = expected;
  const isExample = expected.site?.isBlock === true;
  const value = actual instanceof Printed ? actual.value : actual;
  if ("value" in expected && isDeepStrictEqual(value, expected.value)) return undefined;
  const shown = actual instanceof Printed ? actual.text : typeof value === "string" ? value : spell(value);
  const isAsShown = [text, (text + remark).trim()].includes(shown.trim());
  if (!("value" in expected)) {
    const isAsPrinted = (one: unknown): boolean => withoutLayout(text) === withoutLayout(spell(one));
    const isSame =
      isAsShown ||
      (types.isNativeError(value) && `${value.name}: ${value.message}` === text) ||
      (typeof value !== "string" && (isAsPrinted(value) || (isExample && isAsPrinted(withPrototypes(value)))));
    const message =
      text === ""
        ? "there is no value after the arrow; litmap test --update writes it"
        : "the value does not print as the expected text";
    return isSame ? undefined : mismatch(message, shown, text);
  }
  if (actual instanceof Printed && isAsShown) return undefined;
  if (isExample && isDeepStrictEqual(withPrototypes(value), withPrototypes(expected.value))) return undefined;
  try {
    assert.deepStrictEqual(value, expected.value);
    return undefined;
  } catch (thrown) {
    return thrown as Error;
  }
}

/** In the style of the old value, where that is safe. */
export function replacementOf(actual: unknown, expected: Expectation): string {
  const value = actual instanceof Printed ? actual.value : actual;
  if (typeof value !== "string") return spell(value);
  if (actual instanceof Printed && !("value" in expected) && /^\p{L}[^\p{Cc}([{\u2028\u2029]*\S$/u.test(value))
    return value;
  return (expected.text.startsWith('"') ? JSON.stringify(value) : spell(value)).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}
