/** Settings for a property test. `SEED` and `SCALE` in the environment try other cases, and more of them. */
export function runs(count) {
  return { seed: Number(process.env.SEED ?? 1), numRuns: count * Number(process.env.SCALE ?? 1) };
}
