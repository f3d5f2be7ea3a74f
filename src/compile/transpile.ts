import type { JsxOptions } from "oxc-transform";
import { error } from "../../tangle/diagnostic.js";
import { isTypeScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { scanScript } from "../../tangle/script/scan.js";
import type { MappedCode } from "../maps/edit-code.js";
import type { Source } from "../maps/origins.js";
import { DiagnosticError } from "../platform/errors.js";
import { library } from "../platform/libraries.js";
import { placeIn } from "../workspace/source.js";
import { type CompilerOptions, definesClassFields } from "../workspace/tsconfig.js";
import { transpileModule, transpiler } from "./transpiler.js";

export interface Transpiled extends MappedCode {
  /** The transpiler has checked the language's early errors, such as a name declared twice. */
  readonly isParsed?: boolean;
}

/** Syntax that oxc leaves as it is though Node cannot run it, or lowers in another way than tsc. */
const NEEDS_TSC = /\baccessor\s+[#\w$[]|\b(?:namespace|module)\s+[\w$.]+\s*\{/;
const DECORATOR = /(?:^|[(,{};=]|\bexport|\bdefault)\s*@[\p{ID_Start}$_(]/mu;
const COVERAGE_HINT = /\bistanbul ignore\b/;

function withoutComments({ file, text }: Source): string {
  const { comments } = scanScript(text, mayHoldJsx(file));
  return [...comments, undefined]
    .map((comment, index) => text.slice(comments[index - 1]?.end ?? 0, comment?.start))
    .join(" ");
}

/** A match inside a string is harmless: it costs only time. */
export function hasDecorators(source: Source): boolean {
  return DECORATOR.test(source.text) && DECORATOR.test(withoutComments(source));
}

function needsTsc(source: Source, options: CompilerOptions): boolean {
  if (options.jsxFragmentFactory === "null" && mayHoldJsx(source.file)) return true;
  if (!definesClassFields(options) && /\bclass\b/.test(source.text)) return true;
  return hasDecorators(source) || (NEEDS_TSC.test(source.text) && NEEDS_TSC.test(withoutComments(source)));
}

function hasClassicJsx({ jsx, jsxFactory }: CompilerOptions): boolean {
  return jsx === "react" || (jsx === undefined && jsxFactory !== undefined);
}

/** JSX has to run, so `preserve` counts as the automatic runtime. */
function jsxOptions(options: CompilerOptions): JsxOptions {
  const { jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  if (hasClassicJsx(options))
    return { runtime: "classic", pure: false, pragma: jsxFactory, pragmaFrag: jsxFragmentFactory };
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
  const fatal = errors.filter(({ severity }) => String(severity) === "Error");
  if (fatal.length === 0)
    return errors.length > 0 || Object.keys(helpersUsed).length > 0
      ? undefined
      : { code, mappings: map?.mappings ?? "", isParsed: true };
  const bytes = Buffer.from(source.text);
  const offsetOf = (byte: number): number => bytes.toString("utf8", 0, byte).length;
  throw new DiagnosticError(
    fatal.map(({ message, labels, helpMessage }) => {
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

function transpileWithTypeScript(source: Source, options: CompilerOptions): Transpiled {
  const ts = transpiler();
  const isClassic = hasClassicJsx(options);
  const {
    outputText,
    sourceMapText,
    diagnostics = [],
  } = transpileModule(source.text, {
    fileName: mayHoldJsx(source.file) ? "module.tsx" : "module.ts",
    reportDiagnostics: true,
    compilerOptions: {
      module: ts.ModuleKind.Preserve,
      moduleDetection: ts.ModuleDetectionKind.Force,
      target: ts.ScriptTarget.ES2023,
      sourceMap: true,
      removeComments: !COVERAGE_HINT.test(source.text),
      newLine: ts.NewLineKind.LineFeed,
      strictNullChecks: options.strictNullChecks ?? options.strict,
      experimentalDecorators: options.experimentalDecorators,
      emitDecoratorMetadata: options.emitDecoratorMetadata,
      useDefineForClassFields: definesClassFields(options),
      verbatimModuleSyntax: options.verbatimModuleSyntax,
      jsx: isClassic ? ts.JsxEmit.React : ts.JsxEmit.ReactJSX,
      ...(isClassic
        ? { jsxFactory: options.jsxFactory, jsxFragmentFactory: options.jsxFragmentFactory }
        : { jsxImportSource: options.jsxImportSource }),
    },
  });
  const fatal = diagnostics.flatMap(({ file, start = 0, length = 0, messageText }) =>
    file ? [error(ts.flattenDiagnosticMessageText(messageText, " "), placeIn(source, start, start + length))] : [],
  );
  if (fatal.length > 0) throw new DiagnosticError(fatal);
  return {
    code: outputText.replace(/\/\/# sourceMappingURL=\S+$/, ""),
    mappings: JSON.parse(sourceMapText as string).mappings,
  };
}

/** Makes JavaScript of one file alone. Imports and exports stay, `import x = require()` and `export =` become CommonJS. */
export function transpile(source: Source, options: CompilerOptions, isModule: boolean): Transpiled {
  return transpileFast(source, options, isModule) ?? transpileWithTypeScript(source, options);
}
