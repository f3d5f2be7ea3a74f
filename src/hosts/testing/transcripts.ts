// Runs console tests, and compares what their commands print with the transcript.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { hunksBetween } from "../../../tangle/diff/sequences.js";
import {
  CONSOLE_SETTINGS_VARIABLE,
  type ConsoleProject,
  type ConsoleSettings,
  consoleCopyAt,
  type Site,
} from "../../platform/expectations.js";
import { lazy } from "../../platform/lists.js";
import { type Expectation, mismatch, observe, placed, throwAll } from "./failures.js";
import { tidy } from "./printing.js";
import { makeScratchCopy } from "./scratch-copy.js";
import { hasShell, type Outcome, runInShell } from "./shell.js";

interface Command {
  readonly code: string;
  /** The lines below it, with its exit status. */
  readonly expected: readonly string[];
  readonly site: Site;
  /** For the command, and then for each expected line. */
  readonly at: readonly Expectation["at"][];
}

export interface ConsoleSession {
  /** For the runner. Each command has a timeout of its own. */
  readonly options: { readonly skip: string | undefined; readonly timeout: number };
  /** Makes the test for a block. It first runs the earlier blocks that a name filter has left out. */
  add(commands: readonly Command[]): () => Promise<void>;
}

const ANY_LINES = "...";
const STATUS = /^\[(\d{1,3})\]$/;
/** Stands for the root of the copy, which differs from run to run. */
const SHOWN_ROOT = "/project";
const NO_TIMEOUT = 2 ** 31 - 1;
const LAST_LINES = 20;

function matches(pattern: readonly string[], lines: readonly string[]): boolean {
  let [at, line, wildcard, resumed] = [0, 0, -1, 0];
  while (line < lines.length) {
    if (pattern[at] === ANY_LINES) [wildcard, resumed] = [at++, line];
    else if (pattern[at] === lines[line]) [at, line] = [at + 1, line + 1];
    else if (wildcard === -1) return false;
    else [at, line] = [wildcard + 1, ++resumed];
  }
  return pattern.slice(at).every((rest) => rest === ANY_LINES);
}

/** The printed lines, with the author's `...` wherever it still stands for some of them. */
function abridged(pattern: readonly string[], lines: readonly string[]): string[] {
  const result = [...lines];
  for (const { oldStart, oldEnd, newStart, newEnd } of hunksBetween(pattern, lines).reverse()) {
    const old = pattern.slice(oldStart, oldEnd);
    if (!old.includes(ANY_LINES)) continue;
    const from = Math.min(newEnd, newStart + old.indexOf(ANY_LINES));
    const to = Math.max(from, newEnd - (old.length - 1 - old.lastIndexOf(ANY_LINES)));
    result.splice(from, to - from, ANY_LINES);
  }
  return result;
}

/** The lines that a transcript needs for an outcome. One that would be read as a command becomes `...`. */
function linesFor(lines: readonly string[], status: number): string[] {
  const safe = lines.map((line, index) =>
    line.startsWith("$ ") || (index === 0 && /^>(?: |$)/.test(line)) ? ANY_LINES : line,
  );
  return status !== 0 || STATUS.test(lines.at(-1) ?? "") ? [...safe, `[${status}]`] : safe;
}

function failureOf({ expected, site, at }: Command, outcome: Outcome | undefined, root: string): Error | undefined {
  if (outcome === undefined) return placed(new Error("the shell ended before this command"), failureOf, at[0]);
  const text = tidy(outcome.printed.replaceAll(root, SHOWN_ROOT));
  const lines = text === "" ? [] : text.split("\n");
  if (outcome.stopped) {
    const last = lines.slice(-LAST_LINES).map((line) => `\n  ${line.slice(0, 200)}`);
    return placed(
      new Error(`${outcome.stopped}${last.length > 0 ? "; it printed:\n" : ""}${last.join("")}`),
      failureOf,
      at[0],
    );
  }
  const written = STATUS.exec(expected.at(-1) ?? "")?.[1];
  const above = written === undefined ? expected : expected.slice(0, -1);
  const pattern = above.slice(0, above.findLastIndex(Boolean) + 1);
  const isSame = matches(pattern, lines);
  const isRight = isSame && Number(written ?? 0) === outcome.status;
  const actual = linesFor(isSame ? pattern : abridged(pattern, lines), outcome.status);
  if (observe(site, isRight ? undefined : actual.map((line) => `${line}\n`).join(""), false) || isRight)
    return undefined;
  const message = isSame ? `the command exited with status ${outcome.status}` : "the command printed something else";
  const differing = expected.findIndex((line, index) => line !== actual[index]);
  return placed(mismatch(message, actual.join("\n"), expected.join("\n")), failureOf, at[differing + 1]);
}

function skipReason({ root }: ConsoleProject): string | undefined {
  if (consoleCopyAt(root)) return "a console test is running this";
  return hasShell() ? undefined : "there is no POSIX shell, sh, to run its commands";
}

/** The console tests of one document at one stage, which share a copy of the project. */
export function consoleSession(project: ConsoleProject): ConsoleSession {
  const given = JSON.parse(process.env[CONSOLE_SETTINGS_VARIABLE] ?? "{}") as Partial<ConsoleSettings>;
  const { timeout = 10_000, folder = os.tmpdir() } = given;
  const blocks: (() => Promise<Error[]>)[] = [];
  const scratch = lazy(() => {
    process.once("exit", remove);
    return fs.realpathSync(fs.mkdtempSync(path.join(folder, "litmap-console-")));
  });
  const copy = lazy(() => makeScratchCopy(project, fs.mkdtempSync(path.join(scratch(), "run-"))));

  function remove(): void {
    process.off("exit", remove);
    fs.rmSync(scratch(), { recursive: true, force: true, maxRetries: 3 });
  }

  async function run(commands: readonly Command[], index: number): Promise<Error[]> {
    await blocks[index - 1]?.();
    const { root, env } = copy();
    const script = path.join(scratch(), "commands.sh");
    const outcomes = await runInShell(
      commands.map(({ code }) => code),
      { cwd: root, env, script, timeout },
    );
    if (index === blocks.length - 1) remove();
    const judged = commands.slice(0, outcomes.length + Number(!outcomes.at(-1)?.stopped));
    return judged.flatMap((command, at) => failureOf(command, outcomes[at], root) ?? []);
  }

  return {
    options: { skip: skipReason(project), timeout: NO_TIMEOUT },
    add(commands) {
      const index = blocks.length;
      const failures = lazy(() => run(commands, index));
      blocks.push(failures);
      return async () => throwAll(await failures());
    },
  };
}
