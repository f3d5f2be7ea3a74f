// From the place that the editor asks about, to its project and to TypeScript.

import type { Position, TextDocumentIdentifier } from "vscode-languageserver";
import { partAt } from "../../../tangle/program.js";
import { isDocument } from "../../../tangle/syntaxes.js";
import { documentIn, seenFrom } from "../../project/project.js";
import type { TypeService } from "../../typescript/service.js";
import { isInExample } from "../../workspace/examples/blocks.js";
import { type Cursor, offsetOf } from "./cursor.js";
import type { LiveProject, LiveProjects } from "./live.js";
import { followedAt } from "./prose.js";
import { fileOfUri, type Texts } from "./texts.js";

type Script = typeof import("./script/features.js");

export interface Asked {
  readonly textDocument: TextDocumentIdentifier;
  readonly position?: Position;
}

export interface Questions {
  readonly texts: Texts;
  cursorOf(asked: Asked): (Cursor & { live: LiveProject }) | undefined;
  inCode<Result>(
    asked: Asked,
    answer: (script: Script, types: TypeService, cursor: Cursor) => Result,
  ): Promise<Result | undefined>;
}

export function questionsOver(texts: Texts, projects: LiveProjects): Questions {
  function cursorOf({ textDocument, position }: Asked): (Cursor & { live: LiveProject }) | undefined {
    const file = fileOfUri(textDocument.uri);
    const live = file !== undefined && (!isDocument(file) || texts.hasCode(file)) ? projects.of(file) : undefined;
    if (live === undefined || file === undefined) return undefined;
    const { project } = live;
    const document = (isDocument(file) ? documentIn(project, file) : undefined) ?? texts.documentOf(file);
    if (document === undefined) return undefined;
    const offset = position ? offsetOf(document, position) : 0;
    // A request about a whole document is answered at the last stage that the document has.
    return {
      texts,
      live,
      document,
      offset,
      project: seenFrom(project, document, position ? offset : document.text.length),
    };
  }

  /**
   * A question about a mention is one about its declaration. The documents may change while TypeScript loads, so the
   * cursor is found again after that.
   */
  async function inCode<Result>(
    asked: Asked,
    answer: (script: Script, types: TypeService, cursor: Cursor) => Result,
  ): Promise<Result | undefined> {
    const first = cursorOf(asked);
    const isInProse =
      first &&
      asked.position &&
      isDocument(first.document.path) &&
      !partAt(first.project.program, first.document, first.offset) &&
      !isInExample(first.project, first.document, first.offset);
    const isMention = isInProse && followedAt(first.live.declarations, first)?.isDeclaration;
    if (first === undefined || (isInProse && !isMention)) return undefined;
    const types = await first.live.types(isMention === true);
    const script = types && (await import("./script/features.js"));
    const cursor = cursorOf(asked);
    first.live.show(cursor?.project.stage);
    const target = isMention && cursor && followedAt(cursor.live.declarations, cursor)?.target;
    return script && types && cursor && answer(script, types, target ? script.movedTo(types, cursor, target) : cursor);
  }

  return { texts, cursorOf, inCode };
}
