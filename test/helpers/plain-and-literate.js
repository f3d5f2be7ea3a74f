// One program as plain files, compiled by tsc, and as a document.
import ts from "typescript";
import { folder, spell } from "./support.js";

/** `sources` become the document's outputs. `others` are plain files in both projects. */
export function plainAndLiterate(sources, compilerOptions, others = {}) {
  const tsconfig = JSON.stringify({ compilerOptions: { target: "es2022", types: [], ...compilerOptions } });
  const shared = { "package.json": "{}", ...others, "tsconfig.json": tsconfig };
  const plain = folder({ ...shared, ...sources });
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(tsconfig).compilerOptions, plain.dir);
  const roots = Object.keys({ ...others, ...sources }).filter((name) => name in sources || /^[^/]*\.ts$/.test(name));
  const placed = { lib: ["lib.es5.d.ts"], rootDir: plain.dir, outDir: plain.at("out"), ignoreDeprecations: "6.0" };
  ts.createProgram(roots.map(plain.at), { ...options, ...placed }).emit();
  return { plain, literate: folder({ ...shared, "doc.md": spell("md", sources) }) };
}
