// Without synchronous hooks, the imports of an ES module that is loaded by `require` do not pass through ours. So the
// main thread runs such a module itself. The hooks' thread settles who runs each one, so that none is evaluated twice.

import { pathToFileURL } from "node:url";
import { isScript } from "../../../tangle/script/kind.js";
import { formatAt } from "../../compile/format.js";
import { reachedFrom } from "../../compile/import-graph.js";
import { syntaxAt } from "../../compile/script.js";
import { isForeign } from "../../platform/installation.js";
import { pathOfUrl } from "../../platform/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import { facadeOf } from "./facade.js";
import type { Hooks } from "./hook-types.js";
import { REFUSES_LINKED_MODULES } from "./node-releases.js";

/** `import.meta.resolve` is the one way to ask the hooks' thread something and wait for the answer. */
const [CLAIM, RESOLVE] = ["litmap-claim:", "litmap-resolve:"];
const [GRANTED, TAKEN] = ["litmap:granted", "litmap:taken"];

/** For the main thread. False if Node has the module already, from an `import`. */
export function claimForRequire(file: string): boolean {
  return import.meta.resolve(CLAIM + file) === GRANTED;
}

/** For the main thread: `import.meta.resolve` as another module would have it. */
export function resolveFrom(specifier: string, importer: string): string {
  return import.meta.resolve(RESOLVE + JSON.stringify([specifier, pathToFileURL(importer).href]));
}

/** The user's ES modules that `start` reaches by way of CommonJS. Files in `seen` are passed over. */
function requiredModules(workspace: Workspace, start: string, seen: Set<string>): string[] {
  const follow = (file: string): string[] => {
    const syntax = isForeign(file) ? undefined : syntaxAt(workspace, file);
    return syntax ? [...syntax.imports, ...syntax.requires] : [];
  };
  const fresh = [...reachedFrom(workspace, start, (file) => (seen.has(file) ? [] : follow(file)))].filter(
    (file) => !seen.has(file) && !isForeign(file),
  );
  for (const file of fresh) seen.add(file);
  return fresh
    .filter((file) => formatAt(workspace, file) === "commonjs")
    .flatMap((file) => [...reachedFrom(workspace, file, follow)])
    .filter((file) => file !== start && !isForeign(file) && formatAt(workspace, file) === "module")
    .filter((file) => !syntaxAt(workspace, file)?.hasTopLevelAwait);
}

/** For the hooks' thread. */
export function sharingWithRequire(workspace: Workspace, { resolve, load }: Hooks): Hooks {
  const owners = new Map<string, "import" | "require">();
  const seen = new Set<string>();
  const claim = (file: string, by: "import" | "require"): boolean =>
    (owners.has(file) ? owners : owners.set(file, by)).get(file) === by;
  return {
    resolve(specifier, context, next) {
      if (specifier.startsWith(CLAIM))
        return { url: claim(specifier.slice(CLAIM.length), "require") ? GRANTED : TAKEN, shortCircuit: true };
      if (!specifier.startsWith(RESOLVE)) return resolve(specifier, context, next);
      const [asked, parentURL] = JSON.parse(specifier.slice(RESOLVE.length)) as [string, string];
      return resolve(asked, { ...context, parentURL }, next);
    },
    load(url, context, next) {
      const file = pathOfUrl(url);
      if (file === undefined || isForeign(file) || !isScript(file)) return load(url, context, next);
      if (REFUSES_LINKED_MODULES) for (const one of requiredModules(workspace, file, seen)) claim(one, "require");
      // With a query, it is another instance of the module.
      const syntax = /[?#]/.test(url) || claim(file, "import") ? undefined : syntaxAt(workspace, file);
      if (syntax === undefined) return load(url, context, next);
      const names = [...syntax.exports, ...syntax.reexports.map(({ name }) => name)];
      return { format: "module", source: facadeOf(file, { names, packages: syntax.stars }), shortCircuit: true };
    },
  };
}
