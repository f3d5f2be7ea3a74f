import { isScript } from "../../../tangle/script/kind.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { compile } from "../../compile/compile.js";
import { withoutDynamicImports } from "../../compile/dynamic-imports.js";
import type { Mapped } from "../../maps/compose.js";
import { DiagnosticError } from "../../platform/errors.js";
import { importsIn } from "../../platform/imports.js";
import { isFile, showPath } from "../../platform/paths.js";
import { formatDiagnostics } from "../../platform/terminal.js";
import { REQUIRE_CONDITIONS, resolveImport } from "../../workspace/resolve.js";
import { sourceOf } from "../../workspace/source.js";
import type { Workspace } from "../../workspace/workspace.js";
import { needsSync } from "../../write/host-sync.js";
import { withMocksFirst } from "./commonjs.js";

/**
 * Jest loads only what is on disk, so the outputs that a file needs travel inside it. They are run once in each
 * test file's sandbox, whichever file brought them. The factories take the names that a CommonJS module has.
 */
const RUNTIME = `const __litmap = { loaded: (globalThis[Symbol.for("litmap.jest")] ??= new Map()), factories: {}, paths: {}, require };
__litmap.requireFrom = (from) => Object.assign((name) => __litmap.load(__litmap.paths[from][name] ?? name), __litmap.require);
__litmap.load = (file) => {
  if (!Object.hasOwn(__litmap.factories, file)) return __litmap.require(file);
  if (!__litmap.loaded.has(file)) {
    const inner = { exports: {}, filename: file };
    __litmap.loaded.set(file, inner);
    __litmap.factories[file].call(inner.exports, inner, inner.exports, __litmap.requireFrom(file), file, __litmap.require("node:path").dirname(file));
  }
  return __litmap.loaded.get(file).exports;
};`;

const MOCK = /^[ \t]*(?:\w+\.)?jest\.(?:mock|doMock)\(\s*(["'])(.*?)\1/gm;

export const PRESET = '"preset": "litmap", which needs the generated files on disk';

function ours(code: string): Mapped {
  return { code, lines: code.split("\n").map(() => []) };
}

function resolve(workspace: Workspace, specifier: string, importer: string): string | undefined {
  const { file, byPackage } = resolveImport(workspace, { specifier, importer, conditions: REQUIRE_CONDITIONS });
  const packaged = file ? undefined : byPackage?.();
  return packaged && workspace.moduleAt(packaged) ? packaged : file;
}

class Bundle {
  readonly pieces: Mapped[] = [ours(RUNTIME)];
  readonly #added = new Set<string>();
  readonly #workspace: Workspace;

  readonly #leavesFiles: boolean;

  constructor(workspace: Workspace, leavesFiles: boolean) {
    this.#workspace = workspace;
    this.#leavesFiles = leavesFiles;
  }

  #carries(file: string | undefined): file is string {
    return file !== undefined && this.#workspace.moduleAt(file) !== undefined && !(this.#leavesFiles && isFile(file));
  }

  /** Adds a module as a function under `key`, and then the outputs that it needs. */
  add(file: string, key = file): void {
    if (this.#added.has(key)) return;
    this.#added.add(key);
    const source = sourceOf(this.#workspace, file);
    const mapped = isScript(file)
      ? compile(this.#workspace, source, { format: "commonjs" })
      : ours(`module.exports = JSON.parse(${JSON.stringify(source.text)});`);
    const paths = importsIn("module.cjs", mapped.code).map(
      ({ specifier }) => [specifier, resolve(this.#workspace, specifier, file)] as const,
    );
    this.pieces.push(
      ours(`__litmap.paths[${JSON.stringify(key)}] = ${JSON.stringify(Object.fromEntries(paths))};`),
      ours(`__litmap.factories[${JSON.stringify(key)}] = function (module, exports, require, __filename, __dirname) {`),
      ours("return (function () {"),
      withoutDynamicImports(withMocksFirst({ ...mapped, code: mapped.code.replace(/^#!/, "//") })),
      ours("}).call(this); };"),
    );
    for (const [, target] of paths) if (this.#carries(target)) this.add(target);
    for (const [, , name = ""] of mapped.code.matchAll(MOCK)) {
      const target = resolve(this.#workspace, name, file);
      if (this.#carries(target)) throw needsSync(`Jest can mock ${showPath(target)} only with ${PRESET}`);
    }
  }

  /** A document is its tests when Jest runs it as a test file, and its entry when something requires it. */
  addDocument(document: string): void {
    const tests = this.#workspace.testsOf(document, "globals");
    for (const file of tests) this.add(file);
    const asTests = tests.map((file) => `__litmap.load(${JSON.stringify(file)});`).join(" ");
    let asImport: string;
    try {
      const entry = this.#workspace.entryOf(document);
      if (this.#carries(entry)) this.add(entry);
      asImport = `module.exports = __litmap.load(${JSON.stringify(entry)});`;
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      asImport = `throw new Error(${JSON.stringify(formatDiagnostics(thrown.diagnostics))});`;
    }
    this.pieces.push(
      ours(`if (globalThis.expect?.getState().testPath === __filename) { ${asTests} } else { ${asImport} }`),
    );
  }

  addScript(file: string): void {
    if (this.#workspace.moduleAt(file)) {
      this.add(file);
      this.pieces.push(ours(`module.exports = __litmap.load(${JSON.stringify(file)});`));
    } else {
      // A plain file stays Jest's own module, which it can reset and mock.
      this.add(file, "");
      this.pieces.push(
        ours('__litmap.factories[""].call(exports, module, exports, __litmap.requireFrom(""), __filename, __dirname);'),
      );
    }
  }
}

/** A document or a script as CommonJS that needs nothing but files on disk. With `leavesFiles`, outputs on disk are such. */
export function bundleForJest(workspace: Workspace, file: string, leavesFiles = false): Mapped {
  const bundle = new Bundle(workspace, leavesFiles);
  if (isDocument(file)) bundle.addDocument(file);
  else bundle.addScript(file);
  return {
    code: bundle.pieces.map((piece) => piece.code).join("\n"),
    lines: bundle.pieces.flatMap((piece) => piece.lines),
  };
}
