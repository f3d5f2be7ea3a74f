import { markup } from "../../../tangle/noweb/markup.js";
import { notangle, notanglePipeline, withoutTabs } from "../../../tangle/noweb/notangle.js";
import { asText } from "../../platform/bytes.js";
import { failedRun, filtered, type NowebRun, readAllBytes, readable } from "../../project/noweb-input.js";
import { readArguments } from "./arguments.js";

/** Does what `notangle` does with these arguments, short of printing. */
export async function runNotangle(args: readonly string[]): Promise<NowebRun> {
  const call = readArguments(args);
  const complaints = call.complaints.map((complaint) => complaint.message);
  const { documents, unread } = await readAllBytes(call.files);
  if (unread.length > 0) return failedRun(unread, complaints);
  // With no roots, this only checks the prose.
  let result = notangle(documents, call.filters.length > 0 ? { ...call, roots: [] } : call);
  if (call.filters.length > 0 && !result.isRejected) {
    const marked = documents.flatMap((one) => markup(call.tabStop === undefined ? withoutTabs(one) : one));
    const items = filtered(marked, call.filters);
    if (typeof items === "string") return failedRun([], [...complaints, `error: ${items}`]);
    result = notanglePipeline(items, documents, call);
  }
  return {
    output: Buffer.from(result.text, "latin1"),
    diagnostics: readable(result.diagnostics),
    complaints: [...complaints, ...result.complaints.map(asText)],
    status: result.isRejected ? 1 : Math.max(result.status, ...call.complaints.map((complaint) => complaint.status)),
  };
}
