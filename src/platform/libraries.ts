import { createRequire } from "node:module";
import { UsageError } from "./errors.js";
import { loadOxcParser, type OxcParser } from "./private-apis/oxc-parser.js";

interface Libraries {
  "@jridgewell/sourcemap-codec": typeof import("@jridgewell/sourcemap-codec");
  "@jridgewell/trace-mapping": typeof import("@jridgewell/trace-mapping");
  "cjs-module-lexer": typeof import("cjs-module-lexer");
  diff: typeof import("diff");
  picomatch: typeof import("picomatch");
  "get-tsconfig": typeof import("get-tsconfig");
  ignore: typeof import("ignore");
  "jsonc-parser": typeof import("jsonc-parser");
  katex: typeof import("katex").default;
  "magic-string": typeof import("magic-string").default;
  "node:inspector": typeof import("node:inspector");
  "oxc-parser": OxcParser;
  "oxc-transform": typeof import("oxc-transform");
  "resolve-pkg-maps": typeof import("resolve-pkg-maps");
  "smol-toml": typeof import("smol-toml");
  tinyglobby: typeof import("tinyglobby");
  "typescript/package.json": { readonly version: string };
}

const require = createRequire(import.meta.url);

function allowsAddons(): boolean {
  return [...process.execArgv, process.env.NODE_OPTIONS ?? ""].some((flags) => flags.includes("--allow-addons"));
}

/** Loads a library when it is first needed. Most runs need none of these, and module hooks cannot await. */
export function library<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  if (name.startsWith("oxc-") && "permission" in process && !allowsAddons())
    throw new UsageError("litmap compiles TypeScript with a native addon, so --permission also needs --allow-addons");
  return name === "oxc-parser" ? (loadOxcParser(require) as Libraries[Name]) : require(name);
}
