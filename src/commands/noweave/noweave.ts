import { markup } from "../../../tangle/noweb/markup.js";
import { withoutTabs } from "../../../tangle/noweb/notangle.js";
import { readNoweb } from "../../../tangle/noweb/read.js";
import { UsageError } from "../../platform/errors.js";
import { failedRun, filtered, type NowebRun, readAllBytes, readable } from "../../project/noweb-input.js";
import { type LatexOptions, toLatex } from "./latex.js";

interface NoweaveCall extends LatexOptions {
  readonly files: readonly string[];
  readonly filters: readonly string[];
  /** 0 keeps tabs. */
  readonly tabStop: number | undefined;
}

function readArguments(args: readonly string[]): NoweaveCall {
  const files: string[] = [];
  const filters: string[] = [];
  const flags = new Set<string>();
  let tabStop: number | undefined;
  const rest = args.values();
  for (const arg of rest) {
    if (arg === "-" || !arg.startsWith("-")) files.push(arg);
    else if (/^-(?:latex|delay|n|x|index)$/.test(arg)) flags.add(arg);
    else if (/^-t\d{0,3}$/.test(arg)) tabStop = Number(arg.slice(2));
    else if (arg === "-filter") {
      const { value } = rest.next();
      if (value === undefined) throw new UsageError("-filter needs a command");
      filters.push(value);
    } else {
      const other = arg === "-html" ? "for HTML, use litmap weave" : "for other options, use noweb's own noweave";
      throw new UsageError(
        `${arg} is not supported: litmap noweave accepts -latex, -delay, -n, -x, -index, -tK and -filter; ${other}`,
      );
    }
  }
  return {
    files: files.length > 0 ? files : ["-"],
    filters,
    tabStop,
    isDelayed: flags.has("-delay"),
    hasWrapper: !flags.has("-n") && !flags.has("-delay"),
    hasReferences: flags.has("-x") || flags.has("-index"),
    hasIndex: flags.has("-index"),
  };
}

/** Does what `noweave` does with these arguments, short of printing. */
export async function runNoweave(args: readonly string[]): Promise<NowebRun> {
  const call = readArguments(args);
  const { documents, unread } = await readAllBytes(call.files);
  const errors = [...unread, ...readable(documents.flatMap((document) => readNoweb(document, true).diagnostics))];
  if (errors.length > 0) return failedRun(errors, []);
  const marked = documents.flatMap((one) => markup(call.tabStop === 0 ? one : withoutTabs(one, call.tabStop)));
  const items = filtered(marked, call.filters);
  if (typeof items === "string") return failedRun([], [`error: ${items}`]);
  if (items.some(([keyword]) => keyword === "xref"))
    return failedRun(
      [],
      ["error: filters that add cross-references (@xref) are not supported; use -x or -index instead"],
    );
  return { output: Buffer.from(toLatex(items, call), "latin1"), diagnostics: [], complaints: [], status: 0 };
}
