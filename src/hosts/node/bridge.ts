import { isScript } from "../../../tangle/script/kind.js";
import { compile } from "../../compile/compile.js";
import { library } from "../../platform/libraries.js";
import { isPathSpecifier, REQUIRE_CONDITIONS, resolveImport } from "../../workspace/resolve.js";
import { sourceOf } from "../../workspace/source.js";
import type { Workspace } from "../../workspace/workspace.js";

/** The names that CommonJS code exports, as Node would find them, and the packages whose names it passes on. */
function exportsOf(
  workspace: Workspace,
  file: string,
  code: string,
  seen: Set<string>,
): { names: string[]; packages: string[] } {
  const { exports: names, reexports } = library("cjs-module-lexer").parse(code);
  const packages: string[] = [];
  for (const specifier of reexports) {
    const target = isPathSpecifier(specifier)
      ? resolveImport(workspace, { specifier, importer: file, conditions: REQUIRE_CONDITIONS }).file
      : undefined;
    if (target === undefined) packages.push(specifier);
    if (target === undefined || seen.has(target) || !isScript(target)) continue;
    const inner = compile(workspace, sourceOf(workspace, target), "commonjs");
    const found = exportsOf(workspace, target, inner.code, seen.add(target));
    names.push(...found.names);
    packages.push(...found.packages);
  }
  return { names, packages };
}

/**
 * What Node is given when CommonJS is reached through `import`. It would run the code itself with a `require`
 * that lacks much of the real one, so this hands the code to the real CommonJS loader, and lists its exports
 * in the form that Node's lexer reads.
 */
export function commonJsBridge(workspace: Workspace, file: string, code: string): string {
  const { names, packages } = exportsOf(workspace, file, code, new Set([file]));
  return [
    `module._compile(${JSON.stringify(code)}, __filename, "commonjs");`,
    `0 && (module.exports = { ${packages.map((name) => `...require(${JSON.stringify(name)})`).join(", ")} });`,
    ...names.map((name) => `0 && (exports[${JSON.stringify(name)}] = 0);`),
    "//# sourceURL=litmap:commonjs",
  ].join("\n");
}
