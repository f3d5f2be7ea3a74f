import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK, chapter } from "../helpers/book.js";
import { refuses, succeeds } from "../helpers/outcomes.js";
import { fence, folder, frames, where } from "../helpers/support.js";

const at = (project, name, needle) => `${name}:${where(project.read(name), needle)}`;
const errorsOf = (project, ...args) =>
  JSON.parse(project.litmap(["check", "--format=json", ...args]).stdout).map(
    ({ path, line, column, code, stage }) => `${path}:${line}:${column} ${code} ${stage}`,
  );

test("run takes a stage, and the disk keeps the last", () => {
  const project = folder(BOOK);
  succeeds(project.litmap(["run", "--stage", "ch1.md", "main.ts"]), "20\n");
  succeeds(project.litmap(["run", "ch1.md"]), "30\n");
  assert.deepEqual([project.has("old.ts"), project.has("late.ts")], [false, true]);
  assert.match(project.read("price.ts"), /net < 0/);
  const { status, stderr } = project.litmap(["run", "--stage", "ch3.md", "main.ts"]);
  assert.equal(status, 2);
  assert.match(stderr, /no stage named "ch3.md"; the stages are ch1.md, ch2.md, ch10.md/);
  project.edit("ch1.md", "net * rate", "JSON.parse('{')");
  const failed = project.litmap(["run", "--stage=ch1.md", "main.ts"]);
  assert.equal(frames(failed.stderr, project.dir)[0], at(project, "ch1.md", "parse("));
});

test("an earlier stage cannot import a later stage's file from the disk", () => {
  for (const type of ["module", "commonjs"])
    for (const specifier of ["./late.js", "./late.ts", "./late.json"]) {
      const project = folder({ ...BOOK, "package.json": JSON.stringify({ type }) });
      project.edit("ch10.md", "# Ten\n", fence("json file=late.json", "{}"));
      project.edit("ch1.md", "export const old = true;", `import "${specifier}";`).litmap(["tangle"]);
      const { status, stderr } = project.litmap(["run", "--stage", "ch1.md", "old.ts"]);
      assert.equal(status, 1, `${type} ${specifier}`);
      assert.match(stderr, /cannot find module|only a later stage has it/i);
    }
});

test("check reports an error once, with the first stage that has it, and sees no file of a later stage", () => {
  const project = folder({ ...BOOK, "uses.ts": 'export { late } from "./late.js";' });
  succeeds(project.litmap(["check", "--format=short"]), "");
  project.edit("ch1.md", "export const old = true;", 'export { late } from "./late.js";');
  project.edit("ch1.md", "price(10)", "price(10).nope").edit("ch2.md", "Number(rate)", "rate");
  const [missing, always, later] = [
    at(project, "ch1.md", '"./late.js"'),
    at(project, "ch1.md", "nope"),
    at(project, "ch2.md", "rate\n"),
  ];
  assert.deepEqual(errorsOf(project), [
    `${missing} TS2307 ch1.md`,
    `${always} TS2339 ch1.md`,
    `${later} TS2363 ch2.md`,
  ]);
  assert.deepEqual(errorsOf(project, "--stage=ch10.md"), [`${always} TS2339 undefined`, `${later} TS2363 undefined`]);
});

test("an edit in a later stage can break a part of an earlier one, and a plain file that an output imports", () => {
  const project = folder({ ...BOOK, "half.ts": 'import { rate } from "./price.js";\nexport const half = rate / 2;' });
  project.edit("ch1.md", "console.log(price(10));", 'import "./half.js";\nprice(10).toFixed();');
  project.edit("ch2.md", "net * Number(rate)", "net + rate");
  assert.deepEqual(errorsOf(project), [
    `${at(project, "ch1.md", "toFixed")} TS2551 ch2.md`,
    "half.ts:2:21 TS2362 ch2.md",
  ]);
});

const namesOf = ({ stdout }) => stdout.match(/^\S.*(?=\n {2}[✔✖])|^\d+ passed.*/gm);

test("each test runs against its own stage, and test files against the last unless they are asked for", () => {
  const uses = (name) => `import test from "node:test";\nimport "./${name}.js";\ntest("loads", () => {});`;
  const project = folder({ ...BOOK, "price.test.ts": uses("price"), "late.test.ts": uses("late") });
  const [price, late] = ["price", "late"].map((name) => (stage) => `${name}.test.ts (at stage ${stage}.md)`);
  const last = ["ch10.md", late("ch10"), price("ch10")];
  assert.deepEqual(namesOf(project.litmap(["test"])), ["ch1.md", "ch2.md", ...last, "5 passed, 0 failed"]);
  assert.deepEqual(namesOf(project.litmap(["test", "--stage=ch2.md"])), ["ch2.md", price("ch2"), "2 passed, 0 failed"]);
  assert.equal(namesOf(project.litmap(["test", "--stage=all"])).at(-1), "7 passed, 0 failed");
  assert.deepEqual(namesOf(project.litmap(["test", "ch1.md"])), ["ch1.md", "1 passed, 0 failed"]);
});

test("in one document, tests and examples have their own stage, also for --update and --coverage", () => {
  const section = (name, value, expected) =>
    chapter(
      `<!-- litmap: stage ${name} -->\n`,
      fence(`ts file=n.ts${value > 1 ? " replace" : ""}`, `export const n = ${value};`),
      fence("ts test=n", `n; // => ${expected}`),
      fence("ts", `n * 1; // => ${expected}`),
    );
  const lead = [
    "<!-- litmap: stage start -->\n",
    fence("ts test-setup", 'import { n } from "./n.js";'),
    fence("ts no-run", 'import { n } from "./n.js";'),
  ];
  const text = (...expected) => chapter(...lead, section("one", 1, expected[0]), section("two", 2, expected[1]));
  const project = folder({ "litmap.json": '{ "examples": ["a.md"] }', "a.md": text(0, 0) });
  assert.match(project.litmap(["test"]).stdout, /✖ n \(a\.md:\d+:1\) \(at stage one\)[\s\S]*\n0 passed, 4 failed/);
  assert.equal(project.litmap(["test", "--update", "--coverage"]).status, 0);
  assert.equal(project.read("a.md"), text(1, 2));
  const lines = [1, 2].map((value) => `DA:${where(text(1, 2), `n = ${value}`).split(":")[0]},2`);
  assert.deepEqual(project.read("coverage/lcov.info").match(/^DA:.*/gm), lines);
});

test("tangle writes one stage or all of them to another folder, and keeps those folders up to date", () => {
  const project = folder(BOOK);
  const all = ["tangle", "--stage=all", "--out-dir=code", "--no-markers", "--map=none"];
  const written = () => Object.keys(project.snapshot()).filter((name) => name.endsWith(".ts"));
  assert.equal(project.litmap(all).status, 0);
  const expected = "ch1/main ch1/old ch1/price ch10/late ch10/main ch10/price ch2/main ch2/price".split(" ");
  assert.deepEqual(
    written(),
    expected.map((name) => `code/${name}.ts`),
  );
  project.edit("ch1.md", "price(10)", "price(11)");
  assert.deepEqual([project.litmap([...all, "--check"]).status, project.litmap(all).status], [1, 0]);
  assert.equal(project.litmap(["tangle", "--stage=ch1.md", "--out-dir=."]).status, 2);
  assert.equal(project.litmap(["tangle", "--stage=ch1.md", "--out-dir=code/ch2", "--map=none"]).status, 0);
  assert.match(project.read("code/ch2/price.ts"), /rate = 2/);
  succeeds(project.litmap(["tangle", "--stage=ch1.md", "-R", "the total"]), "net * rate\n");
  for (const stage of ["ch1.md", "all"]) assert.equal(project.litmap(["tangle", "--stage", stage]).status, 2);
});

test("a listed document that is missing is an error in litmap.json", () => {
  const project = folder({ ...BOOK, "litmap.json": '{ "stages": ["ch1.md", "ch3.md"] }' });
  refuses(project.litmap(["tangle"]), "litmap.json:1:24", /"ch3.md" does not match/);
});

test("stitch edits the parts in use, even if a chapter has replaced one since the file was written", () => {
  const project = folder(BOOK);
  project.litmap(["tangle"]);
  project
    .edit("price.ts", '"3"', '"4"')
    .edit("price.ts", "net: number", "net = 0")
    .edit("price.ts", "net < 0", "net <= 0");
  project.write({
    "ch11.md": fence("ts name=checks replace", "if (net < 0) return 0;", "", "if (net > 99) return 99;"),
  });
  assert.equal(project.litmap(["stitch"]).status, 0);
  assert.equal(project.read("ch1.md"), BOOK["ch1.md"].replace("net: number", "net = 0"));
  assert.equal(project.read("ch2.md"), BOOK["ch2.md"].replace('"3"', '"4"'));
  assert.equal(project.read("ch10.md"), BOOK["ch10.md"]);
  assert.match(project.read("ch11.md"), /net <= 0/);
});

test("the debugger stops in a replaced part with --stage or in its test, and else names the flag", () => {
  const project = folder(BOOK);
  const place = at(project, "ch1.md", "rate = 2").replace(/:\d+$/, "");
  const debug = (...args) => project.litmap(["debug", "--break", place, ...args], { input: "continue\n" });
  for (const args of [["--stage=ch1.md", "main.ts"], ["--test=price"]])
    assert.ok(debug(...args).stdout.includes(`hit at ${place}:`), args);
  assert.match(debug("main.ts").stderr, /not in the stage that runs[\s\S]*--stage "ch1.md"/);
});
