// Assertions on how a process ended.
import assert from "node:assert/strict";

export function succeeds(result, stdout) {
  assert.deepEqual(
    { status: result.status, stdout: result.stdout, stderr: result.stderr },
    { status: 0, stdout, stderr: "" },
  );
}

/** The run fails with nothing but a diagnostic, at `place`. */
export function refuses(result, place, message) {
  assert.equal(result.status, 1, result.stderr);
  assert.ok(result.stderr.startsWith(`${place}: error: `), `expected ${place}, got:\n${result.stderr}`);
  assert.match(result.stderr.split("\n")[0], message);
  assert.doesNotMatch(result.stderr, /^\s+at /m);
}
