import fs from "node:fs";
import type { JsxOptions } from "oxc-transform";
import { error } from "../../tangle/diagnostic.js";
import { isTypeScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { scanScript } from "../../tangle/script/scan.js";
import type { Source } from "../maps/origins.js";
import { DiagnosticError } from "../platform/errors.js";
import { library } from "../platform/libraries.js";
import { cached } from "../platform/result-cache.js";
import { placeIn } from "../workspace/source.js";
import type { CompilerOptions } from "../workspace/tsconfig.js";

export type ModuleFormat = "module" | "commonjs";

export interface Transpiled {
  readonly code: string;
  /** From the code to the source's text. */
  readonly mappings: string;
  /** The transpiler has checked the language's early errors, such as a name declared twice. */
  readonly isParsed?: boolean;
}

/** Syntax that oxc leaves as it is though Node cannot run it, or lowers in another way than tsc. */
const NEEDS_TSC =
  /(?:^|[(,{};=]|\bexport|\bdefault)\s*@[\p{ID_Start}$_(]|\baccessor\s+[#\w$[]|\b(?:namespace|module)\s+[\w$.]+\s*\{/mu;
const COVERAGE_HINT = /\bistanbul ignore\b/;
const OLD_TARGET = /^es(?:3|5|6|201\d|202[01])$/i;

function withoutComments({ file, text }: Source): string {
  const { comments } = scanScript(text, mayHoldJsx(file));
  return [...comments, undefined]
    .map((comment, index) => text.slice(comments[index - 1]?.end ?? 0, comment?.start))
    .join(" ");
}

function definesClassFields(options: CompilerOptions): boolean {
  return options.useDefineForClassFields ?? !OLD_TARGET.test(options.target ?? "");
}

/** A match inside a string is harmless: it costs only time. */
function needsTsc(source: Source, options: CompilerOptions): boolean {
  if (!definesClassFields(options) && /\bclass\b/.test(source.text)) return true;
  return NEEDS_TSC.test(source.text) && NEEDS_TSC.test(withoutComments(source));
}

/** JSX has to run, so `preserve` counts as the automatic runtime. */
function jsxOptions({ jsx, jsxFactory, jsxFragmentFactory, jsxImportSource }: CompilerOptions): JsxOptions {
  if (jsx === "react") return { runtime: "classic", pure: false, pragma: jsxFactory, pragmaFrag: jsxFragmentFactory };
  return { runtime: "automatic", pure: false, importSource: jsxImportSource, throwIfNamespace: false };
}

function languageOf(file: string): "ts" | "tsx" | "jsx" {
  if (!isTypeScript(file)) return "jsx";
  return mayHoldJsx(file) ? "tsx" : "ts";
}

/**
 * Transpiles with oxc, which starts in a tenth of TypeScript's time. Imports and exports stay as they are.
 * Undefined if the source needs TypeScript itself.
 */
export function transpileFast(source: Source, options: CompilerOptions, isModule: boolean): Transpiled | undefined {
  if (needsTsc(source, options)) return undefined;
  const { code, map, errors, helpersUsed } = library("oxc-transform").transformSync(source.file, source.text, {
    lang: languageOf(source.file),
    sourceType: isModule ? "module" : "unambiguous",
    target: "node20.19",
    sourcemap: true,
    jsx: jsxOptions(options),
    typescript: {
      onlyRemoveTypeImports: options.verbatimModuleSyntax,
      jsxPragma: options.jsxFactory,
      jsxPragmaFrag: options.jsxFragmentFactory,
    },
  });
  const faults = errors.filter(({ severity }) => String(severity) === "Error");
  if (faults.length === 0)
    return errors.length > 0 || Object.keys(helpersUsed).length > 0
      ? undefined
      : { code, mappings: map?.mappings ?? "", isParsed: true };
  const bytes = Buffer.from(source.text);
  const offsetOf = (byte: number): number => bytes.toString("utf8", 0, byte).length;
  throw new DiagnosticError(
    faults.map(({ message, labels, helpMessage }) => {
      const notes = labels
        .toSorted((a, b) => b.start - a.start)
        .map((label) => ({
          message: label.message ?? "see here",
          place: placeIn(source, offsetOf(label.start), offsetOf(label.end)),
        }));
      return error(message, notes[0]?.place ?? placeIn(source, 0, 0), {
        notes: notes.slice(1),
        fix: helpMessage ?? undefined,
      });
    }),
  );
}

function transpileWithTypeScript(source: Source, options: CompilerOptions, format: ModuleFormat): Transpiled {
  const ts = library("typescript");
  const isClassic = options.jsx === "react";
  const hasJsx = mayHoldJsx(source.file);
  // Under NodeNext the name decides the format, and `import()` stays. No name says "JSX in an ES module".
  const [fileName, module] =
    format === "commonjs" || !hasJsx
      ? [hasJsx ? "module.tsx" : `module.${format === "module" ? "m" : "c"}ts`, ts.ModuleKind.NodeNext]
      : ["module.tsx", ts.ModuleKind.ESNext];
  const {
    outputText,
    sourceMapText,
    diagnostics = [],
  } = ts.transpileModule(source.text, {
    fileName,
    reportDiagnostics: true,
    compilerOptions: {
      module,
      target: ts.ScriptTarget.ES2023,
      sourceMap: true,
      removeComments: !COVERAGE_HINT.test(source.text),
      newLine: ts.NewLineKind.LineFeed,
      strictNullChecks: options.strictNullChecks ?? options.strict,
      experimentalDecorators: options.experimentalDecorators,
      emitDecoratorMetadata: options.emitDecoratorMetadata,
      useDefineForClassFields: definesClassFields(options),
      verbatimModuleSyntax: format === "module" && options.verbatimModuleSyntax,
      jsx: isClassic ? ts.JsxEmit.React : ts.JsxEmit.ReactJSX,
      ...(isClassic
        ? { jsxFactory: options.jsxFactory, jsxFragmentFactory: options.jsxFragmentFactory }
        : { jsxImportSource: options.jsxImportSource }),
    },
  });
  const faults = diagnostics.flatMap(({ file, start = 0, length = 0, messageText }) =>
    file ? [error(ts.flattenDiagnosticMessageText(messageText, " "), placeIn(source, start, start + length))] : [],
  );
  if (faults.length > 0) throw new DiagnosticError(faults);
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=\S+$/, ""),
    mappings: JSON.parse(sourceMapText as string).mappings,
  };
}

/** Transpiles with TypeScript, into a module of the given format. Loading TypeScript is slow, so results are kept. */
export function transpileFully(source: Source, options: CompilerOptions, format: ModuleFormat): Transpiled {
  // The time of our own file stands for our version, and changes with every build.
  const versions = [library("typescript/package.json").version, fs.statSync(new URL(import.meta.url)).mtimeMs];
  const inputs = JSON.stringify([versions, options, format, source.file, source.text]);
  return cached(`${format} ${source.file}`, inputs, () => transpileWithTypeScript(source, options, format));
}
