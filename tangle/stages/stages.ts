// Which stages a set of documents has, and in what order.

import { type Diagnostic, error, warning } from "../diagnostic.js";
import type { Document, Place } from "../document.js";
import { pathKey } from "../outputs.js";
import type { Reading } from "../syntax.js";

/** A range of text after which the program is complete. As a place, it is its marker, or the start of its document. */
export interface Stage extends Place {
  readonly name: string;
  /** From 0. */
  readonly index: number;
  /** A relative path for its files: its name, without a document's extension. */
  readonly folder: string;
}

export interface StageOptions {
  /** The paths of the documents that are stages even without a marker, in order. */
  readonly listed?: readonly string[] | undefined;
  /** The name of a stage that has no name of its own. By default it is the document's path. */
  readonly nameOf?: ((document: Document) => string) | undefined;
  /** The name of the stage at which the program ends, as it does for a reader who has come that far. */
  readonly last?: string | undefined;
}

export interface Staging {
  /** The documents that have no stages, and then the others in the order of their stages. */
  readonly readings: readonly Reading[];
  readonly stages: readonly Stage[];
  readonly diagnostics: readonly Diagnostic[];
}

/** On the command line, this stands for every stage. */
export const ALL_STAGES = "all";

function stagesIn({ document, parts, markers = [] }: Reading, path: string): Omit<Stage, "index">[] {
  const unnamed = { name: path, folder: path.replace(/\.\w+$/, "").replace(/(?<=^|\/)\.\.(?=\/)/g, "up") };
  const [first] = markers;
  const hasLead = first === undefined || (parts.count > 0 && parts.at(0).start < first.start);
  return [
    ...(hasLead ? [{ document, start: 0, end: 0, ...unnamed }] : []),
    ...markers.map(({ start, end, name }) => ({ document, start, end, ...(name ? { name, folder: name } : unnamed) })),
  ];
}

function nameErrors(stages: readonly Stage[]): Diagnostic[] {
  const taken = new Map<string, Stage>();
  return stages.flatMap((stage) => {
    const { name, folder } = stage;
    const fix = "give it another name, as in <!-- litmap: stage NAME -->";
    const keys = [`name ${name}`, `folder ${pathKey(folder)}`];
    const other = keys.map((key) => taken.get(key)).find(Boolean);
    for (const key of keys) taken.set(key, other ?? stage);
    if (other) {
      const message =
        other.name === name
          ? `there are two stages named "${name}"`
          : `the stages "${other.name}" and "${name}" would be written to the same folder`;
      return error(message, stage, { notes: [{ message: "the other one starts here", place: other }], fix });
    }
    if (name === ALL_STAGES)
      return error(`a stage cannot be named "${name}", because --stage ${name} means every stage`, stage, { fix });
    const isPath = /(?:^|\/)\.{0,2}(?:\/|$)|[\\\p{Cc}]/u.test(folder);
    return isPath ? error(`"${name}" cannot name a stage, because it cannot name a folder`, stage, { fix }) : [];
  });
}

function idleReplacements({ parts }: Reading): Diagnostic[] {
  const fix = 'list this document under "stages" in litmap.json, or start a stage with <!-- litmap: stage NAME -->';
  return parts.replacements.map((place) =>
    warning("replace has no effect outside a stage, so this block is added to its chunk", place, { fix }),
  );
}

export function findStages(all: readonly Reading[], { listed = [], nameOf }: StageOptions = {}): Staging {
  const ranks = new Map(listed.map((path, rank) => [path, rank]));
  const rankOf = ({ document, markers = [] }: Reading): number =>
    ranks.get(document.path) ?? (markers.length > 0 ? listed.length : -1);
  const readings = all.toSorted((a, b) => rankOf(a) - rankOf(b));
  const stages = readings
    .filter((reading) => rankOf(reading) >= 0)
    .flatMap((reading) => stagesIn(reading, nameOf?.(reading.document) ?? reading.document.path))
    .map((stage, index) => ({ ...stage, index }));
  const outside = readings.filter((reading) => rankOf(reading) < 0);
  return { readings, stages, diagnostics: [...nameErrors(stages), ...outside.flatMap(idleReplacements)] };
}
