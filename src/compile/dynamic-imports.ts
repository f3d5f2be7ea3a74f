import type { Mapped } from "../maps/compose.js";
import { library } from "../platform/libraries.js";

const WITH_DEFAULT = 'got?.__esModule || got?.[Symbol.toStringTag] === "Module" ? got : { ...got, default: got }';
const REQUIRE_OR_IMPORT =
  'try { require.resolve(name); } catch { return import(name, options); } try { got = require(name); } catch (thrown) { if (thrown?.code === "ERR_REQUIRE_ASYNC_MODULE") return import(name); throw thrown; }';

const BODIES = {
  jest: `got = require(name); return ${WITH_DEFAULT};`,
  interop: `${REQUIRE_OR_IMPORT} return ${WITH_DEFAULT};`,
  plain: `${REQUIRE_OR_IMPORT} return got;`,
};

/**
 * Makes `import()` in CommonJS call `require`. What only `import()` can load is still left to it, except in Jest, which
 * has none without a flag. The stand-in has the same length, so that no column moves.
 */
export function withoutDynamicImports(mapped: Mapped, kind: keyof typeof BODIES = "jest"): Mapped {
  let { code } = mapped;
  if (!code.includes("import(")) return mapped;
  for (const { start } of library("oxc-parser").parseSync("module.cjs", code).module.dynamicImports)
    code = `${code.slice(0, start)}__impt${code.slice(start + "import".length)}`;
  if (code === mapped.code) return mapped;
  const standIn = `async function __impt(name, options) { await 0; let got; ${BODIES[kind]} }`;
  return { code: `${code}\n${standIn}`, lines: [...mapped.lines, []] };
}
