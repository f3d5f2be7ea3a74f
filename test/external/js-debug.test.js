import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { CopyBreakpoints } from "../../build/editors/vscode/src/copies.js";
import { Installation } from "../../build/editors/vscode/src/installation.js";
import { nodeLaunch } from "../../build/editors/vscode/src/launch.js";
import { BOOK } from "../helpers/book.js";
import { launch } from "../helpers/dap.js";
import { sample, VARIANTS } from "../helpers/debugged.js";
import { folder, linkPackages, spell, where } from "../helpers/support.js";

/** A project with litmap installed, and the two launches that `litmap init` gives it for a file. */
function prepared(files, file) {
  const project = linkPackages(folder(files), "litmap");
  assert.equal(project.litmap(["init"]).status, 0);
  const json = project
    .read(".vscode/launch.json")
    .replaceAll("${file}", project.at(file))
    .replaceAll("${workspaceFolder}", project.dir);
  const [toRun, toTest] = JSON.parse(json).configurations;
  return { project, toRun, toTest };
}

for (const [format, type] of VARIANTS) {
  describe(`js-debug on .${format}, as ${type}`, { concurrency: 2 }, () => {
    const { name, files, at, line } = sample(format, type);
    const { project, toRun, toTest } = prepared(files, name);
    const on = (needle, more) => ({ line: line(needle), ...more });

    test("stops at load, in an import, in a nested chunk, on a condition and in a worker", async (t) => {
      const breakpoints = [
        on("const unit"),
        on("const seen"),
        on("result *=", { condition: "side === 3" }),
        on('console.log("worker'),
      ];
      const run = await launch(t, project, toRun, name, breakpoints);
      assert.equal(await run.go(), at("const unit"));
      assert.deepEqual([await run.go(), await run.evaluate("atLoad")], [at("const seen"), "'main'"]);
      assert.deepEqual([await run.go(), await run.evaluate("side")], [at("result *="), "3"]);
      assert.deepEqual([await run.go(), await run.evaluate("twice")], [at('console.log("worker'), "42"]);
      assert.equal(await run.go(), "ended");
    });

    test("steps into a call, through its chunks and back", async (t) => {
      const run = await launch(t, project, toRun, name, [on("const got", { condition: "side === 1" })]);
      const stops = [await run.go()];
      for (const command of ["stepIn", "next", "next", "next", "next"]) stops.push(await run.go(command));
      assert.deepEqual(
        stops,
        ["const got", "let result", "result *=", "return result", "seen.push", "seen.sort"].map(at),
      );
    });

    test("stops in a test chunk", async (t) => {
      const run = await launch(t, project, toTest, name, [on("nine; //")]);
      assert.deepEqual([await run.go(), await run.evaluate("nine"), await run.go()], [at("nine; //"), "9", "ended"]);
    });

    test("stops in the expansion of a reference, and never for prose", async (t) => {
      const run = await launch(t, project, toRun, name, [{ line: 1 }, { line: line("let count") + 2 }]);
      assert.deepEqual([await run.go(), await run.evaluate("count"), await run.go()], [at("count +="), "1", "ended"]);
    });

    test("with the extension's help, stops once in each copy of a chunk", async (t) => {
      const litmap = Installation.find(project.at(name), project.dir);
      const configuration = nodeLaunch({ program: project.at(name), cwd: project.dir }, litmap);
      const tracker = () => new CopyBreakpoints((document, lines) => litmap.ask(document, lines, project.dir).lines);
      const run = await launch(t, project, configuration, name, [on("count +="), { line: 1 }], tracker);
      for (const count of ["0", "1", "2"])
        assert.deepEqual([await run.go(), await run.evaluate("count")], [at("count +="), count]);
      assert.equal(await run.go(), "ended");
      assert.equal(run.responses.length, 2);
      assert.match(run.responses[1].message, /^this line is not code; the nearest code is on line 4$/);
    });
  });
}

test("a plain main.ts under the loader binds breakpoints in a document, whatever was tangled before", async (t) => {
  const text = spell("md", { "lib.js": "<<count>>\nconsole.log(n);\nexport {};", count: "let n = 1;\nn++;" });
  const { project, toRun } = prepared({ "a.md": text, "main.ts": 'import "./lib.js";\n' }, "main.ts");
  assert.equal(project.litmap(["tangle"]).status, 0);
  const [line] = where(text, "n++").split(":");
  const run = await launch(t, project, toRun, "a.md", [{ line: Number(line) }]);
  assert.deepEqual([await run.go(), await run.evaluate("n"), await run.go()], [`a.md:${line}`, "1", "ended"]);
});

test("js-debug stops in a replaced part, with --stage", async (t) => {
  const { project } = prepared(BOOK, "main.ts");
  const line = Number(where(BOOK["ch1.md"], "rate = 2").split(":")[0]);
  const litmap = Installation.find(project.at("ch1.md"), project.dir);
  const staged = nodeLaunch({ program: project.at("main.ts"), cwd: project.dir, stage: "ch1.md" }, litmap);
  const run = await launch(t, project, staged, "ch1.md", [{ line }]);
  assert.deepEqual([await run.go(), await run.go()], [`ch1.md:${line}`, "ended"]);
  assert.match(run.output, /20/);
});
