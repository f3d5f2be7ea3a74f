import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Answer } from "../../../src/commands/debug/editor.js";

const ANSWER_MS = 10_000;

/** The package that Node would load from this file. */
function packageFrom(file: string): string | undefined {
  try {
    return path.dirname(
      createRequire(fs.existsSync(file) ? fs.realpathSync(file) : file).resolve("litmap/package.json"),
    );
  } catch {
    return undefined;
  }
}

/** One installed `litmap` package. The extension holds none of its own, so it never disagrees with the command. */
export class Installation {
  readonly #folder: string;

  private constructor(folder: string) {
    this.#folder = folder;
  }

  /** The project's own, or else the one on the PATH. */
  static find(file: string, workspace: string): Installation | undefined {
    const onPath = (process.env.PATH ?? "")
      .split(path.delimiter)
      .filter(path.isAbsolute)
      .map((folder) => path.join(folder, "litmap"));
    for (const start of [file, path.join(workspace, "package.json"), ...onPath]) {
      const folder = packageFrom(start);
      if (folder) return new Installation(folder);
    }
    return undefined;
  }

  bundle(name: "litmap.cjs" | "register.js" | "editor.cjs" | "tsserver.cjs" | "weave-markdown.cjs"): string {
    return path.join(this.#folder, "dist", name);
  }

  /** What litmap says of a document and some of its lines. Undefined if it cannot read the document. */
  ask(document: string, lines: readonly number[], cwd: string): Answer | undefined {
    try {
      const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
      const args = [this.bundle("editor.cjs"), document, ...lines.map(String)];
      return JSON.parse(execFileSync(process.execPath, args, { cwd, env, encoding: "utf8", timeout: ANSWER_MS }));
    } catch {
      return undefined;
    }
  }
}
