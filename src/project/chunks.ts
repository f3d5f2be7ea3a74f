import { error } from "../../tangle/diagnostic.js";
import { placeOfFile } from "../../tangle/document.js";
import { expand } from "../../tangle/expand.js";
import type { Chunk } from "../../tangle/model.js";
import { nearest } from "../../tangle/spelling.js";
import { FaultError } from "./errors.js";
import { isChosen, type Project } from "./project.js";

/** The chunks of the chosen documents that are outputs, or that nothing refers to. */
export function rootsOf(project: Project): Chunk[] {
  const { chunks, outputs } = project.program;
  const written = new Set(outputs.map((output) => output.chunk));
  return chunks.filter((chunk) => (!chunk.isReferenced || written.has(chunk)) && isChosen(project, chunk));
}

function findChunk(project: Project, name: string): Chunk {
  const { chunks, outputs, readings } = project.program;
  const named = chunks.filter((chunk) => chunk.name === name);
  const [chunk, other] = named.length > 1 ? named.filter((candidate) => isChosen(project, candidate)) : named;
  if (chunk && other) {
    const notes = [{ message: "and here", place: other.parts[0] }];
    throw new FaultError([
      error(`each document has its own <<${name}>>`, chunk.parts[0], { notes, fix: "name one document" }),
    ]);
  }
  const found = chunk ?? outputs.find((output) => output.path === name)?.chunk;
  if (found) return found;
  const near = nearest(
    name,
    chunks.map((candidate) => candidate.name),
    2,
  );
  const meant = chunks.find((candidate) => candidate.name === near);
  const details = meant
    ? { suggestion: { name: meant.name, place: meant.parts[0] } }
    : { fix: "litmap roots lists the roots" };
  const place = placeOfFile(project.named[0] ?? readings[0]?.document.path ?? project.root);
  throw new FaultError([...project.diagnostics, error(`chunk <<${name}>> is not defined`, place, details)]);
}

/** The code of the chunk of this name, or of the output of this path, without markers. */
export function bareChunk(project: Project, name: string): string {
  const chunk = findChunk(project, name);
  const errors = project.errorsOf(chunk);
  if (errors.length > 0) throw new FaultError(errors);
  return expand(chunk).text;
}
