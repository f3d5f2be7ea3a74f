import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder } from "../../helpers/support.js";
import { woven } from "../../helpers/woven.js";

function weave(files) {
  const project = folder(files);
  return { project, ...woven(project, "--no-types") };
}

const byClass = ({ all }, name) => all.find(({ className }) => className?.includes(name));

/** The site's title, and the lines of the sidebar with a dash for each level. */
function frameOf(page) {
  const lines = byClass(page, "side")
    .find("li")
    .map(({ text, dataDepth = 0 }) => "-".repeat(dataDepth) + text);
  return [byClass(page, "brand").text, ...lines];
}

test("the setting gives the title and the order, and a page without a heading is named for its file", () => {
  const { page, messages } = weave({
    "litmap.json": '{ "weave": { "title": "<Book>", "order": ["z.md", "part/*.md", "gone.md"] } }',
    "mkdocs.yml": "site_name: Other\ndocs_dir: .\nnav: [README.md]\n",
    "README.md": "# Read me\n",
    "z.md": "# Z\n",
    "part/02-getting-started.md": "Text.\n",
  });
  assert.deepEqual(frameOf(page("z.html")), ["<Book>", "Z", "Getting started", "Read me"]);
  assert.deepEqual(
    byClass(page("part/02-getting-started.html"), "turns")
      .find("a")
      .map(({ text }) => text),
    ["Z", "Read me"],
  );
  assert.match(messages.join("\n"), /^litmap\.json:1:\d+: warning: gone\.md in "weave.order" does not match/);
});

test("MkDocs's nav and mdBook's summary give the order, the labels and the groups", () => {
  const pages = { "book/src/a.md": "# A\n", "book/src/b.md": "# B\n", "book/src/c.md": "# C\n" };
  const nav =
    "site_name: Tea\ndocs_dir: src\nx: !!python/name:a.b\nnav:\n- c.md\n- <b>Part</b>:\n  - Second: b.md\n- Away:\n  - https://example.com\n";
  assert.deepEqual(frameOf(weave({ ...pages, "book/mkdocs.yml": nav }).page("index.html")), [
    "Tea",
    "C",
    "Part",
    "-Second",
    "A",
  ]);
  const summary = {
    "book/book.toml": '[book]\ntitle = "Tea"\n',
    "book/src/SUMMARY.md": "# Summary\n\n[Start](c.md)\n\n# *Part*\n\n- [Bee](./b.md)\n  - [Ay](a.md)\n",
  };
  assert.deepEqual(frameOf(weave({ ...pages, ...summary }).page("index.html")), [
    "Tea",
    "Start",
    "Part",
    "Bee",
    "-Ay",
    "Summary",
  ]);
});

test("admonitions, tabs and definitions hold Markdown and chunks, and their marks stay text in code", () => {
  const { page } = weave({
    "a.md": `import Tabs from '@theme/Tabs';

!!! warning "Mind <img src=x onerror=alert(1)> *this*"

    Outer.

    /// tip | Inner
    Deep.
    ///

??? note
    Folded.

:::danger[Hot]
${fence("ts file=a.ts", "::: tip", ":::")}:::

=== "One"
    First.

=== "Two"
    Second.

::: code-group
${fence("sh [npm]", "npm i")}${fence("ts file=b.ts", "1;")}:::

<Tabs>
  <TabItem value="a" label="Apple">
    An **apple**.
  </TabItem>
  <TabItem value="pear">A pear.</TabItem>
</Tabs>

Term
:   Its meaning.

${fence("text", "!!! note", "    kept")}    ::: tip
    :::

/// unclosed

??? what is this
`,
  });
  const { find, texts, article } = page("a.html");
  assert.deepEqual(texts(".kind"), [
    "Mind x this",
    "Inner",
    "Note",
    "Hot",
    "One",
    "Two",
    "npm",
    "b.ts",
    "Apple",
    "pear",
  ]);
  assert.deepEqual(
    find(".warning")[0]
      .find(".tip")
      .map(({ text }) => text.trim()),
    ["Inner\nDeep."],
  );
  assert.equal(find(".caution")[0].find("figure.chunk").length, 1);
  assert.deepEqual(
    find(".tabs").map((set) => set.find(".tab").length),
    [2, 2, 2],
  );
  assert.deepEqual(
    [texts("strong"), texts("dt"), texts("dd"), find("details").length],
    [["apple"], ["Term"], ["Its meaning."], 1],
  );
  assert.deepEqual(texts("pre"), ["::: tip\n:::", "npm i", "1;", "!!! note\n    kept", "::: tip\n:::"]);
  assert.deepEqual(texts("p").slice(-2), ["/// unclosed", "??? what is this"]);
  assert.doesNotMatch(article.text, /import|TabItem|\ue000/);
  assert.ok(article.find("").every(({ onError }) => onError === undefined));
});

test("a tag for tabs may take several lines, and its values may give the labels", () => {
  const tabs = `<Tabs
  defaultValue="a"
  values={[
    { label: 'Apple', value: 'a' },
  ]}>
<TabItem value="a">One.</TabItem>
<TabItem
  value="b"
  label="Banana">

Two.

</TabItem>
</Tabs>`;
  const { texts } = weave({ "a.md": `${tabs}\n\n${fence("text", tabs)}`.replaceAll("\n", "\r\n") }).page("a.html");
  assert.deepEqual([texts("p"), texts("pre")], [["Apple", "One.", "Banana", "Two."], [tabs]]);
});

test("a warning points at the link, the file name or the key, and not at the same letters in a sentence", () => {
  const { messages, page } = weave({
    "a.md": "We lost gone.md and a b.md.\n[x](gone.md) [y](a%20b.md)\n",
    "b.nw":
      "\\newtheorem{t}{T}[section]\\section{Odd} An intro, key, here.\n\\input{intro} \\cite{k, key}\\bibliography{r}\n",
    "r.bib": "@book{k, author = {{ACME, Inc.}}}",
  });
  assert.deepEqual(
    messages.map((message) => message.split(": ")[0]),
    ["a.md:2:5", "a.md:2:18", "b.nw:2:8", "b.nw:2:24"],
  );
  assert.doesNotMatch(page("b.html").article.text, /section|\.\./);
});

test("a LaTeX book has the order, the macros, the labels and the bibliography of its main file", () => {
  const { page, messages, project } = weave({
    "doc/main.tex": String.raw`\documentclass{book}\input{macros}\title{On Tea}\begin{document}
\part{Leaves}\include{../z}
%\input{../a}
\input{../m.tex}\input{../a}\bibliography{refs}\end{document}`,
    "doc/macros.tex": String.raw`\newcommand{\tea}{oolong}\DeclarePairedDelimiter{\ceil}{\lceil}{\rceil}`,
    "doc/refs.bib":
      '@string{cj = "Comput. J."}\n@article{lp, author = {Knuth, Donald and M{\\"u}ller, A.}, title = "Literate {P}rogramming", journal = cj, year = 1984}\n',
    "z.nw": String.raw`\chapter{Zed}\label{z}\tea{} $\ceil{x}$ \odd{a} \odd{b} \cite[p.~9]{lp} \cite{none}
\begin{minted}
[linenos]
{sh}
echo 100% {[[x]]
\end{minted}
\begin{lstlisting}[language=C]
int $a; \input{loop}
\end{lstlisting}
\mintinline{c}|a%b| \input{loop} \input{../outside} \includegraphics{fig}`,
    "loop.tex": "Round \\input{loop}\n",
    "fig.pdf": "%PDF-1.4\n",
    "m.nw": String.raw`\chapter{Em}See \cref{z}, \odd{c}.`,
    "a.nw": String.raw`\chapter{Ay}\input{m}`,
  });
  const { texts, find } = page("z.html");
  assert.deepEqual(frameOf(page("m.html")), ["On Tea", "Leaves", "-Zed", "-Em", "-Ay"]);
  assert.deepEqual(texts("pre"), ["echo 100% {[[x]]", "int $a; \\input{loop}"]);
  assert.match(texts("p").join("|"), /oolong .* a b \[1, p\.\s9\] \[none\]\|a%b Round\s+fig\.pdf$/);
  assert.deepEqual(texts("li"), ["Donald Knuth, A. Müller. Literate Programming. Comput. J., 1984."]);
  assert.ok(find("object").length === 1 && project.has("site/fig.pdf"));
  assert.deepEqual([page("m.html").texts("a"), page("a.html").texts("a")], [["“Zed”"], ["Em"]]);
  assert.deepEqual(
    messages.map((message) => message.replace(/:\d+:\d+: warning|(?:, so|;) .*/g, "")),
    [
      "loop.tex: the file loop includes itself",
      "m.nw: unknown LaTeX macro \\odd",
      "z.nw: cannot find the citation key none in the bibliography",
      "z.nw: cannot find a text file named ../outside in the project",
    ],
  );
});

test("--pdf says how to get a browser, and replaces no file of another kind", () => {
  const project = folder({ "a.md": "# A\n" });
  const { status, stderr } = project.litmap(["weave", "--pdf", "a.pdf"], {
    env: { ...process.env, CHROME_PATH: project.at("none") },
  });
  assert.equal(status, 1);
  assert.match(stderr, /install Chrome .*CHROME_PATH/);
  assert.match(project.litmap(["weave", "--pdf", "a.md"]).stderr, /this file already exists and is not a PDF/);
  assert.equal(project.read("a.md"), "# A\n");
});
