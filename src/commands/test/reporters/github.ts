import { annotation } from "../../../platform/annotations.js";
import type { TestResult } from "../results.js";
import { Explainer, focusOf, showLocation, titleOf } from "./explain.js";
import type { Reporter } from "./reporter.js";
import { spec } from "./spec.js";

/** Keeps GitHub from taking a test's words for a command: `::` at the start of a line, or the older `##[` anywhere. */
function inert(log: string): string {
  return log.replace(/^([^\S\r\n]*)::/gm, "$1| ::").replaceAll("##[", "## [");
}

/** The `spec` report, and an annotation for each failure at the line that failed. */
export function github(): Reporter {
  const explainer = new Explainer();
  const log = spec(false);

  function annotationOf(test: TestResult): string {
    const { failure, location } = test;
    if (failure === undefined) return "";
    const at = focusOf(failure) ?? location;
    const message =
      explainer.explain(failure, location) + (location ? `\n\nin the test at ${showLocation(location)}` : "");
    return annotation("error", { file: at?.file, line: at?.line, col: at?.column, title: titleOf(test) }, message);
  }

  return {
    file: (result) => inert(log.file(result)),
    end: (results, summary) =>
      results.flatMap(({ tests }) => tests.map(annotationOf)).join("") + inert(log.end(results, summary)),
  };
}
