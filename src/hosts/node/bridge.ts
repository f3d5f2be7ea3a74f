import { isScript } from "../../../tangle/script/kind.js";
import { compile, sourceToCompile } from "../../compile/compile.js";
import { lexCommonJs } from "../../compile/module-syntax.js";
import { scriptOf } from "../../compile/script.js";
import { isPathSpecifier, REQUIRE_CONDITIONS, resolveImport } from "../../workspace/resolve.js";
import type { Workspace } from "../../workspace/workspace.js";

export interface ExportedNames {
  readonly names: readonly string[];
  /** The modules whose names it passes on, and which Node can read itself. */
  readonly packages: readonly string[];
}

/** The names that CommonJS code exports, as Node would find them. */
export function exportsOf(workspace: Workspace, file: string, code: string, seen = new Set([file])): ExportedNames {
  const { exports, reexports } = lexCommonJs(code);
  const names = [...exports];
  const packages: string[] = [];
  for (const specifier of reexports) {
    const target = isPathSpecifier(specifier)
      ? resolveImport(workspace, { specifier, importer: file, conditions: REQUIRE_CONDITIONS }).file
      : undefined;
    const source = target !== undefined && isScript(target) ? sourceToCompile(workspace, target) : undefined;
    if (source === undefined) packages.push(specifier);
    if (source === undefined || seen.has(source.file) || scriptOf(workspace, source).syntax.mustBeModule) continue;
    const inner = compile(workspace, source, { format: "commonjs" });
    const found = exportsOf(workspace, source.file, inner.code, seen.add(source.file));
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
  const { names, packages } = exportsOf(workspace, file, code);
  return [
    `module._compile(${JSON.stringify(code)}, __filename, "commonjs");`,
    `0 && (module.exports = { ${packages.map((name) => `...require(${JSON.stringify(name)})`).join(", ")} });`,
    ...names.map((name) => `0 && (exports[${JSON.stringify(name)}] = 0);`),
    "//# sourceURL=litmap:commonjs",
  ].join("\n");
}
