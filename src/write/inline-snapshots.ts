// A test runner would write an inline snapshot straight into the file that the stack names, which is a document. It
// knows nothing of quotes, lists and references, so its snapshots are taken from it and go through the edit engine.

import type { CallExpression as Call } from "oxc-parser";
import type { Chunk } from "../../tangle/chunk.js";
import { type Diagnostic, error } from "../../tangle/diagnostic.js";
import { type Document, placeOfFile, type TextEdit } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import { editsToDocuments } from "../../tangle/mapping/edits.js";
import { toOutput } from "../../tangle/mapping/positions.js";
import { isScript, mayHoldJsx } from "../../tangle/script/kind.js";
import { DiagnosticError } from "../platform/errors.js";
import { library } from "../platform/libraries.js";
import { append, memoized } from "../platform/lists.js";
import type { InlineSnapshot } from "../platform/private-apis/snapshot-state.js";
import { nodesOf } from "../platform/syntax-tree.js";
import { documentIn, type Project } from "../project/project.js";
import { modulesOf } from "../workspace/modules.js";
import type { Workspace } from "../workspace/workspace.js";
import { syncOrThrow } from "./sync.js";
import { changeDocuments, writesOf } from "./transaction.js";

function callsIn(text: string, file: string): Call[] {
  const lang = mayHoldJsx(file) ? "tsx" : "ts";
  const { program } = library("oxc-parser").parseSync(file, text, { lang, sourceType: "module" });
  return nodesOf(program).filter((node) => node.type === "CallExpression");
}

/** As Jest and Vitest write it: several lines are indented one step more than the call's line. */
function literalOf(snapshot: string, indent: string): string {
  const escaped = snapshot.replace(/^\n([\s\S]*)\n$/, "$1").replace(/[\\`]|\$\{/g, "\\$&");
  if (!escaped.includes("\n")) return `\`${escaped}\``;
  const inner = indent + (indent.includes("\t") ? "\t" : "  ");
  return ["`", ...escaped.split("\n").map((line) => line && inner + line), `${indent}\``].join("\n");
}

/** The edit that gives a snapshot to the call of the matcher whose name is at `offset`. */
function editAt(text: string, calls: readonly Call[], offset: number, snapshot: string): TextEdit | undefined {
  const call = calls.find(({ callee }) => {
    const name = callee.type === "MemberExpression" ? callee.property : callee;
    return name.start <= offset && offset <= name.end;
  });
  if (call === undefined) return undefined;
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))?.[0] ?? "";
  const literal = literalOf(snapshot, indent);
  const last = call.arguments.at(-1);
  if (last === undefined) return { start: call.end - 1, end: call.end - 1, text: literal };
  const isOld = last.type === "TemplateLiteral" || (last.type === "Literal" && typeof last.value === "string");
  return isOld
    ? { start: last.start, end: last.end, text: literal }
    : { start: last.end, end: last.end, text: `, ${literal}` };
}

function writeInProject({ projects }: Workspace, project: Project, snapshots: readonly InlineSnapshot[]): void {
  const { program } = project;
  const scripts = [...modulesOf(project).values()].filter(({ file, errors }) => isScript(file) && errors.length === 0);
  const fileOf = new Map(scripts.flatMap(({ file, roots }) => roots.map((root) => [root, file] as const)));
  const expansionOf = memoized((root: Chunk) => expand(root));
  const callsOf = memoized((root: Chunk) => callsIn(expansionOf(root).text, fileOf.get(root) as string));
  const edits = new Map<Chunk, TextEdit[]>();
  const seen = new Map<string, string>();
  const errors: Diagnostic[] = [];

  function add(document: Document, offset: number, snapshot: string): boolean {
    for (const root of fileOf.keys()) {
      const { text, spans } = expansionOf(root);
      const [at] = toOutput(spans, { document, offset });
      const edit = at === undefined ? undefined : editAt(text, callsOf(root), at, snapshot);
      if (edit === undefined) continue;
      append(edits, root, edit);
      return true;
    }
    return false;
  }

  for (const { file, line, column, snapshot } of snapshots) {
    const document = documentIn(project, file) as Document;
    const offset = document.lines.offsetAt({ line, column }) ?? 0;
    const place = { document, start: offset, end: offset };
    const other = seen.get(`${offset} ${file}`);
    seen.set(`${offset} ${file}`, snapshot);
    if (other === undefined && !add(document, offset, snapshot))
      errors.push(error("cannot find the call that this inline snapshot belongs to", place));
    if (other !== undefined && other !== snapshot)
      errors.push(error("this call has several different inline snapshots", place, { fix: "use toMatchSnapshot" }));
  }
  const changes = Array.from(edits, ([root, own]) => ({ root, edits: own.sort((a, b) => a.start - b.start) }));
  const result = editsToDocuments(program, changes);
  for (const { message, place, fix } of result.conflicts ?? []) errors.push(error(message, place, { fix }));
  if (result.conflicts || errors.length > 0) throw new DiagnosticError(errors);
  changeDocuments(projects, { root: project.root, writes: writesOf(result.edits) });
}

/**
 * Writes snapshots into their documents, and syncs. `tested` are the projects as they were when the tests began, so
 * that a document that was edited meanwhile is refused. Throws what stands in the way.
 */
export function writeInlineSnapshots(
  workspace: Workspace,
  tested: readonly Project[],
  snapshots: readonly InlineSnapshot[],
): void {
  const byProject = new Map<Project, InlineSnapshot[]>();
  for (const snapshot of snapshots) {
    const { file } = snapshot;
    const project = tested.find((one) => documentIn(one, file)) ?? workspace.projectOf(file);
    if (project === undefined)
      throw new DiagnosticError([
        error("cannot write an inline snapshot: this file is not part of a litmap project", placeOfFile(file)),
      ]);
    append(byProject, project, snapshot);
  }
  for (const [project, own] of byProject) {
    writeInProject(workspace, project, own);
    syncOrThrow(workspace, workspace.projects.open(project));
  }
}
