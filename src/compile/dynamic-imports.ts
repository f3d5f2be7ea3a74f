import type { Mapped } from "../maps/compose.js";
import { library } from "../platform/libraries.js";

/** Functions, so that they can stand last. */
const BY_REQUIRE =
  "async function __impt(name) { await 0; const got = require(name); return got?.__esModule ? got : { ...got, default: got }; }";
const BY_EITHER = [
  "async function __impt(name, options) { await 0; let got;",
  "try { require.resolve(name); } catch { return import(name, options); }",
  'try { got = require(name); } catch (thrown) { if (thrown?.code === "ERR_REQUIRE_ASYNC_MODULE") return import(name); throw thrown; }',
  "return got?.__esModule || got?.[Symbol.toStringTag] === 'Module' ? got : { ...got, default: got }; }",
].join(" ");

/**
 * Makes `import()` in CommonJS call `require`. With `canImport`, what only `import()` can load is still left to it.
 * The stand-in has the same length, so that no column moves.
 */
export function withoutDynamicImports(mapped: Mapped, canImport = false): Mapped {
  let { code } = mapped;
  if (!code.includes("import(")) return mapped;
  for (const { start } of library("oxc-parser").parseSync("module.cjs", code).module.dynamicImports)
    code = `${code.slice(0, start)}__impt${code.slice(start + "import".length)}`;
  if (code === mapped.code) return mapped;
  return { code: `${code}\n${canImport ? BY_EITHER : BY_REQUIRE}`, lines: [...mapped.lines, []] };
}
