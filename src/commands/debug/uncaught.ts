// V8 takes nearly every exception for caught, since Node's loader and test runner stand below the program with
// handlers of their own. So we pause at each, and read the code of the frames to see whether the program has one.
import type { Debugger } from "node:inspector";
import type { Node } from "oxc-parser";
import { Lines } from "../../../tangle/lines.js";
import { library } from "../../platform/libraries.js";
import { childrenOf } from "../../platform/syntax-tree.js";
import type { Channel } from "./channel.js";
import type { Script } from "./script.js";
import type { Scripts } from "./scripts.js";
import { type StackFrame, stackOf } from "./stack.js";

/** The exception is caught or not, or leaves the frame: thrown, or as a rejected promise. */
type Fate = "caught" | "uncaught" | "thrown" | "rejected";

const HOST = /^node:internal\/(?:modules\/esm|test_runner)\//;

/** `a.b` for a call of `a.b`, `.b` where more than a name stands before the dot, and `new A` for a construction. */
function calleeOf(node: Node | undefined): string | undefined {
  if (node?.type !== "CallExpression" && node?.type !== "NewExpression") return undefined;
  const nameOf = (part: Node): string => {
    if (part.type !== "MemberExpression") return part.type === "Identifier" ? part.name : "";
    return `${nameOf(part.object)}.${nameOf(part.property)}`;
  };
  return (node.type === "NewExpression" ? "new " : "") + nameOf(node.callee);
}

/** What becomes of a rejected promise that the first of `nodes` gives. One that is kept or passed on may get a handler. */
function fateOfPromise([, ...outer]: readonly Node[]): Fate {
  const passesOn = (node: Node): boolean =>
    /^(?:Array|Parenthesized|Chain|Conditional|Unary)Expression$/.test(node.type) || calleeOf(node) === "Promise.all";
  const type = outer.find((node) => !passesOn(node))?.type;
  if (type === "AwaitExpression") return "thrown";
  if (type === "ReturnStatement" || type === "ArrowFunctionExpression") return "rejected";
  return type === "ExpressionStatement" ? "uncaught" : "caught";
}

/** `nodes` lead from the frame's position out to its function or its script. */
function fateIn(nodes: readonly Node[], frame: StackFrame, arrives: Fate | undefined): Fate {
  const fromCall = nodes.slice(
    Math.max(
      0,
      nodes.findIndex((node) => calleeOf(node) !== undefined),
    ),
  );
  const callee = calleeOf(fromCall[0]) ?? "";
  const awaited = nodes.find((node) => node.type === "AwaitExpression")?.argument;
  if (frame.id === undefined) {
    const source = calleeOf(awaited);
    if (source === undefined || /\.(?:catch|then|allSettled|any)$/.test(source)) return "caught";
  } else if (arrives === "rejected" || callee === "Promise.reject" || (arrives && callee === "new Promise")) {
    const fate = fateOfPromise(fromCall);
    if (fate !== "thrown") return fate;
  } else if (arrives === undefined && /(?:^|\.)_?rej(?:ect)?$/i.test(callee)) {
    return "caught";
  }
  if (nodes.some((node, at) => node.type === "TryStatement" && node.handler && node.block === nodes[at - 1]))
    return "caught";
  const outermost = nodes.at(-1) as Node;
  if (outermost.type === "Program" && frame.script.isModule) return "uncaught";
  return "async" in outermost && outermost.async ? "rejected" : "thrown";
}

/** Judges the exceptions of one thread. */
export class ExceptionJudge {
  readonly #channel: Channel;
  readonly #scripts: Scripts;
  readonly #trees = new Map<Script, { lines: Lines; program: Node }>();

  constructor(channel: Channel, scripts: Scripts) {
    this.#channel = channel;
    this.#scripts = scripts;
  }

  /** Whether the exception will end the program, or fail the test. In doubt, it will not. */
  async isUncaught(paused: Debugger.PausedEventDataType): Promise<boolean> {
    let fate: Fate | undefined;
    let isPastProgram = false;
    for await (const frame of stackOf(paused, this.#channel, this.#scripts)) {
      if (isPastProgram && HOST.test(frame.script.url)) return true;
      isPastProgram ||= frame.script.file !== undefined;
      fate = fateIn(await this.#nodesAt(frame), frame, fate);
      if (fate === "caught" || fate === "uncaught") return fate === "uncaught";
    }
    return (paused.data as { uncaught?: boolean } | undefined)?.uncaught === true;
  }

  async #nodesAt({ script, lineNumber, columnNumber = 0 }: StackFrame): Promise<Node[]> {
    let tree = this.#trees.get(script);
    if (tree === undefined) {
      const { scriptSource } = await this.#channel.call("Debugger.getScriptSource", { scriptId: script.id });
      const sourceType = script.isModule ? "module" : "commonjs";
      const { program } = library("oxc-parser").parseSync("script.js", scriptSource, { sourceType });
      tree = { lines: Lines.ofScript(scriptSource), program };
      this.#trees.set(script, tree);
    }
    const offset = tree.lines.start(lineNumber) + columnNumber;
    const holds = ({ start, end }: Node): boolean => start <= offset && offset < end;
    let nodes: Node[] = [];
    for (let node: Node | undefined = tree.program; node; node = childrenOf(node).find(holds))
      nodes = node.type.includes("Function") ? [node] : [node, ...nodes];
    return nodes;
  }
}
