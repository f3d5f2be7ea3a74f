import assert from "node:assert/strict";
import fs from "node:fs";
import { get } from "node:http";
import { test } from "node:test";
import { fence, folder, listen, spell, until } from "../../helpers/support.js";
import { deadLinks, pagesOf, woven } from "../../helpers/woven.js";

const hrefs = (element, query = "a") => element.find(query).map(({ href }) => href);

test("parts link to their neighbours and users across documents, and an output's lines lead back", () => {
  const project = folder({
    "a.md": `# A\n\nSee <<the steps>>, \`<<main.ts>>\` and <<nothing>>.\n\n${fence("ts file=main.ts", "function f(x: number) {", "  <<the steps>>", "", "  return x @<< <<a+b>>;", "}")}\n> ${fence('ts name="the steps"', "x++;", "x--;").replaceAll("\n", "\n> ")}`,
    "sub/b c.nw": `${spell("nw", [
      ["the steps", "f(<<a-b>>);"],
      ["a+b", "1"],
      ["a-b", "2"],
      ["the steps", "@@ // at"],
    ])}`,
  });
  const { status, messages, page } = woven(project, "--no-types");
  assert.deepEqual(
    { status, messages },
    { status: 0, messages: ["a.md:3:38: warning: the text mentions chunk <<nothing>>, which is not defined"] },
  );
  assert.deepEqual(pagesOf(project.at("site")), [
    "a.html",
    "index.html",
    "litmap/chunks.html",
    "litmap/files/main.ts.html",
    "litmap/identifiers.html",
    "sub/b c.html",
  ]);
  const [a, b] = [page("a.html"), page("sub/b c.html")];
  assert.deepEqual(hrefs(a.find("p")[0]), ["#chunk-the-steps", "#chunk-main-ts"]);
  assert.equal(a.texts("p")[0], "See <<the steps>>, <<main.ts>> and <<nothing>>.");
  assert.deepEqual(
    a.find("pre").map(({ text }) => text),
    ["function f(x: number) {\n  <<the steps>>\n\n  return x << <<a+b>>;\n}\n", "x++;\nx--;\n"],
  );
  assert.deepEqual(
    a
      .find("blockquote")[0]
      .find("figure")
      .map(({ id }) => id),
    ["chunk-the-steps"],
  );
  assert.deepEqual(hrefs(a.article, "a.reference"), ["#chunk-the-steps", "sub/b%20c.html#chunk-a-b"]);
  assert.deepEqual(a.texts("span.k"), ["function", "return"]);

  assert.deepEqual(
    b.find("figure").map(({ id }) => id.replace(/[\da-f]{6}$/, "HASH")),
    ["chunk-the-steps", "chunk-a-b", "chunk-a-b-HASH", "chunk-the-steps--2"],
  );
  assert.deepEqual(b.texts("span.sign"), ["+≡", "≡", "≡", "+≡"]);
  assert.deepEqual(hrefs(b.find("div.uses")[0]), [
    "../a.html#chunk-main-ts",
    "../a.html#chunk-the-steps",
    "#chunk-the-steps--2",
  ]);

  const output = page("litmap/files/main.ts.html");
  assert.equal(output.find("pre")[0].text, project.litmap(["tangle", "-R", "main.ts"]).stdout);
  const places = [
    "a.html#L6",
    "a.html#L14",
    "a.html#L15",
    "sub/b%20c.html#L4",
    "sub/b%20c.html#L19",
    "a.html#L8",
    "a.html#L9",
    "a.html#L10",
  ];
  assert.deepEqual(
    hrefs(output.article, "a.number"),
    places.map((place) => `../../${place}`),
  );
  assert.deepEqual(page("litmap/chunks.html").texts("dt"), ["<<a-b>>", "<<a+b>>", "<<main.ts>>", "<<the steps>>"]);

  // The check of links can fail.
  project.remove("site/sub");
  assert.ok(deadLinks(project.at("site")).includes("a.html: sub/b%20c.html#chunk-a-b"));
});

test("names have the types and the definitions of the whole program, and the index has noweb's too", () => {
  const project = folder({
    "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"] } }',
    "a.md": spell("md", {
      "a.ts":
        'import { limit } from "./plain.js";\n/** Keeps `value`. */\nexport class Box<T> {\n  constructor(readonly value: T) {}\n  size(given: string | number) {\n    if (typeof given === "string") <<measure it>>\n    return limit;\n  }\n}',
      "measure it": "return given.length;",
    }),
    "plain.ts": "\nexport const limit = 3;\n",
    "b.nw":
      '<<b.ts>>=\nimport { Box } from "./a.js";\nconst box = new Box(1);\n@ %def box\n<<c.c>>=\nint count;\n@ %def count\nSee [[count]].\n<<c.c>>=\nint more = count + counter;\n',
  });
  const { stderr, page } = woven(project);
  assert.equal(stderr, "");
  const hovers = new Function("litmapData", `return ${project.read("site/litmap/types.js")}`)((value) => value);
  const read = ({ text, href, dataType }) => [
    text,
    href,
    hovers[dataType]?.replace(/<p>/, " | ").replace(/<.*?>/g, ""),
  ];
  const [a, b] = [page("a.html"), page("b.html")];
  assert.deepEqual(read(a.byId("chunk-measure-it").find("pre")[0].find("a")[0]), [
    "given",
    "#def-given",
    "(parameter) given: string",
  ]);
  assert.deepEqual(read(a.find("a").findLast(({ text }) => text === "limit")), [
    "limit",
    "litmap/files/plain.ts.html#L2",
    "(alias) const limit: 3\nimport limit",
  ]);
  assert.deepEqual(read(b.find("a").findLast(({ text }) => text === "Box")).slice(0, 2), ["Box", "a.html#def-box"]);
  assert.deepEqual(read(a.byId("def-box")), ["Box", undefined, "class Box&lt;T&gt; | Keeps value."]);
  assert.deepEqual(
    b
      .find("a")
      .filter(({ text }) => text === "count")
      .map(({ href }) => href),
    ["#chunk-c-c", "#chunk-c-c"],
  );
  assert.deepEqual(page("litmap/identifiers.html").texts("dt"), [
    "box variable",
    "Box class",
    "count",
    "limit variable",
    "size member of Box",
  ]);
});

test("an error is reported and marked, the rest is woven, and a doubling chain costs nothing", () => {
  const chain = Array.from({ length: 40 }, (_, n) => [`c${n}`, `<<c${n + 1}>>\n<<c${n + 1}>>`]);
  const project = folder({
    "a.md": spell("md", [
      ["a.ts", "<<the stpe>>\n<<loop>>"],
      ["the step", "1;"],
      ["loop", "<<loop>>"],
      ["huge.ts", "<<c0>>"],
      ...chain,
      ["c40", "let x;"],
    ]),
  });
  const { status, messages, page } = woven(project, "--no-types");
  assert.equal(status, 1);
  assert.equal(messages[0], "a.md:4:1: error: chunk <<the stpe>> is not defined");
  const a = page("a.html");
  assert.deepEqual(a.texts("mark"), ["<<the stpe>>", "<<loop>>"]);
  assert.equal(a.texts("p.fault")[0], "Line 4: chunk <<the stpe>> is not defined; did you mean <<the step>>?");
  assert.match(a.byId("chunk-huge-ts").text, /past the limit/);
  assert.deepEqual([a.find("figure").length, a.texts("span.k")], [45, ["let"]]);
  assert.ok(project.read("site/a.html").length < 50_000);
});

test("links lead to pages, pictures are copied, and nothing is taken from outside or from the network", () => {
  const links = [
    "../index.md#über-uns",
    "../b.nw",
    "../x.txt",
    "../notes.txt",
    "#absent",
    "gone.md",
    "../.env",
    "../../secret.txt",
    "https://example.com/a",
  ];
  const pictures = ["pic%20one.svg", "../../secret.png", "https://example.com/badge.svg"];
  const outer = folder({
    "p/litmap.json": "{}",
    "p/docs/a.md": [...links.map((url) => `[link](${url})`), ...pictures.map((url) => `![picture](${url})`)].join("\n"),
    "p/docs/pic one.svg": "<svg/>",
    "p/index.md": "# Home\n\n## Über uns\n",
    "p/b.nw": "<<x.txt>>=\nx\n",
    "p/b.md": "Other.\n",
    "p/notes.txt": "notes",
    "p/.env": "KEY=1",
    "secret.txt": "",
    "secret.png": "",
  });
  const project = {
    ...outer,
    at: (name) => outer.at(`p/${name}`),
    has: (name) => outer.has(`p/${name}`),
    litmap: (args) => outer.litmap(args, { cwd: "p" }),
  };
  const { status, messages, page } = woven(project);
  assert.deepEqual(hrefs(page("docs/a.html").article), [
    "../index.html#%C3%BCber-uns",
    "../b.nw.html",
    "../litmap/files/x.txt.html",
    "../litmap/files/notes.txt.html",
    "https://example.com/a",
    "https://example.com/badge.svg",
  ]);
  assert.deepEqual(
    page("docs/a.html")
      .find("img")
      .map(({ src }) => src),
    ["pic%20one.svg"],
  );
  assert.deepEqual(
    [status, messages],
    [
      0,
      [
        "docs/a.md:5:8: warning: docs/a.md has no heading or anchor #absent",
        "docs/a.md:6:8: warning: broken link: gone.md does not exist",
        "docs/a.md:11:12: warning: cannot find the image ../../secret.png in the project, so it is not shown",
      ],
    ],
  );
  assert.deepEqual(page("index.html").texts("h1"), ["Home"]);
  assert.deepEqual(page("litmap/contents.html").texts("h2"), ["Documents", "Files"]);
});

test("a named document brings those that it shares chunks with, and a whole weave clears away only its own", () => {
  const project = folder({
    "litmap.json": '{ "documents": ["*.md"] }',
    "a.md": fence("txt file=a.txt", "<<b>>"),
    "b.md": fence("txt name=b", "b"),
    "c.md": "C\n",
    "site/CNAME": "mine",
  });
  woven(project, "a.md");
  assert.deepEqual(
    ["a", "b", "c"].map((name) => project.has(`site/${name}.html`)),
    [true, true, false],
  );
  woven(project);
  project.remove("c.md");
  woven(project);
  assert.deepEqual([project.has("site/c.html"), project.read("site/CNAME")], [false, "mine"]);
  project.remove(".litmap");
  assert.equal(woven(project.edit("b.md", "b\n```", "bb\n```")).status, 0);
  project.edit("site/b.html", "bb", "by hand");
  assert.match(
    project.litmap(["weave"]).stderr,
    /site\/b\.html already exists, and was edited or was not written by litmap weave/,
  );
  assert.match(project.read("site/b.html"), /by hand/);
});

test("--watch serves the site's folder alone, and only under a loopback name", async (t) => {
  const project = folder({ "a.md": "First.\n", "secret.txt": "secret", "site/keep": "" });
  fs.symlinkSync("../secret.txt", project.at("site/link.txt"));
  const child = project.start(["weave", "--watch", "--port", "0"]);
  t.after(() => child.kill());
  const heard = listen(child);
  const [, port] = await until(
    () => /serving http:\/\/127\.0\.0\.1:(\d+)\//.exec(heard.stdout),
    () => heard.stderr,
  );
  const statusOf = (path, headers) =>
    new Promise((resolve) =>
      get({ host: "127.0.0.1", port, path, headers }, (response) => resolve(response.resume().statusCode)),
    );
  const paths = ["/", "/a.html", "/../secret.txt", "/%2e%2e/secret.txt", "/..%2fsecret.txt", "/link.txt", "/%", "/%00"];
  assert.deepEqual(await Promise.all(paths.map((path) => statusOf(path))), [200, 200, 404, 404, 404, 404, 404, 404]);
  assert.equal(await statusOf("/a.html", { host: "example.com" }), 403);
});

test("a site that is woven among its sources never removes one of their pictures", () => {
  const project = folder({ "a.md": "![a](a.svg)\n", "a.svg": "<svg/>" });
  for (const text of ["![a](a.svg)\n", "No picture.\n"])
    assert.equal(project.write({ "a.md": text }).litmap(["weave", "--out-dir", "."]).status, 0);
  assert.equal(project.read("a.svg"), "<svg/>");
});
