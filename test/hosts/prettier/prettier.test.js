import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import plugin from "../../../dist/prettier.js";
import { FORMATS, fence, folder, linkPackages, packageFolder, spell } from "../../helpers/support.js";

const CLI = `${packageFolder("prettier")}/bin/prettier.cjs`;
const prettier = await import(`${packageFolder("prettier")}/index.mjs`);

/** Formats a text that is not on disk, and demands that a second run changes nothing. */
async function format(text, { name = "a.md", files = {}, ...options } = {}) {
  const filepath = folder({ "litmap.json": "{}", [name]: "", ...files }).at(name);
  const all = { ...(await prettier.resolveConfig(filepath)), ...options, filepath, plugins: [plugin] };
  const once = await prettier.format(text, all);
  assert.equal(await prettier.format(once, all), once);
  return once;
}

/** Each chunk is its code, or its code before and after. */
async function becomes(chunks, options) {
  for (const type of FORMATS) {
    const [before, after] = [0, -1].map((side) =>
      spell(
        type,
        Object.entries(chunks).map(([name, code]) => [name, [code].flat().at(side)]),
      ),
    );
    assert.equal((await format(before, { name: `a.${type}`, ...options })).trimEnd(), after.trimEnd());
  }
}

test("a chunk keeps the brackets that its use needs, and loses those that it does not", () =>
  becomes({
    "a.ts": ["log(10*<<sum>>)\nlog(<<other>>)", "log(10 * <<sum>>);\nlog(<<other>>);"],
    sum: ["(1+2)", "(1 + 2)"],
    other: ["(3+4)", "3 + 4"],
  }));

test("a semicolon after a reference is not its chunk's, and one at the end of a chunk's line is", () =>
  becomes({
    "a.ts": ["let a=<<text>>\nlog(<<text>>)\n<<step>>", "let a = <<text>>;\nlog(<<text>>);\n<<step>>"],
    text: ["'x'", '"x"'],
    step: ["go( )", "go();"],
  }));

test("a chunk that starts in mid-line is indented from its own left edge", () =>
  becomes({
    "a.ts": ["function f(){\nconst a=<<object>>\n}", "function f() {\n  const a = <<object>>;\n}"],
    object: ["{\nb:1,\n      c:2}", "{\n  b: 1,\n  c: 2,\n}"],
  }));

test("lines of different chunks are not joined", () =>
  becomes({
    "a.ts": ["log(\n  <<values>>\n)\nlet  b", "log(\n  <<values>>\n);\nlet b;"],
    values: ["1+2,\n'c'", '1 + 2,\n"c"'],
  }));

test("where the copies of a chunk disagree, only that line is left alone", () =>
  becomes(
    {
      "a.ts": "<<both>>\nif (a) {\n  if (b) {\n    <<both>>\n  }\n}",
      both: ["one( )\ncall(first,second,theThird)", "one();\ncall(first,second,theThird)"],
    },
    { printWidth: 32 },
  ));

test("white space in template literals stays, though their references could move", async () => {
  const literal = "log(`a\n  \nb  \n`);\nlog(css`a{b:c}`);";
  const text = spell("md", { "a.ts": "function f(){\n<<body>>\n}\nlet  c=<<text>>;", body: literal, text: "`x\ny`" });
  const values = (document) => {
    const project = folder({ "a.md": document });
    project.litmap(["tangle", "--no-markers"]);
    return project.read("a.ts").match(/`[^`]*`/g);
  };
  const formatted = await format(text);
  assert.deepEqual(values(formatted), values(text));
  assert.match(formatted, /^function f\(\) \{$/m);
});

test("each output has the settings and the language of its own path", () =>
  becomes(
    {
      "src/a.ts": ['log("a")', "log('a');"],
      "b.css": ["a{\n<<rules>>\n}", "a {\n  <<rules>>\n}"],
      rules: ["color:red", "color: red;"],
      "c.yaml": ["top:\n      <<keys>>", "top:\n  <<keys>>"],
      keys: ["a:   1\nb:   2", "a: 1\nb: 2"],
      "d.py": "print( 1 )",
    },
    { files: { ".prettierrc": '{ "overrides": [{ "files": "src/*.ts", "options": { "singleQuote": true } }] }' } },
  ));

test("a chunk that is also in a file of an unknown language is left alone", () =>
  becomes({ "a.ts": ["<<shared>>\nb( )", "<<shared>>\nb();"], "b.py": "<<shared>>", shared: "a( );" }));

test("tests are formatted, in lists and quotes too, and an ignored chunk is not", async () => {
  const quoted = (text) => text.replace(/^(?=.)/gm, "> ");
  const listed = (mark, text) => `${mark} Item\n\n${text.replace(/^(?=.)/gm, "  ")}`;
  const ignored = `<!-- prettier-ignore -->\n${fence("ts file=b.ts", "b( )")}`;
  const before = [
    quoted(fence('ts test="one"', "1+1 // => 2")),
    listed("*", fence("ts file=a.ts", "if(a){b}")),
    ignored,
  ];
  const after = [
    quoted(fence('ts test="one"', "1 + 1; // => 2")),
    listed("-", fence("ts file=a.ts", "if (a) {", "  b;", "}")),
    ignored,
  ];
  assert.equal(await format(before.join("\n")), after.join("\n"));
  const withCrlf = (parts) => parts.join("\n").replaceAll("\n", "\r\n");
  assert.equal(await format(withCrlf(before), { endOfLine: "auto" }), withCrlf(after));
});

test("a change that needs another document's is left until that is made", async () => {
  const files = { "b.md": fence("ts name=next", "[1].map(f);") };
  assert.equal(
    await format(fence("ts file=a.ts", "one();", "two();", "<<next>>"), { files, semi: false }),
    fence("ts file=a.ts", "one()", "two();", "<<next>>"),
  );
});

test("an error elsewhere does not hide another document's use of a chunk", async () => {
  const files = { "b.md": fence("ts file=b.ts", "log(10 * <<sum>>);"), "c.md": fence("ts file=c.ts", "<<missing>>") };
  const text = `${fence("ts file=a.ts", "log(<<sum>>);")}\n${fence("ts name=sum", "(1 + 2)")}`;
  assert.equal(await format(text, { files }), text);
});

test("Markdown without chunks is Prettier's own, and chunks are safe in a text with no name", async () => {
  const text = "* a\n\n````md\n* b\n\n```js\nc( )\n```\n````\n";
  assert.equal(await format(text), await prettier.format(text, { parser: "markdown" }));
  const chunk = fence("ts name=sum", "(1+2)");
  assert.equal(await prettier.format(chunk, { parser: "markdown", plugins: [plugin] }), chunk);
});

test("the chunks of an MDX document are formatted as one program", async () => {
  const text = (code, sum) => `${fence("ts file=a.ts", code)}\n${fence("ts name=sum", sum)}`;
  const files = { "litmap.json": '{ "documents": ["*.mdx"] }' };
  assert.equal(
    await format(text("log(2*<<sum>>)", "(4+6)"), { name: "a.mdx", files }),
    text("log(2 * <<sum>>);", "(4 + 6)"),
  );
});

for (const [name, kept] of Object.entries({
  "an output block": `${fence("ts test=t", "log(1);")}\n${fence("json output", '{"a":1}')}`,
  "a quotation": fence("ts source=b.ts", "let  b"),
  "a paragraph whose mentions look like emphasis": `It is <<*>>, from <<rows*>>.\n\n${fence('ts name="*"', "<<rows*>>")}\n${fence('ts name="rows*"', "go();")}`,
  "a block in an admonition": '!!! note "Timer"\n    ```ts file=a.ts\n    let a;\n    let b;\n    ```\n',
}))
  test(`${name} stays as it is, while the text around it is formatted`, async () => {
    assert.equal(await format(`* a\n\n# Title\n\n${kept}\n*b*\n`), `- a\n\n# Title\n\n${kept}\n_b_\n`);
  });

function withPrettier(files) {
  const project = linkPackages(folder({ ".prettierrc": '{ "plugins": ["litmap/prettier"] }\n', ...files }), "litmap");
  return { project, run: (...args) => project.exec(process.execPath, [CLI, ...args]) };
}

test("with sync, formatting the whole folder leaves no hand edit, and formats plain files of the same name", () => {
  const { project, run } = withPrettier({
    "litmap.json": '{ "sync": true }',
    "z.md": spell("md", { "a.ts": "console.log(\n<<values>>\n)", values: "'x',\n2" }),
    "plain/a.ts": "log( 'y' )\n",
  });
  assert.equal(project.litmap(["run", "z.md"]).stdout, "x 2\n");
  assert.equal(run("--write", "--no-semi", ".").stderr, "");
  assert.equal(project.litmap(["tangle", "--check"]).status, 0);
  const { stdout, stderr } = project.litmap(["run", "z.md"]);
  assert.deepEqual([stdout, stderr, project.read("plain/a.ts")], ["x 2\n", "", 'log("y")\n']);
  assert.match(project.read("a.ts"), /"x",\n[\s\S]*^\)$/m);
  assert.equal(run("--check", "--no-semi", ".").status, 0);
});

test("--debug-check passes on documents with chunks", () => {
  const chunks = { "a.ts": "log( <<sum>> )", sum: "1+2" };
  const { run } = withPrettier({ "a.md": spell("md", chunks), "b/b.nw": spell("nw", { "b.ts": "b( )" }) });
  const { status, stderr } = run("--debug-check", "a.md", "b/b.nw");
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
});

test("code with an error is left alone with a located warning, and a document that is not UTF-8 is refused", () => {
  const text = spell("nw", { "a.ts": "a( )\n<<bad>>", bad: "let 1;" });
  const latin = Buffer.from("caf\xe9\n<<b.ts>>=\nb( )\n@\n", "latin1");
  const { project, run } = withPrettier({ "litmap.json": "{}", "a.nw": text, "b.nw": latin });
  const { stderr } = run("--write", "a.nw", "b.nw");
  assert.match(stderr, /^a\.nw:10:\d: warning: a\.ts was not formatted: /m);
  assert.match(stderr, /b\.nw: .*not UTF-8/);
  assert.deepEqual([project.read("a.nw"), fs.readFileSync(project.at("b.nw"))], [text, latin]);
});

test("each part is formatted in its own stage, unless that would change what a later stage means", async () => {
  const stage = (name) => `<!-- litmap: stage ${name} -->\n\n`;
  const text = (one, two, sum) =>
    [
      stage("one") + fence("ts file=a.ts", "<<first>>", "<<sum>>"),
      fence("ts name=first", one),
      fence("ts name=sum", sum),
      stage("two") + fence("ts name=first replace", two),
      fence("ts name=sum", "  + 2;"),
    ].join("\n");
  const formatted = await format(text("f( 1 )", "g( 2 )", "let n=1"));
  assert.match(formatted, /\nf\(1\);\n[\s\S]*\ng\(2\);\n/);
  assert.doesNotMatch(formatted, /n ?= ?1;/);
});
