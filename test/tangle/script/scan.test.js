import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { insideTest, scanScript } from "../../../build/tangle/script/scan.js";
import { ROOT } from "../../helpers/support.js";

const ts = createRequire(import.meta.url)("typescript");

/** The lines, from 1, that start inside a literal, JSX text or a comment, by TypeScript's parser. */
function byTypeScript(name, text) {
  const source = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  assert.deepEqual(
    source.parseDiagnostics.map((found) => found.messageText),
    [],
    text.slice(0, 200),
  );
  const isOpaque = new Uint8Array(text.length + 1);
  (function visit(node) {
    if (ts.isJSDoc(node)) return;
    if (ts.isJsxText(node)) return void isOpaque.fill(1, node.pos, node.end + 1);
    const trivia = text.slice(node.pos, node.getStart());
    for (const { 0: comment, index } of trivia.matchAll(/\/\/.*|\/\*.*?\*\/|\/\*[\s\S]*?\*\//g))
      isOpaque.fill(1, node.pos + index + 1, node.pos + index + comment.length);
    if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node) || ts.isTemplateLiteralTypeNode(node))
      isOpaque.fill(1, node.getStart() + 1, node.end);
    else node.getChildren().forEach(visit);
  })(source);
  return linesWhere(text, (offset) => isOpaque[offset] === 1);
}

function linesWhere(text, isInside) {
  return Array.from(text.matchAll(/\n/g), ({ index }, line) => (isInside(index + 1) ? [line + 2] : [])).flat();
}

function agree(name, text) {
  const ours = linesWhere(text, insideTest(scanScript(text, !/\.[cm]?ts$/.test(name)).opaque));
  assert.deepEqual(ours, byTypeScript(name, text), `${name}: ${text.slice(0, 200)}`);
  return ours.length;
}

/** Each would lead a careless scanner to open or miss the template that follows it. */
const TRAPS = [
  "x = /`/;",
  "x = /[/`]/.test(y);",
  "x = /\\/`/;",
  "if (a) /`/.test(b);",
  "while ((a)) /'/.test(`\n`);",
  "for await (a of b) /`/.test(b);",
  "x = (a) / b + `/\n`;",
  "x = a.if(b) / c + `/\n`;",
  "x = a[0] / b + `/\n`;",
  "x = a! / b + `/\n`;",
  "x = !/`/.test(a);",
  "a\n!/`/.test(b);",
  "x = a++ / b + `/\n`;",
  "x = a.return / b + `/\n`;",
  "x = a?.of / b + `/\n`;",
  "x = 1. / b + `/\n`;",
  "x = é / b + `/\n`;",
  "x = a /* c */ / b + `/\n`;",
  "x = /* c */ /`/;",
  "x = // c)\n /`/;",
  "x = /a/ / b + `/\n`;",
  "x = [.../`/.exec(a)];",
  "function f() { return /`/; }",
  "{}\n/`/.test(a);",
  "x = a < b ? /`/ : c > /`/;",
  "x = '`' + \"'`\" + '\\'`';",
  "x = 'a\\\nb';",
  "x = `a${`b${{ c: '}' }.c}\n`}\\`\n`;",
  "// `\n/* `\n */",
  "type T = `a${\nstring}`;",
  "x = a << b >> c;",
  "x = f<T>(a) / b + `/\n`;",
  "const f = <T,>(a: T) => a;",
  "const f = <T extends { a: 'b' }>(a: T) => a;",
  "type F = <T>(a: T) => T;",
  "interface I {\n  <T>(a: T): T;\n  new <T>(a: `\n`): T;\n}",
  "const f = function <T>(a: T) {\n  return a;\n};",
];

const JSX_TRAPS = [
  "x = <p>it's `\n  // text\n</p>;",
  "x = <>\n<a href='/*\n'>{`\n`}</a>\n{\n// code\n1}\n</>;",
  "x = <A.B\n  // comment\n  a-b={<c />}\n  {...d}\n/> / 2;",
  "x = <Table<Row, () => void>\n  rows={a}>\n</Table>;",
  "x = a ? <b>\n</b> : c && <d e=<f>\n</f> />;",
  "x = () => <a>{list.map(<T,>(b: T) =>\n<c>\n</c>)}</a>;",
  "export default <a>\n</a>;",
];

const around = (trap) => `${trap}\nafter();\ny = \`\n\`;\nlast();\n`;

test("regular expressions, divisions, strings and types do not mislead the scanner", () => {
  for (const trap of TRAPS) for (const name of ["a.ts", "a.tsx"]) assert.ok(agree(name, around(trap)) > 0);
  agree("a.ts", around("x = <T>a / b + `/\n`;"));
});

test("JSX text is told from the code around it and inside it", () => {
  for (const trap of JSX_TRAPS) assert.ok(agree("a.tsx", around(trap)) > 0);
});

test("the scanner agrees with TypeScript on real code", () => {
  const folders = process.env.SCRIPT_CORPUS
    ? [process.env.SCRIPT_CORPUS]
    : ["src", "tangle", "test"].map((name) => path.join(ROOT, name));
  const files = folders.flatMap((dir) => fs.readdirSync(dir, { recursive: true }).map((name) => path.join(dir, name)));
  const scripts = files.filter((file) => /\.[cm]?[jt]sx?$/.test(file) && fs.statSync(file).isFile());
  assert.ok(scripts.reduce((sum, file) => sum + agree(file, fs.readFileSync(file, "utf8")), 0) > 100);
});

test("text that is no program is scanned to its end", () => {
  for (const piece of ["x=<a>{", "<a>", "=/[", "`${", "x=<a<"]) {
    const text = `${piece.repeat(100_000)}\nlast\n`;
    assert.ok(scanScript(text, true).opaque.every(({ start, end }) => start < end && end <= text.length + 1));
  }
});
