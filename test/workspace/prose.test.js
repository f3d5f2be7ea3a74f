import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { BOOK } from "../helpers/book.js";
import { fence, folder, where } from "../helpers/support.js";

const TSCONFIG = { "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "module": "nodenext" } }' };

const QUEUE = `/** Holds items. */
export class Queue {
  items: number[] = [];

  /** Adds one. */
  push(item: number): void;
  push(item: string): void;
  push(item: number | string): void {
    //#region grow
    this.items.push(+item);
    //#endregion
  }
}
export class Stack extends Queue {}
`;

/** Each problem as its position and message, and the advice that goes with it. */
function problems(project, ...args) {
  const found = JSON.parse(project.litmap(["check", "--format=json", ...args]).stdout);
  return found.map(({ path, line, column, message, fix }) => [`${path}:${line}:${column} ${message}`, fix]);
}

test("a mention that names nothing, or several things, is a warning with a suggestion", () => {
  const text = `[\`Queue\`], [\`Queue.push()\`], [\`Stack.items\`], [\`src/queue.ts\`], [\`a.ts#size\`] and [\`src/\`] are fine.
Not so [\`Queue.puhs\`], [\`size\`] and [\`lib/queue.ts\`].

${fence("ts file=a.ts", "export const size = 1;")}`;
  const project = folder({ ...TSCONFIG, "a.md": text, "src/queue.ts": QUEUE, "b.ts": "export let size = 2;" });
  assert.deepEqual(problems(project), [
    [
      `a.md:${where(text, "Queue.puhs")} the text mentions Queue.puhs, which the project does not declare`,
      "did you mean [`Queue.push`]?",
    ],
    ["a.md:2:26 the text mentions size, which is declared in 2 files", "did you mean [`a.ts#size`] or [`b.ts#size`]?"],
    [
      `a.md:${where(text, "lib/queue")} the text mentions lib/queue.ts, but there is no file lib/queue.ts`,
      "did you mean [`src/queue.ts`]?",
    ],
  ]);
  project.write({ "b.md": fence("ts name=spare", "1") + fence("ts file=c.ts fiel=x", "") });
  const statuses = ["check", "tangle", "weave"].map((name) =>
    [[], ["--strict"]].map((flags) => project.litmap([name, ...flags]).status).join(),
  );
  assert.deepEqual(statuses, ["0,1", "0,1", "0,1"]);
});

test("links, code, comments and math hold no mention", () => {
  const text = `[\`a\`](x) [\`b\`][c] [\`d\`] [\`e\`] ![\`f\`] \\[\`g\`] \`\`[\`h\`]\`\` <!-- [\`i\`] --> [\`--flag\`] \`gone\`

${fence("text", "[`j`]")}
    [\`k\`]

[\`d\`]: https://example.com
[e]: https://example.com

[\`real\`]
`;
  assert.deepEqual(
    problems(folder({ "a.md": text })).map(([headline]) => headline),
    [`a.md:${where(text, "real")} the text mentions real, which the project does not declare`],
  );
});

test("a mention is resolved at its own stage", () => {
  const project = folder({
    ...BOOK,
    "ch1.md": `${BOOK["ch1.md"]}\n[\`old\`] [\`late\`]\n`,
    "ch3.md": `${BOOK["ch3.md"]}\n[\`old\`]\n`,
  });
  assert.deepEqual(
    problems(project).map(([headline]) => headline.replace(/:.*? /, " ")),
    [
      "ch1.md the text mentions late, which only a later stage declares",
      "ch3.md the text mentions old, which the project does not declare",
    ],
  );
});

test("--update fills quotations of regions, declarations, files and outputs, and keeps prefixes and line ends", () => {
  const blocks = (grow, push, script, size) =>
    [
      fence("ts source=../src/queue.ts#grow", ...grow).replace(/^(?=.)/gm, "> "),
      fence('ts source="../src/queue.ts#Queue.push"', ...push),
      fence("sh source=../run.sh#start", ...script),
      fence("ts source=../a.ts", ...size),
    ]
      .join("\n")
      .replaceAll("\n", "\r\n");
  const project = folder({
    ...TSCONFIG,
    "docs/guide.md": blocks([], ["old"], [], []),
    "src/queue.ts": QUEUE,
    "run.sh": "cd /\n  # region start\n\n  serve --now\n  # endregion\n",
    "a.md": fence("ts file=a.ts", "export const size = <<n>>;") + fence("ts name=n", "1"),
  });
  assert.equal(problems(project).length, 4);
  assert.equal(project.litmap(["check", "--update", "--strict"]).status, 0);
  const push = QUEUE.split("\n")
    .slice(4, 12)
    .map((line) => line.slice(2));
  const updated = blocks(["this.items.push(+item);"], push, ["serve --now"], ["export const size = 1;"]);
  assert.equal(project.read("docs/guide.md"), updated);
  project.litmap(["undo"]);
  assert.equal(project.read("docs/guide.md"), blocks([], ["old"], [], []));
});

test("a quotation of code that has a fence gets a longer fence", () => {
  const project = folder({ "a.md": fence("text source=notes.txt"), "notes.txt": "```\ninner\n```\n" });
  project.litmap(["check", "--update"]);
  assert.equal(project.read("a.md"), "````text source=notes.txt\n```\ninner\n```\n````\n");
});

test("a quotation that cannot be found, or may not be taken, stays as it is", () => {
  const outside = folder({ "secret.txt": "secret" });
  const sources = ["queue.ts#Queue.pop", "gone.ts", ".env", "link.txt"];
  const text = sources.map((source) => fence(`ts source=${source}`, "mine")).join("");
  const project = folder({ "a.md": text, "queue.ts": QUEUE, ".env": "TOKEN=1" });
  fs.symlinkSync(outside.at("secret.txt"), project.at("link.txt"));
  assert.deepEqual(problems(project, "--update"), [
    [
      "a.md:1:14 cannot quote queue.ts#Queue.pop: queue.ts has no region or declaration named Queue.pop",
      "it has Queue.push, grow, Queue.items",
    ],
    ["a.md:4:14 cannot quote gone.ts: there is no text file gone.ts", "the path starts from this document's folder"],
    ["a.md:7:14 cannot quote .env: it is a hidden file", undefined],
    ["a.md:10:14 cannot quote link.txt: it is outside the project", undefined],
  ]);
  assert.equal(project.read("a.md"), text);
});

test("a quotation is not an example", () => {
  const text = fence("ts source=a.ts", 'throw new Error("ran");') + fence("ts", "1; //=> 1");
  const project = folder({ "a.md": text, "a.ts": 'throw new Error("ran");\n' });
  assert.match(project.litmap(["test", "--examples", "a.md"]).stdout, /^1 passed, 0 failed/m);
});

test("--format github prints an annotation for each problem", () => {
  const { stdout } = folder({ "a,b.md": "See [`gone`].\n" }).litmap(["check", "--format=github"]);
  assert.match(stdout, /^::warning file=a%2Cb\.md,line=1,endLine=1,col=7,endColumn=11::the text mentions gone.*\n$/);
});

test("a run that checks only prose says how much", () => {
  const project = folder({ "a.md": `See [\`b.txt\`].\n\n${fence("text source=b.txt", "b")}`, "b.txt": "b\n" });
  assert.match(project.litmap(["check", "a.md"]).stdout, /^checked 1 mention and 1 quotation, but found no TypeScript/);
});
