import assert from "node:assert/strict";
import { test } from "node:test";
import { fence, folder, spell } from "../../helpers/support.js";
import { woven } from "../../helpers/woven.js";

function pageOf(name, text, ...args) {
  const project = folder({ [name]: text });
  const { page, messages } = woven(project, "--no-types", ...args);
  return { ...page(name.replace(/\.\w+$/, ".html")), messages, project };
}

test("Markdown has front matter, GitHub's extensions and maths, also where a long document is read in pieces", () => {
  const filler = Array.from({ length: 30 }, (_, n) => `${"word ".repeat(300)}\n\n${fence("txt file=a.txt", n)}\n`).join(
    "",
  );
  const text = `---\ntitle: "A: title"\nlang: fr\n---\n\n## Same\n\n~~Old~~ $x^2$ from $5 to $6, [far][end] and a note[^n].\n\n| a |\n| - |\n| b |\n\n- [x] done\n\n$$\n\\nonsense\n$$\n\n${fence("python", "def f(): <<a.txt>>")}${filler}## Same\n\n[end]: https://example.com/\n[^n]: The note.\n`;
  const { find, texts, messages, project } = pageOf("a.md", text);
  assert.deepEqual([texts("h1"), find("h2").map(({ id }) => id)], [["A: title"], ["same", "same-1", "footnote-label"]]);
  assert.match(project.read("site/a.html"), /<html lang="fr">/);
  assert.deepEqual(
    [texts("del"), texts("td"), texts("annotation"), find("input").length],
    [["Old"], ["b"], ["x^2"], 1],
  );
  assert.match(texts("p")[0], / from \$5 to \$6, far and a note1\.$/);
  assert.equal(find("a").find(({ text }) => text === "far").href, "https://example.com/");
  assert.match(texts("section")[0], /The note\./);
  assert.deepEqual(
    [texts("pre").slice(0, 2), texts("span.k"), find("figure").length],
    [["\\nonsense", "def f(): <<a.txt>>"], ["def"], 30],
  );
  assert.deepEqual(messages, [
    "a.md:17:1: warning: cannot render this formula, so its source is shown: Undefined control sequence: \\nonsense",
  ]);
  assert.ok(project.has("site/litmap/katex/fonts/KaTeX_Main-Regular.woff2"));
});

test("GitHub's alerts get a label, and its maths may stand in backticks", () => {
  const text =
    "> [!NOTE]\n> Mind *this*.\n\n> [!warning]\n>\n> ```txt file=a.txt\n> a\n> ```\n\n> [!TIP] *quoted*\n\n> [!OTHER]\n\n$`x^2`$\n";
  const { find, texts } = pageOf("a.md", text);
  assert.deepEqual([texts("p.kind"), texts("p")[1], find("figure").length], [["Note", "Warning"], "Mind this.", 1]);
  assert.deepEqual(
    texts("blockquote").map((quote) => quote.trim()),
    ["[!TIP] quoted", "[!OTHER]"],
  );
  assert.deepEqual(texts("annotation"), ["x^2"]);
});

test("LaTeX prose keeps its structure and its text", () => {
  const text = String.raw`\documentclass[11pt]{article}\usepackage{noweb}
\newcommand{\pair}[2]{(#1, #2)} \def\R{\mathbb{R}} \def\forever{\forever\forever}
\title{On \emph{counting}}
\begin{document}\maketitle
\section{One}\label{s:one} % unseen
It is {\em very \bf good}---${"``"}caf\'e''~\pair{a}{b}, 50\% \strange{kept} \LaTeX\ [[a_b % [0]]]; <<the part>>.\footnote{Aside.}
\ifx\nothing\undefined Shown.\else Hidden.\fi

\begin{enumerate}
\item First, with \verb|\x{|.
<<the part>>=
code
@ %def code
\item Second, $x \in \R$, as in \ref{s:one}.
\end{enumerate}
\subsection*{Two}
\begin{verbatim}
  [[as]] \is
\end{verbatim}
\begin{tabular}{l|r}\hline a & b \\ \multicolumn{2}{c}{c}\\ \end{tabular}
\begin{description}\item[Term] Meaning.\end{description}
\begin{equation}\label{e} a = b \end{equation}
\section{Three}
<<out>>=
<<the part>>
@
\end{document}
`;
  const { find, texts, messages } = pageOf("a.nw", text);
  assert.deepEqual(messages, [
    "a.nw:6:58: warning: unknown LaTeX macro \\strange; its argument is shown instead, or its name if it has none",
  ]);
  assert.deepEqual([texts("h1"), texts("h2"), texts("h3")], [["On counting"], ["One", "Three"], ["Two"]]);
  assert.equal(
    texts("p")
      .find((one) => one.startsWith("It"))
      .replace(/ +/g, " "),
    "It is very good—“café”\u00a0(a, b), 50% kept LaTeX a_b % [0]; <<the part>>.1 Shown.",
  );
  assert.deepEqual(
    [texts("em"), texts("strong"), texts("td"), texts("dt")],
    [["very good"], ["good"], ["a", "b", "c"], ["Term"]],
  );
  const [first, second] = find("ol")[0].find("li");
  assert.deepEqual(
    [first.find("code")[0].text, first.find("figure")[0].id, second.find("a")[0].text],
    ["\\x{", "chunk-the-part", "“One”"],
  );
  assert.equal(find("pre")[1].text, "  [[as]] \\is");
  assert.equal(find("span.katex").length, 2);
});

test("the language of noweb prose is detected, or given, and no chunk is lost in it", () => {
  const chunk = "\n<<a.txt>>=\nx\n@\n";
  const html = pageOf(
    "a.nw",
    `<html><head><title>T</title></head><body><h2>Part</h2><p>*One* [[a<b]]${chunk}Two\n\nThree<!--${chunk}--></body></html>`,
  );
  assert.deepEqual(
    [html.texts("h1"), html.texts("em"), html.texts("code")[0], html.find("figure").length],
    [["T"], [], "a<b", 2],
  );
  const markdown = `Plain *one*, \`[[as is]]\` and @[[this]].${chunk}`;
  assert.deepEqual(pageOf("a.nw", markdown).texts("p"), ["Plain one, [[as is]] and [[this]]."]);
  assert.deepEqual(pageOf("a.nw", "*one* \\textsl{two}", "--prose", "html").texts("p"), ["*one* \\textsl{two}"]);
  const runaway = pageOf("a.nw", `\\section{A}\\def\\a{\\a\\a}\\a ${"{".repeat(20_000)}${"}".repeat(20_000)}${chunk}`);
  assert.equal(runaway.find("figure").length, 1);
  assert.match(pageOf("a.md", `${"> ".repeat(100_000)}deep`).messages[0], /cannot parse .* as markdown/);
  assert.match(runaway.messages[0], /cannot parse .* as latex, so it is shown as plain text/);
});

test("a quoted name may have quotes of its own", () => {
  const page = pageOf("a.nw", "See [[<<add [[x[0]]] up>>]], [[<<]] and [[>>]].\n<<add [[x[0]]] up>>=\nx\n@\n");
  assert.deepEqual(page.texts("p")[0], "See <<add [[x[0]]] up>>, << and >>.");
  assert.equal(page.find("p")[0].find("a.mention").length, 1);
});

test("names, code and paths stay text, and raw HTML is made safe unless it is allowed", () => {
  const nasty = "'><img src=x onerror=alert(1)>&amp;";
  const raw =
    '<script>alert(1)</script>\n\n<b onclick="alert(1)" style="color: red">bold</b> <iframe src="https://example.com"></iframe> [x](javascript:alert(1)) <kbd>K</kbd> \ue0000\ue001\n\n';
  const name = `${nasty}.md`;
  const text =
    raw +
    spell("md", {
      [`${nasty.replaceAll(" ", "_")}.html`]: `<<${nasty}>>`,
      [nasty]: `</code></pre><script>alert("${nasty}")</script>`,
    });
  const project = folder({ [name]: text });
  const { page } = woven(project);
  for (const file of [
    `${nasty}.html`,
    "index.html",
    "litmap/chunks.html",
    `litmap/files/${nasty.replaceAll(" ", "_")}.html.html`,
  ]) {
    const { all } = page(file);
    const risky = all.filter(
      (one) =>
        /^(?:img|iframe)$/.test(one.tag) ||
        (one.tag === "script" && !one.src) ||
        one.onClick ||
        one.style ||
        one.href?.startsWith("javascript"),
    );
    assert.deepEqual(risky, []);
  }
  const { texts } = page(`${nasty}.html`);
  assert.deepEqual(
    [texts("b"), texts("kbd"), texts("a.reference"), texts("figure").length],
    [["bold"], ["K"], [`<<${nasty}>>`], 2],
  );
  assert.match(texts("p")[0], /\ue0000\ue001$/);
  const allowed = woven(project, "--allow-html").page(`${nasty}.html`);
  assert.deepEqual(
    [allowed.texts("script"), allowed.find("iframe").length, allowed.find("img").length],
    [["alert(1)"], 1, 0],
  );
});
