// ES modules that stand for something that was loaded another way, so that it is evaluated only once.

import type { ExportedNames } from "./bridge.js";

/** Names the symbol under which a CommonJS module that holds an ES module has that module's exports. */
export const NAMESPACE = "litmap.namespace";

const quote = JSON.stringify;

/** Exports what `require` gives for a file, and follows later assignments to it. */
export function facadeOf(file: string, { names, packages }: ExportedNames): string {
  const exported = [...new Set(names)].filter((name) => name !== "__esModule");
  return [
    'import { createRequire } from "node:module";',
    `const require = createRequire(${quote(file)}), required = require(${quote(file)});`,
    `const all = require.cache[${quote(file)}]?.[Symbol.for(${quote(NAMESPACE)})] ?? required;`,
    "function follow(name, get, set) {",
    "  const { writable, configurable } = Object.getOwnPropertyDescriptor(all, name) ?? {};",
    "  if (writable && configurable) Object.defineProperty(all, name, { get, set });",
    "}",
    ...exported.flatMap((name, index) => [
      `let e${index} = all[${quote(name)}]; export { e${index} as ${quote(name)} };`,
      `follow(${quote(name)}, () => e${index}, (value) => { e${index} = value; });`,
    ]),
    ...packages.map((specifier) => `export * from ${quote(specifier)};`),
    "//# sourceURL=litmap:module",
  ].join("\n");
}

/** What an import of JSON without an attribute gets: the data as the default, and each of its keys by name. */
export function jsonFacade(url: string, text: string): string {
  const data: unknown = JSON.parse(text);
  const keys = typeof data === "object" && data !== null && !Array.isArray(data) ? Object.keys(data) : [];
  return [
    `import data from ${quote(url)} with { type: "json" };`,
    "export default data;",
    ...keys
      .filter((key) => key !== "default" && !/\p{Surrogate}/u.test(key))
      .map((key, index) => `const e${index} = data[${quote(key)}]; export { e${index} as ${quote(key)} };`),
  ].join("\n");
}
