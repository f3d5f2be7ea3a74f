import { relativePath } from "../../../platform/paths.js";
import { type FileResult, stageSuffix, type TestResult, totalsOf } from "../results.js";
import { Explainer, showLocation, titleOf } from "./explain.js";
import type { Reporter } from "./reporter.js";

/** What XML 1.0 cannot hold in any form. */
const FORBIDDEN = /(?![\t\n\r\x7f-\x9f])[\p{Cc}\p{Cs}\ufffe\uffff]/gu;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };

function escaped(text: string, special: RegExp): string {
  return text
    .replace(FORBIDDEN, "\ufffd")
    .replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Record<string, string | number | undefined>, content = ""): string {
  // A parser would turn a bare line end in an attribute into a space.
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escaped(String(value), /[<>&"\t\n\r]/g)}"`,
  );
  return `<${name}${pairs.join("")}${content === "" ? "/>" : `>${content}</${name}>`}\n`;
}

function text(content: string): string {
  return escaped(content, /[<>&\r]/g);
}

function counts(results: readonly FileResult[]): Record<string, number | string> {
  const { passed, failed, skipped, todo } = totalsOf(results);
  const time = results.flatMap(({ tests }) => tests).reduce((sum, test) => sum + test.milliseconds, 0);
  return {
    tests: passed + failed + skipped + todo,
    failures: failed,
    skipped: skipped + todo,
    time: (time / 1000).toFixed(3),
  };
}

/** JUnit XML, with a suite for each file. */
export function junit(): Reporter {
  const explainer = new Explainer();

  function outcome({ status, failure, location, reason }: TestResult): string {
    if (failure === undefined) return status === "passed" ? "" : element("skipped", { message: reason ?? status });
    const details = `${location ? `${showLocation(location)}\n\n` : ""}${explainer.explain(failure, location)}`;
    return element("failure", { message: explainer.messageOf(failure) }, text(details));
  }

  function suite(result: FileResult): string {
    const name = relativePath(".", result.file) + stageSuffix(result);
    const cases = result.tests.map((test) => {
      const { location, milliseconds } = test;
      const place = { file: location && relativePath(".", location.file), line: location?.line };
      return element(
        "testcase",
        { name: titleOf(test), classname: name, ...place, time: (milliseconds / 1000).toFixed(3) },
        outcome(test),
      );
    });
    const output = result.output && element("system-out", {}, text(result.output));
    const warnings = result.warnings.length > 0 ? element("system-err", {}, text(result.warnings.join("\n"))) : "";
    return element("testsuite", { name, ...counts([result]) }, `\n${cases.join("")}${output}${warnings}`);
  }

  return {
    file: () => "",
    end: (results) =>
      `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", counts(results), `\n${results.map(suite).join("")}`)}`,
  };
}
