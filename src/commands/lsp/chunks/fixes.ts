import type { Diagnostic } from "../../../../tangle/diagnostic.js";
import { formatOf, type Place } from "../../../../tangle/document.js";
import { endOf, type Part } from "../../../../tangle/part.js";
import type { Project } from "../../../project/project.js";
import { partAt, prefixOf } from "../cursor.js";
import type { Edit } from "../texts.js";

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

function insertion({ document }: Part, at: number, text: string): Edit {
  return { document, start: at, end: at, text };
}

/** Right after the part's code, and after its index lines. What ended that code then ends the new chunk. */
function nowebChunk(after: Part, name: string): Edit {
  const { text, lines } = after.document;
  const end = lines.end(lines.lineAt(endOf(after)));
  const index = /^(?:\n@ %def .*)*/.exec(text.slice(end, end + 10_000))?.[0] ?? "";
  return insertion(after, end + index.length, index ? `\n<<${name}>>=\n\n@` : `\n@\n<<${name}>>=\n`);
}

/** After the part's closing fence, in the same list item or quote. Undefined if it has none. */
function markdownChunk({ settings }: Project, after: Part, name: string): Edit | undefined {
  const { text, lines } = after.document;
  const closer = lines.lineAt(endOf(after)) + 1;
  if (!/^[\s>]*(?:`{3,}|~{3,})\s*$/.test(text.slice(lines.start(closer), lines.end(closer)))) return undefined;
  const language = after.language ?? "ts";
  const info =
    settings.dialect === "entangled"
      ? `{.${language} #${name}}`
      : `${language} name="${name.replace(/["\\]/g, "\\$&")}"`;
  const fence = name.includes("`") ? "~~~" : "```";
  const prefix = prefixOf(after);
  return insertion(
    after,
    lines.end(closer),
    ["", fence + info, "", fence].map((line) => `\n${line ? prefix + line : prefix.trimEnd()}`).join(""),
  );
}

function fixesOf(project: Project, { place, suggestion }: Diagnostic): Fix[] {
  const { document, start, end } = place;
  const name = document.text.slice(start + 2, end - 2);
  const user = partAt(project, document, start);
  const created =
    user && (formatOf(document.path) === "noweb" ? nowebChunk(user, name) : markdownChunk(project, user, name));
  return [
    ...(suggestion
      ? [
          {
            title: `Change to <<${suggestion.name}>>`,
            edits: [{ document, start: start + 2, end: end - 2, text: suggestion.name }],
          },
        ]
      : []),
    ...(created ? [{ title: `Create the chunk <<${name}>>`, edits: [created] }] : []),
  ];
}

/** The fixes for the references to undefined chunks that a range touches. */
export function chunkFixes(project: Project, { document, start, end }: Place): Fix[] {
  return project.diagnostics
    .filter(
      ({ place, message }) =>
        place.document === document &&
        place.start <= end &&
        start <= place.end &&
        /^chunk <<.*>> is not defined/.test(message),
    )
    .flatMap((diagnostic) => fixesOf(project, diagnostic));
}
