/** Memory that is never written costs nothing, while each copy touches all of it again. So grow in large steps. */
const GROWTH = 8;

/** A copy with much more room. */
export function grown(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(numbers.length * (numbers.length < 2 ** 23 ? GROWTH : 2));
  larger.set(numbers);
  return larger;
}
