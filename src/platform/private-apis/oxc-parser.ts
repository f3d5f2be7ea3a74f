// oxc-parser is an ES module that imports others. When such a module is required, older releases of Node resolve its
// imports without hooks, and so cannot find them in the zip files of Yarn PnP. These two of its files import no others.
// Guarded by test/external/installs.test.js
import type { ParseResult, parseSync } from "oxc-parser";

export interface OxcParser {
  readonly parseSync: typeof parseSync;
}

export function loadOxcParser(require: NodeJS.Require): OxcParser {
  const native: OxcParser = require("oxc-parser/src-js/bindings.js");
  const { wrap }: { wrap(result: ParseResult): ParseResult } = require("oxc-parser/src-js/wrap.js");
  return { parseSync: (file, text, options) => wrap(native.parseSync(file, text, options)) };
}
