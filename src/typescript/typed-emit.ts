// The loader's way to the type checker. It is a bundle of its own, which only a file that needs types pays for.

import path from "node:path";
import type ts from "typescript";
import type { MappedCode } from "../maps/edit-code.js";
import { importsIn } from "../platform/imports.js";
import { memoized } from "../platform/lists.js";
import { findUpward, isInPackage, withForwardSlashes } from "../platform/paths.js";
import { withOptions } from "../platform/private-apis/typescript.js";
import type { Selection } from "../project/project.js";
import { definesClassFields, tsconfigOf } from "../workspace/tsconfig.js";
import { Workspace } from "../workspace/workspace.js";
import { TypeService } from "./service.js";
import type { Unit } from "./unit.js";

export interface TypedCode extends MappedCode {
  /** The files on which the code depends. A `package.json` stands for its package. Undefined if one is missing. */
  readonly dependencies: readonly string[] | undefined;
}

/** Imports and exports stay, and the syntax is what Node 20 runs. Whatever changes a program's meaning is kept. */
function emitting(compiler: typeof ts, options: ts.CompilerOptions, definesFields: boolean): ts.CompilerOptions {
  const { ModuleKind, ModuleResolutionKind, ScriptTarget, JsxEmit } = compiler;
  const isLegacy = options.moduleResolution === ModuleResolutionKind.Node10;
  return withOptions(options, {
    module: ModuleKind.Preserve,
    moduleResolution: isLegacy ? ModuleResolutionKind.Node10 : ModuleResolutionKind.Bundler,
    customConditions: [...(options.customConditions ?? []), "node"],
    target: ScriptTarget.ES2022,
    useDefineForClassFields: definesFields,
    jsx: options.jsx === JsxEmit.React ? JsxEmit.React : JsxEmit.ReactJSX,
    ...{ sourceMap: true, inlineSourceMap: false, inlineSources: false, newLine: compiler.NewLineKind.LineFeed },
    ...{ noEmit: false, noEmitOnError: false, emitDeclarationOnly: false, declaration: false, declarationMap: false },
    ...{ composite: false, incremental: false, outFile: undefined, outDir: undefined, emitBOM: false },
    ...{ importHelpers: false, noEmitHelpers: false, rewriteRelativeImportExtensions: false },
  });
}

class Emitter {
  readonly #workspace: Workspace;
  readonly #types: TypeService;
  /** Files that run although no tsconfig includes them, such as a document's tests, and their texts. */
  readonly #extra = new Map<string, string>();

  constructor(selection: Selection) {
    const workspace = new Workspace(selection);
    const tsconfigAt = (file: string): string | undefined => {
      const found = tsconfigOf(workspace, path.resolve(file)).file;
      return found && withForwardSlashes(found);
    };
    this.#workspace = workspace;
    this.#types = new TypeService(workspace, {
      jobOf: ({ file, included, options }) => {
        const roots = [...included, ...[...this.#extra.keys()].filter((one) => tsconfigAt(one) === file)];
        return {
          roots,
          options: emitting(
            this.#types.compiler.ts,
            options,
            definesClassFields(file ? tsconfigOf(workspace, path.resolve(roots[0] ?? file)).options : {}),
          ),
        };
      },
    });
  }

  emit(name: string, text: string): TypedCode | undefined {
    const file = withForwardSlashes(name);
    const unit = this.#unitOf(file, text) ?? this.#add(file, text);
    const source = unit?.fileAt(file);
    const texts = unit && source ? [...(unit.emit([source])[0] ?? [])] : [];
    const [code, map] = [false, true].map((isMap) => texts.find(([one]) => one.endsWith(".map") === isMap)?.[1]);
    if (unit === undefined || code === undefined || map === undefined) return undefined;
    this.#types.compiler.keepCode();
    return {
      code: code.replace(/\/\/# sourceMappingURL=\S+$/, ""),
      mappings: JSON.parse(map).mappings,
      dependencies: this.#dependenciesOf(unit, file),
    };
  }

  #unitOf(file: string, text: string): Unit | undefined {
    this.#types.update(this.#workspace, this.#extra);
    return this.#types.units.find((unit) => unit.job.roots.includes(file) && unit.fileAt(file)?.text === text);
  }

  #add(file: string, text: string): Unit | undefined {
    this.#extra.set(file, text);
    this.#workspace.projects.invalidate();
    return this.#unitOf(file, text);
  }

  #dependenciesOf(unit: Unit, file: string): string[] | undefined {
    const { ts, manifest } = this.#types.compiler;
    const { program } = unit;
    const imported = unit.ownFiles([file]);
    const isMissing = ({ fileName, text }: ts.SourceFile): boolean =>
      importsIn(fileName, text).some(
        ({ specifier }) => /^\.(?:.*\.[cm]?[jt]sx?|.*\/[^.]*)$/.test(specifier) && !unit.targetOf(fileName, specifier),
      );
    if (imported.some(isMissing)) return undefined;
    const others = program.getSourceFiles().filter((one) => !program.isSourceFileDefaultLibrary(one));
    const isGlobal = (one: ts.SourceFile): boolean =>
      !ts.isExternalModule(one) || /\bdeclare\s+(?:global|module)\b/.test(one.text);
    const shared = others.filter((one) => program.isSourceFileFromExternalLibrary(one) || isGlobal(one));
    const files = [...imported, ...shared].map(({ fileName }) => path.resolve(fileName));
    return [
      ...new Set([
        manifest,
        ...files.map((one) => (isInPackage(one) ? manifestAt(path.dirname(one)) : undefined) ?? one),
      ]),
    ];
  }
}

const manifestAt = memoized((folder: string) => findUpward(folder, ["package.json"]));
const emitterOf = memoized((selection: string) => new Emitter(JSON.parse(selection)));

/** What tsc makes of a file that has this text. Undefined if TypeScript makes nothing of it. */
export function emitWithTypes({ root, named }: Selection, file: string, text: string): TypedCode | undefined {
  return emitterOf(JSON.stringify({ root, named })).emit(file, text);
}
