import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { fence, folder, linkPackages, packageFolder, spell, where } from "../../helpers/support.js";

const configOf = (entry, imports = "") =>
  `import litmap from "litmap/eslint";\n${imports}\nexport default [...litmap.configs.recommended, ${entry}];`;

function withEslint(files) {
  const project = linkPackages(folder({ "litmap.json": "{}", ...files }), "litmap", "typescript", "typescript-eslint");
  function lint(...args) {
    const { stdout, stderr } = project.exec(process.execPath, [
      `${packageFolder("eslint")}/bin/eslint.js`,
      "-f",
      "json",
      ...args,
    ]);
    assert.equal(stderr, "");
    const messages = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
      messages.map((message) => ({
        ...message,
        at: `${path.relative(project.dir, filePath)}:${message.line}:${message.column}`,
      })),
    );
    return { messages, shown: messages.map(({ at, ruleId }) => `${at} ${ruleId}`).sort() };
  }
  return { project, lint, at: (name, needle) => `${name}:${where(project.read(name), needle)}` };
}

test("type-aware rules see outputs that are not on disk, from documents and from plain files", () => {
  const { lint, at } = withEslint({
    "eslint.config.mjs": configOf(
      `{ files: ["**/*.ts"], languageOptions: { parser: ts.parser, parserOptions: { projectService: true } },
         plugins: { ts: ts.plugin }, rules: { "ts/no-floating-promises": 2, "ts/no-unused-vars": 2 } }`,
      'import ts from "typescript-eslint";',
    ),
    "tsconfig.json":
      '{ "compilerOptions": { "module": "nodenext", "lib": ["es2015"] }, "include": ["src", "main.ts"] }',
    "a.md": spell("md", {
      "src/save.ts": "export async function save() {}",
      "src/a.ts": 'import { save } from "./save.js";\n<<body>>',
    }),
    "b.nw": spell("nw", { body: "  save();" }),
    "main.ts": 'import { save } from "./src/save.js";\nsave();\n',
  });
  assert.deepEqual(lint(".").shown, [
    `${at("b.nw", "save()")} ts/no-floating-promises`,
    "main.ts:2:1 ts/no-floating-promises",
  ]);
});

test("a problem is reported once, and fixed only if every copy of its chunk has it", () => {
  const twice = "export function a() {\n  <<body>>\n}\nexport function b() {\n  <<body>>\n  y = 2;\n}";
  const { project, lint, at } = withEslint({
    "litmap.json": '{ "sync": true }',
    "eslint.config.mjs": configOf('{ files: ["src/*.js"], rules: { "prefer-const": 2 } }'),
    "a.md": spell("md", { "src/a.js": twice, body: "let x = 1;\nlet y = x;", "other.js": "let z = 1;", "c.py": "let" }),
  });
  assert.equal(project.litmap(["tangle"]).status, 0);
  assert.deepEqual(
    lint(".").shown,
    [`${at("a.md", "x = 1")} prefer-const`, `${at("a.md", "y = x")} prefer-const`].sort(),
  );
  lint("--fix", ".");
  assert.match(project.read("a.md"), /^const x = 1;\nlet y = x;$/m);
  assert.equal(project.litmap(["tangle"]).stderr, "");
  assert.match(project.read("src/a.js"), /const x/);
});

test("fixes and suggestions keep a document's quotes and line ends, and comments disable rules", () => {
  const code = ["if (a) b();", "a == b;", "// eslint-disable-next-line eqeqeq", "b == a;"];
  const text = `\ufeff🧵\n\n${fence("js file=a.js", ...code).replace(/^(?=.)/gm, "> ")}`.replaceAll("\n", "\r\n");
  const { project, lint } = withEslint({
    "eslint.config.mjs": configOf('{ files: ["*.js"], rules: { curly: 2, "brace-style": 2, eqeqeq: 2 } }'),
    "a.md": text,
  });
  const { messages, shown } = lint("--fix", "a.md");
  const fixed = text.replace("if (a) b();", "if (a) {\r\n> b();\r\n> }");
  assert.deepEqual([project.read("a.md"), shown], [fixed, ["a.md:7:5 eqeqeq"]]);
  const { range, text: inserted } = messages[0].suggestions[0].fix;
  assert.equal(
    fixed.slice(1, range[0] + 1) + inserted + fixed.slice(range[1] + 1),
    fixed.slice(1).replace("a == b", "a === b"),
  );
});

test("errors in a document and in its code are reported at their lines, and an edited output is linted itself", () => {
  const { project, lint, at } = withEslint({
    "eslint.config.mjs": configOf('{ rules: { "no-debugger": 2 } }'),
    "c.md": spell("md", { "c.js": "c();" }),
  });
  project.litmap(["tangle"]);
  project.edit("c.js", "c();", "debugger;");
  project.write({ "a.md": spell("md", { "a.js": "<<missing>>" }), "b.md": spell("md", { "b.js": "b();\nb(]);" }) });
  assert.deepEqual(lint(".").shown, [
    `${at("a.md", "<<missing")} null`,
    `${at("b.md", "]")} null`,
    `${at("c.js", "debugger")} no-debugger`,
  ]);
});

test("with sync, the outputs are current once --fix has written the document", () => {
  const { project, lint } = withEslint({
    "litmap.json": '{ "sync": true }',
    "eslint.config.mjs": configOf('{ files: ["*.js"], rules: { "prefer-const": "error" } }'),
    "a.md": fence("js file=a.js", "let x = 1;", "console.log(x);"),
  });
  assert.deepEqual(lint("--fix", "a.md").shown, []);
  assert.match(project.read("a.js"), /const x/);
});

test("each part is linted and fixed in its own stage, with the types that its imports have there", () => {
  const uses = (name) => `import { save } from "./save.js";\nvar ${name} = 1;\nsave(${name});`;
  const { project, lint, at } = withEslint({
    "eslint.config.mjs": configOf(
      `{ files: ["**/*.ts"], languageOptions: { parser: ts.parser, parserOptions: { projectService: true } },
         plugins: { ts: ts.plugin }, rules: { "ts/no-floating-promises": 2, "no-var": 2 } }`,
      'import ts from "typescript-eslint";',
    ),
    "litmap.json": '{ "stages": ["1.md", "2.md"] }',
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "lib": ["es2015"] } }',
    "1.md": fence("ts file=a.ts", uses("one")) + fence("ts file=save.ts", "export async function save(_: number) {}"),
    "2.md": [
      fence("ts file=a.ts replace"),
      fence("ts file=b.ts", uses("two")),
      fence("ts file=save.ts replace", "export function save(_: number) {}"),
    ].join(""),
    "plain.ts": 'import { save } from "./save.js";\nsave(3);\n',
  });
  assert.deepEqual(lint("--fix", "1.md", "plain.ts", "2.md").shown, [
    `${at("1.md", "save(one)")} ts/no-floating-promises`,
  ]);
  assert.match(project.read("1.md") + project.read("2.md"), /let one[\s\S]*let two/);
});
