// Turns imports and exports into what tsc makes of them for CommonJS. tsc itself would take ten times as long to start.
// test/external/differential.test.js holds the two together.

import type {
  ExportAllDeclaration,
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  ImportDeclaration,
  Node,
  Program,
  StringLiteral,
  VariableDeclaration,
} from "oxc-parser";
import type { TextEdit } from "../../tangle/document.js";
import { editCode, type MappedCode } from "../maps/edit-code.js";
import { append } from "../platform/lists.js";
import { declaredBy, freeNames, unexported } from "../platform/script-names.js";
import { namesIn, nodesOf } from "../platform/syntax-tree.js";
import { importedNames, nameOf, treeOf } from "./module-syntax.js";

/**
 * What imports mean. `interop` and `plain` are tsc's CommonJS with and without `esModuleInterop`. `module` keeps the
 * meaning of an ES module: the code exports a function that takes an import function, the exports and `import.meta`.
 */
export type Semantics = "interop" | "plain" | "module";

/** Node finds the names that `__exportStar` passes on only if it is called that. */
const HELPERS = {
  __importDefault: "(m) => (m?.__esModule ? m : { default: m })",
  __importOwnDefault: '(m) => (m?.__esModule || "default" in Object(m) ? m : { default: m })',
  __importStar:
    '(m) => { if (m?.__esModule) return m; const all = {}; for (const key of Object.getOwnPropertyNames(m ?? {})) if (key !== "default") Object.defineProperty(all, key, { enumerable: true, get: () => m[key] }); all.default = m; return all; }',
  __exportStar:
    '(m, to) => { for (const key in m) if (key !== "default" && !Object.hasOwn(to, key)) Object.defineProperty(to, key, { enumerable: true, get: () => m[key] }); }',
};

function member(object: string, name: string): string {
  return /^[$\p{ID_Start}_][$\p{ID_Continue}]*$/u.test(name)
    ? `${object}.${name}`
    : `${object}[${JSON.stringify(name)}]`;
}

class Conversion {
  readonly #code: string;
  readonly #program: Program;
  readonly #semantics: Semantics;
  readonly #exports: string;
  readonly #edits: TextEdit[] = [];
  readonly #helpers = new Set<keyof typeof HELPERS>();
  readonly #taken = new Set<string>();
  /** The exports that exist, as `undefined`, before the code runs. */
  readonly #early: { name: string; at: number }[] = [];
  /** Statements that run before the code: exports of functions, and then an ES module's imports. */
  readonly #hoisted = { functions: [] as string[], imports: [] as string[] };
  /** What stands for each import and each exported variable, wherever it is used. */
  readonly #replaced = new Map<string, string>();
  /** For each other top-level name, the exports that must follow its value. */
  readonly #aliases = new Map<string, string[]>();
  /** The code in which names stay as they are, because they are declared or exported there. */
  readonly #declarations: Node[] = [];

  constructor(code: string, semantics: Semantics) {
    this.#code = code;
    this.#program = treeOf(code);
    this.#semantics = semantics;
    // Inner code may have an `exports` of its own.
    this.#exports = semantics === "module" || /\bexports\b/.test(code) ? this.#fresh("exports") : "exports";
  }

  run(): { edits: TextEdit[]; header: string[] } {
    const { body } = this.#program;
    for (const node of body) if (node.type === "ImportDeclaration") this.#import(node);
    for (const node of body) {
      if (node.type === "ExportAllDeclaration") this.#exportAll(node);
      if (node.type === "ExportDefaultDeclaration") this.#exportDefault(node);
      if (node.type === "ExportNamedDeclaration" && node.declaration) this.#exportDeclaration(node, node.declaration);
    }
    for (const node of body) if (node.type === "ExportNamedDeclaration" && !node.declaration) this.#exportList(node);
    this.#replaceUses();
    return { edits: this.#edits, header: this.#header() };
  }

  #header(): string[] {
    const isModule = this.#semantics === "module";
    const own = isModule ? this.#exports : "exports";
    const early = this.#early
      .sort((a, b) => a.at - b.at)
      .map(({ name }) => `${member(own, name)} = `)
      .reverse();
    const hidden = "(require, module, exports, __filename, __dirname) =>";
    return [
      ...(isModule ? [`module.exports = (${hidden} function (__import, ${own}, __meta) {`] : []),
      '"use strict";',
      ...Array.from(this.#helpers, (name) => `var ${name} = ${HELPERS[name]};`),
      ...(own === this.#exports ? [] : [`var ${this.#exports} = exports;`]),
      `Object.defineProperty(${own}, "__esModule", { value: true });`,
      ...(early.length > 0 ? [`${early.join("")}void 0;`] : []),
      ...this.#hoisted.functions,
      ...this.#hoisted.imports,
    ];
  }

  #fresh(stem: string): string {
    let count = 1;
    while (this.#taken.has(`${stem}_${count}`) || this.#code.includes(`${stem}_${count}`)) count++;
    this.#taken.add(`${stem}_${count}`);
    return `${stem}_${count}`;
  }

  #nameFor({ value }: StringLiteral): string {
    return this.#fresh((value.split("/").at(-1) ?? "").replace(/\W/g, "_").replace(/^(?=\d)/, "_"));
  }

  #edit(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  /** At the top level. Node finds a CommonJS module's names by the word `exports`. */
  #exported(name: string): string {
    return member(this.#semantics === "module" ? this.#exports : "exports", name);
  }

  #getter(name: string, value: string): string {
    const own = this.#semantics === "module" ? this.#exports : "exports";
    return `Object.defineProperty(${own}, ${JSON.stringify(name)}, { enumerable: true, get: function () { return ${value}; } });`;
  }

  /** The expression that loads a module, for the given names of it. */
  #load({ value }: StringLiteral, names: readonly string[]): string {
    if (this.#semantics === "module") return `__import(${JSON.stringify(value)})`;
    const call = `require(${JSON.stringify(value)})`;
    const isPlain = this.#semantics === "plain";
    if (!names.includes("default") && (isPlain || !names.includes("*"))) return call;
    const isDefaultAlone = names.every((name) => name === "default");
    const helper = isDefaultAlone ? (isPlain ? "__importOwnDefault" : "__importDefault") : "__importStar";
    this.#helpers.add(helper);
    return `${helper}(${call})`;
  }

  /** Replaces a statement that loads a module. */
  #loading(node: Node, text: string): void {
    this.#declarations.push(node);
    if (this.#semantics === "module") this.#hoisted.imports.push(text);
    this.#edit(node.start, node.end, this.#semantics === "module" ? ";" : text);
  }

  #import(node: ImportDeclaration): void {
    const names = [...importedNames({ ...this.#program, body: [node] })];
    const load = this.#load(
      node.source,
      names.map(([, { imported }]) => imported),
    );
    const whole = names.find(([, { imported }]) => imported === "*")?.[0] ?? this.#nameFor(node.source);
    for (const [local, { imported }] of names) if (imported !== "*") this.#replaced.set(local, member(whole, imported));
    this.#loading(node, names.length > 0 ? `const ${whole} = ${load};` : `${load};`);
  }

  #exportAll(node: ExportAllDeclaration): void {
    const name = node.exported ? nameOf(node.exported) : undefined;
    if (name === undefined) this.#helpers.add("__exportStar");
    else this.#early.push({ name, at: node.start });
    const own = this.#semantics === "module" ? this.#exports : "exports";
    const load = this.#load(node.source, name === undefined ? [] : ["*"]);
    this.#loading(node, name === undefined ? `__exportStar(${load}, ${own});` : `${this.#exported(name)} = ${load};`);
  }

  #exportDefault(node: ExportDefaultDeclaration): void {
    const { declaration } = node;
    const keywords = /^export\s+default/.exec(this.#code.slice(node.start, declaration.start))?.[0] ?? "";
    if (declaration.type !== "FunctionDeclaration" && declaration.type !== "ClassDeclaration") {
      this.#edit(node.start, node.start + keywords.length, `${this.#exported("default")} =`);
      return;
    }
    const name = declaration.id?.name ?? this.#fresh("default");
    const start = /^(?:class|(?:async\s+)?function\s*\*?)/.exec(this.#code.slice(declaration.start, declaration.end));
    const afterKeyword = declaration.start + (start?.[0].length ?? 0);
    this.#edit(node.start, declaration.start, "");
    if (!declaration.id) this.#edit(afterKeyword, afterKeyword, ` ${name}`);
    this.#exportLocal(name, "default", declaration);
  }

  #exportDeclaration(node: ExportNamedDeclaration, declaration: Node): void {
    this.#edit(node.start, declaration.start, "");
    if (declaration.type !== "FunctionDeclaration")
      this.#early.push(...declaredBy(declaration).map((name) => ({ name, at: node.start })));
    if (declaration.type === "VariableDeclaration") this.#exportVariables(declaration);
    else for (const name of declaredBy(declaration)) this.#exportLocal(name, name, declaration);
  }

  /** The export is the variable from then on, as in tsc's output, so a test can replace it. */
  #exportVariables({ declarations, kind, end }: VariableDeclaration): void {
    for (const [index, { id, end: after }] of declarations.entries()) {
      const names = namesIn(id);
      const copies = names.map((name) => ` ${this.#exported(name)} = ${name};`).join("");
      for (const name of names) this.#replaced.set(name, member(this.#exports, name));
      this.#declarations.push(id);
      const next = declarations[index + 1];
      if (next) this.#edit(after, next.start, `;${copies} ${kind} `);
      else this.#edit(end, end, copies);
    }
  }

  #exportLocal(local: string, name: string, declaration: Node): void {
    const copy = `${this.#exported(name)} = ${local};`;
    append(this.#aliases, local, name);
    if (declaration.type === "FunctionDeclaration") this.#hoisted.functions.push(copy);
    else this.#edit(declaration.end, declaration.end, ` ${copy}`);
  }

  #exportList(node: ExportNamedDeclaration): void {
    const { source, specifiers } = node;
    const whole = source && this.#nameFor(source);
    const getters: string[] = [];
    for (const specifier of specifiers) {
      const [local, name] = [nameOf(specifier.local), nameOf(specifier.exported)];
      const statement = this.#program.body.find((one) => !source && declaredBy(one).includes(local));
      const declaration = statement ? unexported(statement) : node;
      const isDefault = whole && local === "default" && this.#semantics !== "module";
      if (isDefault) this.#helpers.add("__importDefault");
      const value = whole ? member(isDefault ? `__importDefault(${whole})` : whole, local) : this.#replaced.get(local);
      if (declaration.type !== "FunctionDeclaration") this.#early.push({ name, at: node.start });
      if (value === undefined) this.#exportLocal(local, name, declaration);
      else if (whole) getters.push(this.#getter(name, value));
      else this.#edit(declaration.end, declaration.end, ` ${this.#getter(name, value)}`);
    }
    if (source) this.#loading(node, [`var ${whole} = ${this.#load(source, [])};`, ...getters].join(" "));
    else {
      this.#declarations.push(node);
      this.#edit(node.start, node.end, ";");
    }
  }

  #replaceUses(): void {
    const nodes = nodesOf(this.#program);
    const callees = new Set<number>();
    for (const node of nodes) {
      const callee =
        node.type === "CallExpression" ? node.callee : node.type === "TaggedTemplateExpression" && node.tag;
      if (callee && callee.type === "Identifier") callees.add(callee.start);
      if (node.type === "MetaProperty" && node.meta.name === "import" && this.#semantics === "module")
        this.#edit(node.start, node.end, "__meta");
    }
    for (const { name, start, end, isShorthand, isAssigned } of this.#program.body.flatMap(freeNames)) {
      const value = this.#replaced.get(name);
      if (isAssigned && this.#aliases.has(name)) this.#copyAfterAssignment(name, start, nodes);
      if (value === undefined || this.#declarations.some((node) => node.start <= start && end <= node.end)) continue;
      // A call must not get the module as `this`.
      this.#edit(start, end, callees.has(start) ? `(0, ${value})` : isShorthand ? `${name}: ${value}` : value);
    }
  }

  #copyAfterAssignment(local: string, offset: number, nodes: readonly Node[]): void {
    const copy = `${this.#aliases
      .get(local)
      ?.map((name) => `${member(this.#exports, name)} = `)
      .join("")}${local}`;
    const assignment = nodes.findLast((node) => {
      const isLoop = node.type === "ForInStatement" || node.type === "ForOfStatement";
      const target =
        isLoop || node.type === "AssignmentExpression" ? node.left : node.type === "UpdateExpression" && node;
      return target && target.start <= offset && offset < target.end;
    });
    if (assignment === undefined) return;
    const { start, end } = "body" in assignment ? (assignment.body as Node) : assignment;
    this.#edit(start, start, "body" in assignment ? `{ ${copy}; ` : "[");
    this.#edit(end, end, "body" in assignment ? " }" : `, ${copy}][0]`);
  }
}

/** Every statement of the code must end in a semicolon, as a transpiler's do. */
export function toCommonJs(before: MappedCode, semantics: Semantics): MappedCode {
  const { edits, header } = new Conversion(before.code, semantics).run();
  const { code, mappings } = editCode(before, edits, header);
  return { code: semantics === "module" ? `${code}\n})();` : code, mappings };
}
