import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const LITMAP = [process.execPath, fileURLToPath(new URL("../dist/litmap.cjs", import.meta.url))];

/** Settings that make Node itself start slowly, whatever it runs. */
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...rest } = process.env;
export const env = rest;

export function inScratchFolder(work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-bench-"));
  try {
    work(folder);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** A way to prepare for a run from a clean folder. */
export function removing(cwd, ...names) {
  return () => {
    for (const name of names) fs.rmSync(path.join(cwd, name), { recursive: true, force: true });
  };
}

function runOnce(cwd, [command, ...args]) {
  const output = fs.openSync(path.join(cwd, "stdout"), "w");
  const start = performance.now();
  const { error, status, stderr } = spawnSync(command, args, {
    cwd,
    env,
    stdio: ["ignore", output, "pipe"],
    encoding: "utf8",
  });
  const time = performance.now() - start;
  fs.closeSync(output);
  if (status !== 0) throw error ?? new Error(`${command} failed: ${stderr}`);
  return { time, stderr };
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

/**
 * Times whole commands against the first, which is the peer. They take turns, so that a busy moment
 * of the machine falls on all alike. Peak memory and CPU time come from one more run, under GNU time.
 */
export function compare({ cwd, rounds, prepare, commands }) {
  const measure = (command, index) => {
    prepare?.(Object.keys(commands)[index]);
    return runOnce(cwd, command);
  };
  const all = Object.values(commands);
  const usages = all.map((command, index) =>
    measure(["/usr/bin/time", "-f", "%M %U %S", ...command], index)
      .stderr.trim()
      .split("\n")
      .at(-1)
      .split(" ")
      .map(Number),
  );
  const times = Array.from({ length: rounds }, () => all.map((command, index) => measure(command, index).time));
  return Object.keys(commands).map((name, index) => ({
    name,
    ms: Math.round(median(times.map((round) => round[index]))),
    ratio: Number(median(times.map((round) => round[index] / round[0])).toFixed(2)),
    MB: Math.round((usages[index][0] * 1024) / 1e6),
    "CPU ms": Math.round((usages[index][1] + usages[index][2]) * 1000),
  }));
}
