import type { NotangleOptions } from "../../../tangle/noweb/notangle.js";
import { DEFAULT_ROOT } from "../../../tangle/part.js";
import { asBytes } from "../../platform/bytes.js";
import { UsageError } from "../../platform/errors.js";

export interface NotangleCall extends NotangleOptions {
  /** `-` is standard input. */
  readonly files: readonly string[];
  readonly filters: readonly string[];
  /** Options that are passed over, each with the exit status that notangle gives for it. */
  readonly complaints: readonly { readonly message: string; readonly status: number }[];
}

const C_LINE_FORMAT = '#line %L "%F"%N';
/** nountangle's options, which notangle passes over in silence, and `-t`, which is its default. */
const IGNORED = /^-(?:ml|m3|awk|icn|icon|pascal|c|c\+\+|f77|f90|tex|w\d\d.*|t)$/s;

/** Reads arguments as notangle does, which no library for options can: values are attached, and order matters. */
export function readArguments(args: readonly string[]): NotangleCall {
  const roots: string[] = [];
  const files: string[] = [];
  const filters: string[] = [];
  const complaints: NotangleCall["complaints"][number][] = [];
  let lineFormat: string | undefined;
  let tabStop: number | undefined;
  const rest = args.values();
  for (const arg of rest) {
    if (IGNORED.test(arg)) continue;
    if (arg === "-filter") {
      const { value } = rest.next();
      if (value === undefined) throw new UsageError("-filter needs a command");
      filters.push(value);
    } else if (arg === "-markup") {
      throw new UsageError(
        "-markup is not supported: litmap reads the documents itself. Use noweb's notangle for this",
      );
    } else if (arg === "-" || !arg.startsWith("-")) {
      files.push(arg);
    } else if (arg.startsWith("-R")) {
      roots.push(asBytes(arg.slice(2)));
    } else if (arg.startsWith("-L")) {
      lineFormat = asBytes(arg.slice(2)) || C_LINE_FORMAT;
      tabStop = 0;
    } else if (/^-t\d/.test(arg)) {
      tabStop = Number.parseInt(arg.slice(2), 10);
    } else if (arg.startsWith("-t")) {
      tabStop ??= 0;
      complaints.push({ message: `${arg} is ill-formed: -t takes a number, as in -t4`, status: 2 });
    } else {
      complaints.push({ message: `unknown option ${arg} is ignored`, status: 1 });
    }
  }
  return {
    roots: roots.length > 0 ? roots : [DEFAULT_ROOT],
    files: files.length > 0 ? files : ["-"],
    filters,
    lineFormat,
    tabStop,
    complaints,
  };
}
