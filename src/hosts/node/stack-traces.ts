import { findSourceMap, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";
import { isSourceMapSupport } from "../../platform/private-apis/source-map-support.js";

type Prepare = (error: Error, sites: NodeJS.CallSite[]) => unknown;

/** A call site that answers with its place in the document. */
function mapped(site: NodeJS.CallSite): NodeJS.CallSite {
  const name = site.getFileName();
  const entry = name
    ? findSourceMap(name)?.findEntry((site.getLineNumber() ?? 1) - 1, (site.getColumnNumber() ?? 1) - 1)
    : undefined;
  const { originalSource, originalLine = 0, originalColumn = 0 }: Partial<SourceMapping> = entry ?? {};
  if (!originalSource?.startsWith("file:")) return site;
  const file = fileURLToPath(originalSource);
  const answers: Record<string | symbol, unknown> = {
    getFileName: file,
    getScriptNameOrSourceURL: file,
    getLineNumber: originalLine + 1,
    getColumnNumber: originalColumn + 1,
  };
  return new Proxy(site, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (Object.hasOwn(answers, key)) return () => answers[key];
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}

/**
 * `source-map-support` takes over from Node's own mapping, and looks for maps on disk, where ours are not. So
 * it gets call sites that are mapped already. Other hooks get them as they are: they ask where a module is.
 */
export function guardStackTraces(): void {
  const guards = new WeakSet<Prepare>();
  let current: Prepare | undefined;

  function set(prepare: Prepare | undefined): void {
    current = prepare;
    if (typeof prepare !== "function" || guards.has(prepare) || !isSourceMapSupport(prepare)) return;
    current = (error, sites) => prepare(error, sites.map(mapped));
    guards.add(current);
  }

  set(Error.prepareStackTrace);
  Object.defineProperty(Error, "prepareStackTrace", { get: () => current, set, configurable: true });
}
