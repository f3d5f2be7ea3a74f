import type { Chunk } from "../../../tangle/chunk.js";
import { error } from "../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../tangle/document.js";
import { expand } from "../../../tangle/expand.js";
import { nearest } from "../../../tangle/spelling.js";
import { DiagnosticError } from "../../platform/errors.js";
import { isChosen, type Project } from "../../project/project.js";

/** The chunks of the chosen documents that are outputs, or that nothing refers to. */
export function rootsOf(project: Project): Chunk[] {
  return project.program.graph.roots().filter((chunk) => isChosen(project, chunk));
}

function findChunk(project: Project, name: string): Chunk {
  const { graph, outputs, readings } = project.program;
  const named = graph.named(name);
  const [chunk, other] = named.length > 1 ? named.filter((candidate) => isChosen(project, candidate)) : named;
  if (chunk && other) {
    const notes = [{ message: "it is also defined here", place: other.header }];
    throw new DiagnosticError([
      error(`more than one document has its own chunk <<${name}>>`, chunk.header, {
        notes,
        fix: "specify which document to print it from",
      }),
    ]);
  }
  const found = chunk ?? outputs.find((output) => output.path === name)?.chunk;
  if (found) return found;
  const near = nearest(name, graph.names(), 2);
  const [meant] = near === undefined ? [] : graph.named(near);
  const details = meant
    ? { suggestion: { name: meant.name, place: meant.header } }
    : { fix: "run litmap roots to list the top-level chunks" };
  const place = placeOfFile(project.named[0] ?? readings[0]?.document.path ?? project.root);
  throw new DiagnosticError([...project.diagnostics, error(`chunk <<${name}>> is not defined`, place, details)]);
}

/** The code of the chunk of this name, or of the output of this path, without markers. */
export function bareChunk(project: Project, name: string): string {
  const chunk = findChunk(project, name);
  const errors = project.errorsOf(chunk);
  if (errors.length > 0) throw new DiagnosticError(errors);
  return expand(chunk).text;
}
