import assert from "node:assert/strict";
import { parse } from "yaml";
import { fence } from "./support.js";

/** Spells parts, given as pairs of a name and code. `test: x` and `test setup` are tests in either format. */
export function withTests(format, parts) {
  const infoOf = (name) => {
    if (name === "test setup") return "test-setup";
    return name.startsWith("test: ")
      ? `test="${name.slice(6)}"`
      : `${/^\S+\.\w+$/.test(name) ? "file" : "name"}="${name}"`;
  };
  const spelt = (name, code) => (format === "nw" ? `<<${name}>>=\n${code}\n@\n` : fence(`ts ${infoOf(name)}`, code));
  return Object.entries(parts)
    .map(([name, code]) => `Some prose.\n\n${spelt(name, code)}\n`)
    .join("");
}

/** Runs `litmap test`, and reads its TAP with a real YAML parser. `frames` are the places of a failure's stack. */
export function tested(project, ...args) {
  const { status, stdout, stderr } = project.litmap(["test", "--reporter", "tap", ...args]);
  const points = stdout.matchAll(/^(not )?ok \d+ - (.*)\n(?: {2}---\n([\s\S]*?)^ {2}\.\.\.\n)?/gm);
  const tests = Array.from(points, ([, failed, name, yaml]) => {
    const details = yaml ? parse(yaml) : {};
    const frames = Array.from(
      details.message?.matchAll(/^ {2}at (?:.* \()?(.*?:\d+:\d+)\)?$/gm) ?? [],
      (match) => match[1],
    );
    return { name, ok: !failed, ...details, frames };
  });
  return { status, stdout, stderr, tests, failures: tests.filter((test) => !test.ok) };
}

/** The run passes, with these tests and nothing on standard error. */
export function passes(result, ...names) {
  const { status, stderr, tests } = result;
  assert.deepEqual(
    { status, stderr, names: tests.map((test) => test.name) },
    { status: 0, stderr: "", names },
    result.stdout,
  );
}
