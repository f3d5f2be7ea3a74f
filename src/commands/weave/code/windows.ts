// The syntax trees of a large program take more memory than all else in a weave. So it is read a window at a time, and
// outside the window TypeScript is shown spaces in place of each function body that nothing else depends on.
import ts from "typescript";
import { isTypeScript } from "../../../../tangle/script/kind.js";
import type { TypeService } from "../../../typescript/service.js";
import type { Unit } from "../../../typescript/unit.js";
import type { VirtualModule } from "../../../workspace/modules.js";

export type Range = readonly [start: number, end: number];

/** A range of each of some modules. */
export type Window = ReadonlyMap<string, Range>;

const WORD = /[\p{ID_Continue}$]+/gu;

/** Its type is written out. That of a method of an object literal also depends on whether its body has `this`. */
function hasClosedBody(node: ts.SignatureDeclaration): node is ts.FunctionLikeDeclaration & { body: ts.Block } {
  const { body, type } = node as ts.FunctionLikeDeclaration;
  const isClosed = ts.isFunctionDeclaration(node) || ts.isArrowFunction(node) || ts.isClassLike(node.parent);
  return isClosed && type !== undefined && body !== undefined && ts.isBlock(body);
}

/** The insides of the bodies that have no say in any type outside them. */
function bodiesOf(file: string, text: string): Range[] {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const bodies: Range[] = [];
  // An import adds a file to the program, and an assignment changes how a `let` is narrowed in other functions.
  const reaching = new Set(["import"]);
  const wordsIn = (start: number, end: number): string[] => text.slice(start, end).match(WORD) ?? [];
  const unvisited: ts.Node[] = [source];
  for (let node = unvisited.pop(); node; node = unvisited.pop()) {
    if (ts.isVariableDeclaration(node) && (node.parent.flags & ts.NodeFlags.BlockScoped) !== ts.NodeFlags.Const)
      for (const word of wordsIn(node.name.getStart(source), node.name.end)) reaching.add(word);
    if (!ts.isFunctionLike(node)) node.forEachChild((child) => void unvisited.push(child));
    else if (hasClosedBody(node) && text[node.body.end - 1] === "}")
      bodies.push([node.body.statements.pos, node.body.end - 1]);
  }
  const isApart = ([start, end]: Range): boolean =>
    start < end && !wordsIn(start, end).some((word) => reaching.has(word));
  return ts.isExternalModule(source) ? bodies.filter(isApart).reverse() : [];
}

function blanked(text: string, bodies: readonly Range[], [from, to]: Range): string {
  const pieces: string[] = [];
  let done = 0;
  for (const [start, end] of bodies) {
    if (start < to && end > from) continue;
    pieces.push(text.slice(done, start), " ".repeat(end - start));
    done = end;
  }
  return [...pieces, text.slice(done)].join("");
}

/** Cuts modules of the given lengths into windows of `size` characters, in order. */
export function windowsOf(lengths: ReadonlyMap<string, number>, size: number): Window[] {
  const windows: Map<string, Range>[] = [];
  let room = 0;
  for (const [file, length] of lengths) {
    for (let start = 0, end = 0; start < length; start = end) {
      if (room === 0) windows.push(new Map());
      room ||= size;
      end = Math.min(length, start + room);
      room -= end - start;
      windows.at(-1)?.set(file, [start, end]);
    }
  }
  return windows;
}

/** Hides the bodies of these modules from TypeScript, and gives the function that makes a unit's program for a window. */
export function hideBodies(
  types: TypeService,
  modules: ReadonlyMap<string, VirtualModule>,
): (unit: Unit, window: Window) => ts.Program {
  const bodies = new Map<string, Range[]>();
  for (const [file, { expansion }] of modules) {
    const found = isTypeScript(file) ? bodiesOf(file, expansion.text) : [];
    if (found.length > 0) bodies.set(file, found);
  }
  let shown: Window = new Map();
  let emptied: string | undefined;
  const { files } = types;
  const [readFile, versionOf] = [files.readFile, files.versionOf.bind(files)];
  Object.assign(files, {
    readFile(file: string): string | undefined {
      const [text, hidden] = [file === emptied ? "" : readFile(file), bodies.get(file)];
      return text && hidden ? blanked(text, hidden, shown.get(file) ?? [0, 0]) : text;
    },
    versionOf: (file: string): string =>
      bodies.has(file) ? `${file === emptied} ${shown.get(file)}` : versionOf(file),
  });
  const rebuild = (unit: Unit): ts.Program => {
    types.version = String(Number(types.version) + 1);
    return unit.program;
  };
  return (unit, window) => {
    // A program holds a module's old tree while it parses the new one, so one that fills the window is emptied first.
    const [only, other] = window.keys();
    emptied = other === undefined && bodies.has(only as string) ? only : undefined;
    if (emptied) rebuild(unit);
    [shown, emptied] = [window, undefined];
    return rebuild(unit);
  };
}
