// Which files only the type checker can compile as tsc does. A match in a comment or a string costs only time.

import { isTypeScript } from "../../tangle/script/kind.js";
import type { Source } from "../maps/origins.js";
import { cached } from "../platform/cache.js";
import { unlessDiagnostics } from "../platform/errors.js";
import { isForeign } from "../platform/installation.js";
import { library } from "../platform/libraries.js";
import { memoized } from "../platform/lists.js";
import { freeNames } from "../platform/script-names.js";
import { nodesOf } from "../platform/syntax-tree.js";
import type { Project } from "../project/project.js";
import { sourceOf } from "../workspace/source.js";
import { tsconfigOf } from "../workspace/tsconfig.js";
import type { Workspace } from "../workspace/workspace.js";
import { reachedFrom, targetOf } from "./import-graph.js";
import { importedNames, type ModuleSyntax } from "./module-syntax.js";
import { syntaxAt } from "./script.js";
import { hasDecorators } from "./transpile.js";

/** The names of the `const enum`s in some code. */
export function constEnumsIn(text: string): string[] {
  return Array.from(text.matchAll(/\bconst\s+enum\s+([$\p{ID_Continue}]+)/gu), ([, name]) => name as string);
}

const constEnumsOf = memoized(({ program }: Project) =>
  program.readings.flatMap(({ document }) => constEnumsIn(document.text)),
);

/** Those that a file declares or passes on from others, under every name that they have on the way. */
const exportedEnums = memoized((workspace: Workspace) =>
  memoized((_revision: object) =>
    memoized((start: string): string[] => {
      const syntaxOf = (file: string): ModuleSyntax | undefined =>
        isForeign(file) ? undefined : syntaxAt(workspace, file);
      const passedBy = (file: string): string[] => {
        const { reexports = [], stars = [] } = syntaxOf(file) ?? {};
        return [...new Set([...reexports.map(({ specifier }) => specifier), ...stars])];
      };
      const files = [...reachedFrom(workspace, start, passedBy)].filter(
        (file) => isTypeScript(file) && !isForeign(file),
      );
      const names = files.flatMap((file) => constEnumsIn(unlessDiagnostics(() => sourceOf(workspace, file).text, "")));
      const reexports = names.length > 0 ? files.toReversed().flatMap((file) => syntaxOf(file)?.reexports ?? []) : [];
      for (const { name, imported } of reexports) if (names.includes(imported)) names.push(name);
      return names;
    }),
  ),
);

/** The `const enum`s of the user's own files that a file may import. */
function importedEnums(workspace: Workspace, file: string): string[] {
  return (syntaxAt(workspace, file)?.imports ?? []).flatMap((specifier) => {
    const { file: target } = targetOf(workspace, specifier, file);
    return target && isTypeScript(target) ? exportedEnums(workspace)(workspace.projects.revision)(target) : [];
  });
}

/** tsc works out such a member's value, and gives it a reverse mapping only if that is a number. */
function hasEnumOfImports({ file, text }: Source): boolean {
  if (!/\benum\b/.test(text)) return false;
  return cached(`enums ${file}`, [text], () => {
    const { program } = library("oxc-parser").parseSync(file, text);
    const imports = importedNames(program);
    const members = nodesOf(program).filter((node) => node.type === "TSEnumMember");
    return members.some(
      ({ initializer }) => initializer && freeNames(initializer).some(({ name }) => imports.has(name)),
    );
  });
}

/** `code` is what the source gives when it is transpiled alone. */
export function needsTypes(workspace: Workspace, source: Source, code: string): boolean {
  const { file, text } = source;
  if (!isTypeScript(file) || isForeign(file)) return false;
  const { options } = tsconfigOf(workspace, file);
  if (options.emitDecoratorMetadata && hasDecorators(source)) return true;
  // Under these, tsc itself looks at one file at a time.
  if (options.isolatedModules || options.verbatimModuleSyntax) return false;
  const project = workspace.projectOf(file);
  const enums = new Set([
    ...constEnumsIn(text),
    ...(project ? constEnumsOf(project) : []),
    ...importedEnums(workspace, file),
  ]);
  return [...enums].some((name) => code.includes(name)) || hasEnumOfImports(source);
}
