// Finds where `run` cannot do what the built program does, for `check` and `build` to warn of.

import path from "node:path";
import type { Node } from "oxc-parser";
import type { Diagnostic } from "../../tangle/diagnostic.js";
import type { Range } from "../../tangle/document.js";
import { isDeclaration, isTypeScript } from "../../tangle/script/kind.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { importsIn } from "../platform/imports.js";
import { isForeign } from "../platform/installation.js";
import { library } from "../platform/libraries.js";
import { lazy } from "../platform/lists.js";
import { freeNames } from "../platform/script-names.js";
import { nodesOf } from "../platform/syntax-tree.js";
import { isPathSpecifier } from "../workspace/resolve.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { formatAt, isCommonJsByTsconfig } from "./format.js";
import { isAsyncPackage, targetOf } from "./import-graph.js";
import { importedNames } from "./module-syntax.js";
import { constEnumsIn, needsTypes } from "./needs-types.js";
import { kindOf } from "./reexports.js";
import { declaredFormat } from "./script.js";

interface Text {
  readonly fileName: string;
  readonly text: string;
}

/** What is needed of a TypeScript program. */
interface Program {
  ownFiles(): readonly Text[];
  declarationFiles(): readonly Text[];
}

type Warning = Range & Pick<Diagnostic, "severity" | "message" | "fix">;

/** The names of the `const enum`s that are only declared, and so do not exist when the program runs. */
function ambientEnumsOf(program: Program): Set<string> {
  const declared = program.ownFiles().flatMap(({ text }) => text.match(/\bdeclare\s+const\s+enum\s+\S+/g) ?? []);
  return new Set([...program.declarationFiles().map(({ text }) => text), ...declared].flatMap(constEnumsIn));
}

function enumWarnings(workspace: Workspace, file: string, text: string, enums: ReadonlySet<string>): Warning[] {
  if (![...enums].some((name) => text.includes(name))) return [];
  if (needsTypes(workspace, { file, text, origins: undefined, kind: "plain" }, text)) return [];
  const { program } = library("oxc-parser").parseSync(file, text);
  const imports = importedNames(program);
  const outer = new Set(program.body.flatMap(freeNames).map(({ start }) => start));
  const globals = new Set(freeNames(program).map(({ start }) => start));

  /** The enum that `Name` or `namespace.Name` stands for. */
  function enumAt(node: Node): string | undefined {
    const [root, member] = node.type === "MemberExpression" ? [node.object, node.property] : [node, undefined];
    if (root.type !== "Identifier" || !outer.has(root.start)) return undefined;
    const from = imports.get(root.name);
    const name = member?.type === "Identifier" ? member.name : (from?.imported ?? root.name);
    if (!enums.has(name)) return undefined;
    const imported = from?.imported === "*" ? name : from?.imported;
    const isThere =
      from && imported ? kindOf(workspace, file, { ...from, imported }) === "value" : !globals.has(root.start);
    return isThere ? undefined : name;
  }

  const uses = nodesOf(program).flatMap((node) => (node.type === "MemberExpression" ? [node.object] : []));
  return uses.flatMap((node) => {
    const name = enumAt(node);
    if (name === undefined || (node.type === "MemberExpression" && enumAt(node.object))) return [];
    const message = `litmap run cannot inline ${name}, a const enum that is declared outside the documents`;
    const fix = "write its value here, or declare the enum in a document";
    return { severity: "warning", message, fix, start: node.start, end: node.end };
  });
}

/** tsc makes CommonJS of the file, but the loader cannot. */
function formatWarnings(workspace: Workspace, file: string, text: string, said: Set<string | undefined>): Warning[] {
  const { file: tsconfig, options } = tsconfigOf(workspace, file);
  if (options.noEmit || /\.[cm]ts$/i.test(file) || !isCommonJsByTsconfig(workspace, file)) return [];
  const declared = declaredFormat(workspace, file);
  const found = declared === "commonjs" ? [] : importsIn(file, text);
  if (declared === "module") {
    const at = /^(?:im|ex)port\b/m.exec(text)?.index;
    if (at === undefined || !/^commonjs$/i.test(options.module ?? "") || said.has(tsconfig)) return [];
    said.add(tsconfig);
    const message =
      'this file runs as an ES module, because package.json has "type": "module", but is built as CommonJS';
    return [
      { severity: "warning", message, fix: 'set "module" to "nodenext" in tsconfig.json', start: at, end: at + 6 },
    ];
  }
  return found.flatMap(({ specifier, kind, start, end }) => {
    if (kind !== "static" || isPathSpecifier(specifier)) return [];
    const { file: target, refusesRequire } = targetOf(workspace, specifier, file);
    const isBlocked = refusesRequire || (target && isForeign(target) && isAsyncPackage(workspace, target));
    const message = `this file runs as an ES module, but is built as CommonJS, which cannot require "${specifier}"`;
    const fix = 'set "type" to "module" in package.json, or use import()';
    return isBlocked && formatAt(workspace, file) === "module" ? { severity: "warning", message, fix, start, end } : [];
  });
}

export function runWarnings(workspace: Workspace, program: Program): (source: Text) => Warning[] {
  const enums = lazy(() => ambientEnumsOf(program));
  const said = new Set<string | undefined>();
  return ({ fileName, text }) => {
    const file = path.resolve(fileName);
    if (!isTypeScript(file) || isDeclaration(file)) return [];
    return unlessDiagnostics(() => {
      const { isolatedModules, verbatimModuleSyntax } = tsconfigOf(workspace, file).options;
      // Under those, TypeScript itself refuses such an enum.
      const ofEnums = isolatedModules || verbatimModuleSyntax ? [] : enumWarnings(workspace, file, text, enums());
      return [...ofEnums, ...formatWarnings(workspace, file, text, said)];
    }, []);
  };
}
