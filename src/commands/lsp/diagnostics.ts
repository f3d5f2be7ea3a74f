import { type Connection, DiagnosticSeverity, type Diagnostic as Shown } from "vscode-languageserver";
import { type Diagnostic, firstOfEach, sortDiagnostics } from "../../../tangle/diagnostic.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { append } from "../../platform/lists.js";
import { documentIn, isInStage, stagesIn } from "../../project/project.js";
import { modulesOf } from "../../workspace/modules.js";
import { proseWarnings } from "../../workspace/prose/prose.js";
import { hiddenFileWarnings } from "../../write/hidden-files.js";
import type { Client } from "./client.js";
import type { LiveProject, LiveProjects } from "./live.js";
import { rangeOf, type Texts } from "./texts.js";

/** A pause in typing, after which the documents are checked. */
const PAUSE_MS = 200;

function shown(
  texts: Texts,
  { severity, code, message, reasons = [], place, notes = [], suggestion, fix }: Diagnostic,
): Shown {
  const hint = suggestion ? `did you mean <<${suggestion.name}>>?` : fix;
  return {
    range: rangeOf(place),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    code,
    source: "litmap",
    message: [message, ...reasons, ...(hint ? [hint] : [])].join("\n"),
    relatedInformation: notes.map((note) => ({ message: note.message, location: texts.locationOf(note.place) })),
  };
}

/** Each part is checked in its own stage. Undefined once `isStale`. */
async function diagnosticsOf(
  live: LiveProject,
  files: string[],
  isStale: () => boolean,
): Promise<Diagnostic[] | undefined> {
  const types = await live.types();
  const script = types && (await import("./script/features.js"));
  const { project } = live;
  const lists = [project.diagnostics, proseWarnings(live.declarations, project, new Set(files))];
  const documents = files.flatMap((file) => documentIn(project, file) ?? []);
  const stages = new Set(documents.length > 0 ? documents.flatMap((one) => stagesIn(project, one)) : [project]);
  if (!types || !script) return lists.flat();
  for (const stage of stages) {
    live.show(stage.stage);
    const found = await script.check(types, stage, files, isStale);
    if (found === undefined || isStale()) return undefined;
    lists.push(found.filter(({ place }) => !isDocument(place.document.path) || isInStage(stage, place)));
  }
  return sortDiagnostics(firstOfEach(lists));
}

/** Keeps the editor's diagnostics up to date: those of the open documents that have chunks, and of their configuration. */
export class Publisher {
  readonly #connection: Connection;
  readonly #texts: Texts;
  readonly #projects: LiveProjects;
  readonly #client: Client;
  #published = new Set<string>();
  #timer: NodeJS.Timeout | undefined;
  #round = 0;

  constructor(connection: Connection, texts: Texts, projects: LiveProjects, client: Client) {
    this.#client = client;
    this.#connection = connection;
    this.#texts = texts;
    this.#projects = projects;
  }

  schedule(): void {
    const round = ++this.#round;
    const publish = (): Promise<void> =>
      this.#publish(() => round !== this.#round).catch((thrown: Error) =>
        this.#connection.console.error(String(thrown.stack)),
      );
    clearTimeout(this.#timer);
    this.#timer = setTimeout(publish, PAUSE_MS);
  }

  async #publish(isStale: () => boolean): Promise<void> {
    const texts = this.#texts;
    const byProject = new Map<LiveProject, string[]>();
    for (const file of texts.openDocuments) {
      const live = texts.hasCode(file) ? this.#projects.of(file) : undefined;
      if (live) append(byProject, live, file);
    }
    const byUri = new Map<string, Shown[]>();
    for (const [live, files] of byProject) {
      const found = await diagnosticsOf(live, files, isStale);
      if (found === undefined || isStale()) return;
      const { project } = live;
      for (const file of files) byUri.set(texts.uriOf(file), []);
      const outputs = [...modulesOf(project).values()].filter(({ chunk }) =>
        files.includes(chunk.header.document.path),
      );
      for (const diagnostic of [...found, ...hiddenFileWarnings(outputs)]) {
        const { path } = diagnostic.place.document;
        if (files.includes(path) || (!isDocument(path) && /\.(?:json|toml)$/.test(path)))
          append(byUri, texts.uriOf(path), this.#client.diagnostic(shown(texts, diagnostic)));
      }
    }
    for (const uri of new Set([...this.#published, ...byUri.keys()]))
      await this.#connection.sendDiagnostics({ uri, diagnostics: byUri.get(uri) ?? [] });
    this.#published = new Set(byUri.keys());
  }
}
