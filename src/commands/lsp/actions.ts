// Lists the code actions for a range.

import { type CodeAction, CodeActionKind, type CodeActionParams, CodeActionTriggerKind } from "vscode-languageserver";
import { isDocument } from "../../../tangle/syntaxes.js";
import { chunkFixes, type Fix, type Refactoring } from "./chunks/fixes.js";
import { extraction, inlining, splitting } from "./chunks/reshape.js";
import { offsetOf } from "./cursor.js";
import { followedAt, proseFixes } from "./prose.js";
import type { Questions } from "./questions.js";
import { NAME_COMMAND } from "./requests.js";
import { rangeOf } from "./texts.js";

const { QuickFix, Refactor, RefactorExtract, RefactorInline, RefactorRewrite, SourceOrganizeImports } = CodeActionKind;

export const ACTION_KINDS = [QuickFix, RefactorExtract, RefactorInline, RefactorRewrite, SourceOrganizeImports];

async function quickFixes({ cursorOf, inCode }: Questions, { textDocument, range }: CodeActionParams): Promise<Fix[]> {
  const asked = { textDocument, position: range.start };
  const first = cursorOf(asked);
  const ofScript =
    first && !followedAt(first.live.declarations, first)
      ? await inCode(asked, (script, types, cursor) =>
          script.scriptFixes(types, cursor, offsetOf(cursor.document, range.end)),
        )
      : [];
  const cursor = cursorOf(asked);
  if (cursor === undefined) return [];
  const { project, document, offset: start, live } = cursor;
  const end = offsetOf(document, range.end);
  return [
    ...chunkFixes(project, { document, start, end }),
    ...proseFixes(live.declarations, cursor, end),
    ...(ofScript ?? []),
  ];
}

async function refactorings(
  { cursorOf, inCode }: Questions,
  { textDocument, range, context }: CodeActionParams,
  wants: (kind: string) => boolean,
): Promise<Refactoring[]> {
  const asked = { textDocument, position: range.start };
  const cursor = cursorOf(asked);
  if (!cursor || !isDocument(cursor.document.path) || followedAt(cursor.live.declarations, cursor)) return [];
  const { document, offset } = cursor;
  const end = offsetOf(document, range.end);
  // An editor also asks at each move of the cursor. What can be done almost anywhere waits until the user asks.
  const isInvoked = context.triggerKind === CodeActionTriggerKind.Invoked || context.only !== undefined;
  const isAtMargin = !/[^\s>]/.test(document.text.slice(document.lines.start(range.start.line), offset));
  const maySplit = offset === end && (isInvoked || (context.triggerKind === undefined && isAtMargin));
  const own = [
    ...(wants(`${RefactorExtract}.chunk`) ? extraction(cursor, end) : []),
    ...(wants(`${RefactorInline}.chunk`) ? inlining(cursor) : []),
    ...(wants(`${RefactorRewrite}.split`) && maySplit ? splitting(cursor) : []),
  ];
  const ofScript = await inCode(asked, (script, types, now) =>
    script.refactorings(types, now, offsetOf(now.document, range.end), wants, isInvoked),
  );
  return [...own, ...(ofScript ?? [])];
}

export async function codeActions(questions: Questions, asked: CodeActionParams): Promise<CodeAction[]> {
  const { texts, inCode } = questions;
  const { textDocument, context } = asked;
  // What concerns the whole document is given only on request.
  const { only = [QuickFix, Refactor], diagnostics } = context;
  const isWithin = (kind: string, family: string): boolean => `${kind}.`.startsWith(`${family}.`);
  const wants = (kind: string): boolean => only.some((one) => isWithin(kind, one) || isWithin(one, kind));
  const fixes = wants(QuickFix) ? await quickFixes(questions, asked) : [];
  const changes = wants(Refactor) ? await refactorings(questions, asked, wants) : [];
  const organized =
    wants(SourceOrganizeImports) &&
    (await inCode({ textDocument }, (script, ...rest) => script.organizeImports(...rest)));
  return [
    ...fixes.map(({ title, edits }) => ({ title, kind: QuickFix, diagnostics, edit: texts.workspaceEditOf(edits) })),
    ...changes.map(({ title, kind, edits, refusal, naming }) => ({
      ...{ title, kind },
      ...(refusal ? { disabled: { reason: refusal } } : { edit: texts.workspaceEditOf(edits) }),
      command: naming && {
        title: "Name the chunk",
        command: NAME_COMMAND,
        arguments: [textDocument.uri, rangeOf(naming)],
      },
    })),
    ...(organized
      ? [{ title: "Organize imports", kind: SourceOrganizeImports, edit: texts.workspaceEditOf(organized) }]
      : []),
  ];
}
