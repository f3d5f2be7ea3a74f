import { printable } from "../../../../tangle/report.js";
import { showPath } from "../../../platform/paths.js";
import { type FileResult, stageSuffix, type TestResult, totalsOf } from "../results.js";
import { Explainer, showLocation, titleOf } from "./explain.js";
import { indented, type Reporter } from "./reporter.js";

const DIRECTIVES = { passed: "", failed: "", skipped: " # SKIP", todo: " # TODO" };

/** TAP 13, flat: a test's suites are part of its name. */
export function tap(): Reporter {
  const explainer = new Explainer();
  let count = 0;
  let version = "TAP version 13\n";

  function opening(): string {
    const text = version;
    version = "";
    return text;
  }

  function point(test: TestResult): string {
    const { status, failure, location } = test;
    const line = `${status === "failed" ? "not ok" : "ok"} ${++count} - ${printable(titleOf(test)).replace(/[\\#]/g, "\\$&")}${DIRECTIVES[status]}${test.reason ? ` ${printable(test.reason)}` : ""}\n`;
    if (failure === undefined) return line;
    // JSON strings are YAML too. The block's indentation is given, so that its first line cannot change it.
    const fields = {
      location: location && showLocation(location),
      expected: failure.values?.expected.short,
      actual: failure.values?.actual.short,
    };
    const scalars = Object.entries(fields).map(([key, value]) =>
      value === undefined ? "" : `  ${key}: ${JSON.stringify(value)}\n`,
    );
    return `${line}  ---\n${scalars.join("")}  message: |2-\n${indented(explainer.explain(failure, location), "    ")}  ...\n`;
  }

  return {
    file(result: FileResult): string {
      const { file, tests, output, warnings } = result;
      const comments = [...warnings.map((warning) => `warning: ${warning}\n`), output.replace(/\r\n?/g, "\n")].join("");
      return `${opening()}# ${printable(showPath(file) + stageSuffix(result))}\n${tests.map(point).join("")}${comments && indented(comments, "# ")}`;
    },
    end(results: readonly FileResult[], summary: readonly string[]): string {
      const { passed, failed, skipped, todo } = totalsOf(results);
      return `${opening()}1..${count}\n${summary.map((line) => `# ${line}\n`).join("")}# tests ${count}\n# pass ${passed}\n# fail ${failed}\n# skipped ${skipped}\n# todo ${todo}\n`;
    },
  };
}
