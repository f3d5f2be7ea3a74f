import { printable } from "../../../../tangle/report.js";
import { showPath } from "../../../platform/paths.js";
import { type FileResult, stageSuffix, type TestResult, totalsOf } from "../results.js";
import { Explainer, showLocation, titleOf } from "./explain.js";
import { indented, type Reporter } from "./reporter.js";

const SIGNS = { passed: ["✔", "32"], failed: ["✖", "31"], skipped: ["-", "33"], todo: ["-", "33"] } as const;

/** For people: each file's tests as it ends, then the failures in full. */
export function spec(colour: boolean): Reporter {
  const explainer = new Explainer();

  function heading(test: TestResult): string {
    const [sign, ansi] = SIGNS[test.status];
    const text = `${sign} ${printable(titleOf(test))}${sign === "-" ? ` (${test.status}${test.reason ? `: ${printable(test.reason)}` : ""})` : ""}`;
    return colour ? `\x1b[${ansi}m${text}\x1b[0m` : text;
  }

  function failure(test: TestResult, result: FileResult): string {
    const where = (test.location ? ` (${showLocation(test.location)})` : "") + printable(stageSuffix(result));
    return test.failure
      ? `${heading(test)}${where}\n\n${indented(explainer.explain(test.failure, test.location), "  ")}\n`
      : "";
  }

  return {
    file(result: FileResult): string {
      const { file, tests, output, warnings } = result;
      const lines = [...tests.map(heading), ...warnings.map((warning) => `warning: ${warning}`)];
      if (lines.length === 0 && output === "") return "";
      return `${printable(showPath(file) + stageSuffix(result))}\n${lines.map((line) => `  ${line}\n`).join("")}${output && indented(output, "  | ")}\n`;
    },
    end(results: readonly FileResult[], summary: readonly string[]): string {
      const { passed, failed, skipped, todo } = totalsOf(results);
      const more = [skipped > 0 && `, ${skipped} skipped`, todo > 0 && `, ${todo} todo`].filter(Boolean).join("");
      return `${results.flatMap((result) => result.tests.map((test) => failure(test, result))).join("")}${summary.map((line) => `${line}\n`).join("")}${passed} passed, ${failed} failed${more}\n`;
    },
  };
}
