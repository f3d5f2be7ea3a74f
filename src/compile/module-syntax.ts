// What the syntax of some JavaScript says about its format, its imports and its exports.

import type { ModuleExportName, Node, Program } from "oxc-parser";
import { type Import, importsOf } from "../platform/imports.js";
import { library } from "../platform/libraries.js";
import { declaredBy, freeNames, unexported } from "../platform/script-names.js";
import { hasAwait, nodesOf } from "../platform/syntax-tree.js";

export type ModuleFormat = "module" | "commonjs";

/** An export that passes on another module's. */
export interface Reexport {
  readonly name: string;
  readonly specifier: string;
  /** Its name there. */
  readonly imported: string;
}

export interface ModuleSyntax {
  readonly hasImportOrExport: boolean;
  readonly hasTopLevelAwait: boolean;
  /** It has top-level `await` or `import.meta`, or declares a name that CommonJS provides. */
  readonly mustBeModule: boolean;
  /** It uses `require`, `__dirname` or the like, and not only to ask whether they exist. */
  readonly usesCommonJs: boolean;
  /** The specifiers of its `import` and `export` statements. */
  readonly imports: readonly string[];
  /** The specifiers that it passes to `require` as plain strings. */
  readonly requires: readonly string[];
  /** The names of the exports that it declares itself. */
  readonly exports: readonly string[];
  readonly reexports: readonly Reexport[];
  /** The specifiers of `export * from`. */
  readonly stars: readonly string[];
}

const COMMONJS_NAMES = new Set(["require", "module", "exports", "__dirname", "__filename"]);

let last: { code: string; program: Program } | undefined;

/** One file's steps follow each other, so the last tree is kept. The tree of code with errors may be empty. */
export function treeOf(code: string): Program {
  if (last?.code !== code)
    last = { code, program: library("oxc-parser").parseSync("module.mjs", code, { preserveParens: false }).program };
  return last.program;
}

export function nameOf(name: ModuleExportName): string {
  return name.type === "Literal" ? name.value : name.name;
}

/** For each name that an import statement binds, where it comes from. `*` stands for the whole module. */
export function importedNames({ body }: Program): Map<string, Omit<Reexport, "name">> {
  const names = new Map<string, Omit<Reexport, "name">>();
  for (const statement of body) {
    if (statement.type !== "ImportDeclaration") continue;
    for (const one of statement.specifiers) {
      const whole = one.type === "ImportDefaultSpecifier" ? "default" : "*";
      const imported = one.type === "ImportSpecifier" ? nameOf(one.imported) : whole;
      names.set(one.local.name, { specifier: statement.source.value, imported });
    }
  }
  return names;
}

function exportsOf(program: Program): Pick<ModuleSyntax, "exports" | "reexports" | "stars"> {
  const imports = importedNames(program);
  const found = { exports: [] as string[], reexports: [] as Reexport[], stars: [] as string[] };
  function add(name: string, from: Omit<Reexport, "name"> | undefined): void {
    if (from && from.imported !== "*") found.reexports.push({ name, ...from });
    else found.exports.push(name);
  }
  for (const node of program.body) {
    if (node.type === "ExportAllDeclaration" && node.exported) found.exports.push(nameOf(node.exported));
    else if (node.type === "ExportAllDeclaration") found.stars.push(node.source.value);
    else if (node.type === "ExportDefaultDeclaration")
      add("default", node.declaration.type === "Identifier" ? imports.get(node.declaration.name) : undefined);
    else if (node.type === "ExportNamedDeclaration") {
      if (node.declaration) found.exports.push(...declaredBy(node));
      for (const { local, exported } of node.specifiers) {
        const from = node.source && { specifier: node.source.value, imported: nameOf(local) };
        add(nameOf(exported), from ?? imports.get(nameOf(local)));
      }
    }
  }
  return found;
}

function usesCommonJs(program: Program, code: string): boolean {
  const mayUse = [...COMMONJS_NAMES].some((name) => code.includes(name));
  const uses = new Set(
    mayUse ? freeNames(program).flatMap(({ name, start }) => (COMMONJS_NAMES.has(name) ? start : [])) : [],
  );
  for (const node of uses.size > 0 ? nodesOf(program) : [])
    if (node.type === "UnaryExpression" && node.operator === "typeof" && node.argument.type === "Identifier")
      uses.delete(node.argument.start);
  return uses.size > 0;
}

function declaresCommonJsName(statement: Node): boolean {
  const node = unexported(statement);
  const isLexical = node.type === "ClassDeclaration" || (node.type === "VariableDeclaration" && node.kind !== "var");
  return isLexical && declaredBy(node).some((name) => COMMONJS_NAMES.has(name));
}

export function syntaxOf(code: string): ModuleSyntax {
  const program = treeOf(code);
  const imports = importsOf(program, code);
  const specifiersOf = (kind: Import["kind"]): string[] =>
    imports.flatMap((one) => (one.kind === kind ? one.specifier : []));
  const hasTopLevelAwait = code.includes("await") && hasAwait(program);
  const hasImportMeta =
    /\bmeta\b/.test(code) &&
    nodesOf(program).some((node) => node.type === "MetaProperty" && node.meta.name === "import");
  return {
    hasImportOrExport: program.body.some(({ type }) => /^(?:Import|Export)/.test(type)),
    hasTopLevelAwait,
    mustBeModule: hasTopLevelAwait || hasImportMeta || program.body.some(declaresCommonJsName),
    usesCommonJs: usesCommonJs(program, code),
    imports: specifiersOf("static"),
    requires: specifiersOf("require"),
    ...exportsOf(program),
  };
}

/** The names that Node finds in CommonJS without running it, and the modules whose names the code passes on. */
export function lexCommonJs(code: string): { exports: string[]; reexports: string[] } {
  try {
    return library("cjs-module-lexer").parse(code);
  } catch {
    return { exports: [], reexports: [] };
  }
}
