// Tells `litmap test` what the tests compared. Under another runner, it only warns of an assertion that never ran.

import { channel } from "node:diagnostics_channel";
import { TALLY_CHANNEL, type Tally } from "../../platform/expectations.js";

const tallies = channel(TALLY_CHANNEL);
const compared = new Set<string>();

export function tally(event: Tally): void {
  if (event.kind === "compared") {
    if (!compared.has(event.place)) tallies.publish(event);
    compared.add(event.place);
  } else if (tallies.hasSubscribers) tallies.publish(event);
  else
    for (const place of event.places.filter((one) => !compared.has(one)))
      console.warn(`${place}: warning: this assertion did not run before its test ended`);
}

/** Makes a test whose code has assertion comments at these places. */
export function asserting<Context>(
  places: readonly string[],
  test: (t: Context) => unknown,
): (t: Context) => Promise<void> {
  return async (t) => {
    await test(t);
    tally({ kind: "passed", places, calls: 0 });
  };
}
