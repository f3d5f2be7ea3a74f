import { type Diagnostic, warning } from "../../tangle/diagnostic.js";
import type { Part } from "../../tangle/part.js";
import type { Program } from "../../tangle/program.js";
import { showPath } from "../platform/paths.js";

/** Parts are joined in the order of their documents' paths. This warns where the `documents` setting suggests another. */
export function orderWarnings({ graph, stages }: Program, ranks: ReadonlyMap<string, number>): Diagnostic[] {
  const listed = [...ranks.values()];
  if (listed.every((rank, index) => rank >= (listed[index - 1] ?? 0))) return [];
  const staged = new Set(stages.map(({ document }) => document));
  const rankOf = ({ document }: Part): number => (staged.has(document) ? Infinity : (ranks.get(document.path) ?? 0));
  return graph
    .select(() => true)
    .flatMap(({ name, parts }) => {
      const index = parts.findIndex((part, at) => at > 0 && rankOf(part) < rankOf(parts[at - 1] as Part));
      const [earlier, later] = [parts[index - 1], parts[index]];
      if (earlier === undefined || later === undefined) return [];
      const message = `this part of <<${name}>> comes after the one in ${showPath(earlier.document.path)}, although "documents" lists it first`;
      const fix = "parts are joined in the order of their paths: rename the documents, or list them in that order";
      return warning(message, later, { fix });
    });
}
