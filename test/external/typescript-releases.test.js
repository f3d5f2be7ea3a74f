import assert from "node:assert/strict";
import fs from "node:fs";
import { describe, test } from "node:test";
import { BOOK } from "../helpers/book.js";
import { linkToolSet } from "../helpers/external-tools.js";
import { edit } from "../helpers/lsp-editor.js";
import { fence, folder, linkPackages, listen, spell, until, where } from "../helpers/support.js";
import { assertBuildsAsTsc, assertImportsRun, TYPESCRIPT, tsc, tsconfig, twins } from "../helpers/typescript.js";

const installer = (release) => (project) =>
  release === "6" ? linkPackages(project, "typescript") : linkToolSet(project, `typescript-${release}`);
const versionIn = (project) => JSON.parse(project.read("node_modules/typescript/package.json")).version;

/** What stands at a position, up to the end of its line. It is the same in a document and in the plain file. */
const textAt = (project, file, line, column) =>
  project
    .read(file)
    .replace("\ufeff", "")
    .split(/\r?\n/)
    [line - 1].slice(column - 1);

function errorsOfTsc(project) {
  const errors = tsc(project, "--noEmit").stdout.matchAll(/^(.*)\((\d+),(\d+)\): error (TS\d+): (.*)/gm);
  return Array.from(errors, ([, file, line, column, code, message]) =>
    [code, textAt(project, file, line, column), message].join(" | "),
  ).sort();
}

function errorsOfCheck(project, ...args) {
  const { stdout, stderr } = project.litmap(["check", "--format=json", ...args]);
  assert.equal(stderr, "");
  return JSON.parse(stdout)
    .map(({ code, path, line, column, message }) =>
      [code, textAt(project, path, line, column), message.split("\n")[0]].join(" | "),
    )
    .sort();
}

const codesOf = (errors) => errors.map((one) => one.split(" ")[0]);

for (const release of ["5.4", "5.9", "6", "7"]) {
  const install = installer(release);
  const isOld = release < "6";

  describe(`TypeScript ${release}`, () => {
    test("check finds what tsc finds, by the release's own defaults", () => {
      const { plain, literate } = twins(
        install,
        {
          "src/a.ts": 'import "./look.css";\nimport { b } from "#b";\nexport const f = (x) => "🧵" + x + b.nope;',
          "src/b.ts": "export const b = 1;\nexport const only: IteratorObject<1> = null!;",
          "drafts/c.ts": "nonsense;",
        },
        {
          "src/plain.ts": '\ufeff// é🧵\r\nimport { b } from "./b.js";\r\nexport const s: string = b;\r\n',
          "package.json": '{ "type": "module", "imports": { "#b": "./lib/b.js" } }',
          "tsconfig.json": tsconfig({ module: "nodenext", rootDir: "src", outDir: "lib" }, { exclude: ["drafts"] }),
        },
      );
      const errors = errorsOfCheck(literate);
      assert.deepEqual(errors, errorsOfTsc(plain));
      const ofRelease = { 5.4: ["TS2304"], 5.9: [] }[release] ?? ["TS2882", "TS7006"];
      assert.deepEqual(codesOf(errors), ["TS2322", "TS2339", ...ofRelease].sort());
    });

    test("an option is refused only by a release that refuses it, where it stands", () => {
      const settings = { "tsconfig.json": tsconfig({ module: "commonjs", moduleResolution: "node" }) };
      const { plain, literate } = twins(install, { "a.ts": "export const a = 1;" }, settings);
      const { status, stdout, stderr } = literate.litmap(["check", "--format=pretty"]);
      assert.ok(stdout.endsWith(` with TypeScript ${versionIn(literate)}\n`), stdout);
      assert.equal(status, isOld ? 0 : 1);
      const [, line, column, code] = /^tsconfig.json\((\d+),(\d+)\): error (\w+)/.exec(tsc(plain).stdout) ?? [];
      assert.equal(
        /^tsconfig.json:\d+:\d+: error: \w+/.exec(stderr)?.[0],
        code && `tsconfig.json:${line}:${column}: error: ${code}`,
      );
    });

    test("build --tsc-layout writes what tsc writes", () => {
      const sources = {
        "src/lib/a.ts": 'export { b } from "./deep/b.js";',
        "src/lib/deep/b.ts": "export const b = 1;",
      };
      // TypeScript 5 infers the sources' common folder. Later releases ask for it.
      const options = { module: "nodenext", declaration: true, outDir: "out", declarationDir: "types" };
      const settings = { "tsconfig.json": tsconfig({ ...options, rootDir: isOld ? undefined : "src/lib" }) };
      const { names } = assertBuildsAsTsc(install, sources, settings);
      assert.deepEqual(names, ["out/a.js", "out/deep/b.js", "types/a.d.ts", "types/deep/b.d.ts"]);
    });

    if (release !== "6") test("a built module's imports run", () => assertImportsRun(install));
  });
}

for (const release of ["5.9", "7"]) {
  test(`with TypeScript ${release}, each referenced project is built into its own outDir, as by tsc -b`, () => {
    const options = { module: "nodenext", composite: true, outDir: "lib" };
    const { names } = assertBuildsAsTsc(
      installer(release),
      { "app/main.ts": 'export { n } from "../core/src/n.js";', "core/src/n.ts": "export const n = 1;" },
      {
        "tsconfig.json": '{ "files": [], "references": [{ "path": "./app" }] }',
        "app/tsconfig.json": tsconfig(options, { references: [{ path: "../core" }] }),
        "core/tsconfig.json": tsconfig(options),
      },
      "-b",
    );
    assert.deepEqual(names, ["app/lib/main.d.ts", "app/lib/main.js", "core/lib/src/n.d.ts", "core/lib/src/n.js"]);
  });
}

describe("TypeScript 7, which reads files and resolves imports in another process,", () => {
  const install = installer("7");

  test("sees documents, tests, examples, and the outputs of a linked package", () => {
    const project = install(
      folder({
        "litmap.json": '{ "documents": ["*.md"], "examples": ["README.md"] }',
        "package.json": '{ "name": "own", "type": "module", "main": "dist/index.js" }',
        "tsconfig.json": tsconfig({ module: "nodenext" }, { include: ["src"] }),
        "README.md": fence("ts", 'import { n } from "own";', "n.inExample;"),
        "a.md":
          fence(
            "ts file=src/index.ts",
            'export { n } from "../far.js";',
            'import { s } from "other";',
            "s.inPackage;",
          ) + fence('ts test="t"', 'import { n } from "./src/index.js";', "n.inTest;"),
        "far.ts": 'export { n } from "./b\'s.md";\n',
        "b's.md": fence("ts file=b.ts", "export const n = 1;"),
        "c.md": fence("ts file=c.ts", "(1).unnamed;"),
        "other/litmap.json": "{}",
        "other/package.json": '{ "name": "other", "type": "module", "exports": "./src/s.js" }',
        "other/s.md": fence("ts file=src/s.ts", 'export const s = "";'),
      }),
    );
    fs.symlinkSync("../other", project.at("node_modules/other"));
    const words = (...args) => errorsOfCheck(project, ...args).map((one) => one.split(" | ", 2).join(" "));
    assert.deepEqual(words(), ["TS2339 inExample;", "TS2339 inPackage;", "TS2339 inTest;", "TS2339 unnamed;"]);
    assert.deepEqual(words("a.md"), ["TS2339 inPackage;", "TS2339 inTest;"]);
  });

  test("follows edits with --watch, and finds a lone bracket", async (t) => {
    const text = spell("md", { "a.ts": 'import { b } from "./b.js";\nexport const n: number = b;' });
    const project = install(folder({ "a.md": text, "b.ts": "export const b = 1;", "tsconfig.json": tsconfig() }));
    const child = project.start(["check", "--watch", "--format=short"]);
    t.after(() => child.kill());
    const heard = listen(child);
    const hears = (stream, words) =>
      until(
        () => heard[stream].includes(words),
        () => JSON.stringify(heard),
      );
    await hears("stdout", "no errors");
    project.edit("b.ts", "1", '""');
    await hears("stderr", `a.md:${where(text, "n: number")}: error: TS2322`);
    project.edit("a.md", "export", "{\nexport");
    await hears("stderr", `a.md:${where(text, "export")}: error: TS1005: this { is never closed`);
  });

  test("reports a syntax error in a tsconfig, and in one that it extends", () => {
    const broken = '{ "compilerOptions": { "lib": ["es2022"] ';
    for (const settings of [
      { "tsconfig.json": broken },
      { "tsconfig.json": '{ "extends": "./b.json" }', "b.json": broken },
    ]) {
      const { plain, literate } = twins(install, { "a.ts": "export {};" }, settings);
      assert.deepEqual(codesOf(errorsOfCheck(literate)), ["TS1005"]);
      assert.deepEqual(errorsOfCheck(literate), errorsOfTsc(plain));
    }
  });

  test("needs nothing of litmap's own TypeScript", () => {
    const spy = `const fs = require("node:fs");
      const { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => {
        if (String(file).endsWith("typescript.js")) console.log("loaded");
        return readFileSync(file, ...rest);
      };`;
    const files = { "a.md": fence("ts file=a.ts", "export {};"), "spy.cjs": spy, "tsconfig.json": tsconfig() };
    const loads = (project) =>
      project.litmap(["check"], { env: { NODE_OPTIONS: "--require ./spy.cjs" } }).stdout.includes("loaded");
    assert.deepEqual([loads(install(folder(files))), loads(folder(files))], [false, true]);
  });
});

test("for TypeScript 7.0, which has no stable API, and for a 7 without its binary, litmap says so and uses its own", () => {
  const files = { "a.md": fence("ts file=a.ts", "export {};"), "tsconfig.json": tsconfig() };
  const unstable = installer("7.0")(folder(files));
  const incomplete = folder(files);
  const whole = installer("7")(folder()).at("node_modules/typescript");
  fs.cpSync(whole, incomplete.at("node_modules/typescript"), { recursive: true, dereference: true });
  for (const project of [unstable, incomplete]) {
    const { status, stdout, stderr } = project.litmap(["check"]);
    assert.deepEqual([status, stdout], [0, `no errors; checked the types of 1 file with TypeScript ${TYPESCRIPT}\n`]);
    assert.ok(
      stderr.startsWith(`litmap: warning: cannot use the project's TypeScript ${versionIn(project)} (`),
      stderr,
    );
  }
});

// Without `strict`, which is the default from 6 on, `null` has the type `any`.
for (const [release, type] of [
  ["5.4", "any"],
  ["7", "null"],
]) {
  const files = {
    "a.md": fence("ts file=a.ts", "export function nothing() { return null; }", "nothing(1);"),
    "tsconfig.json": tsconfig(),
  };

  test(`beside TypeScript ${release}, the language server says that a function returns ${type}`, async () => {
    const editor = await edit({ "tsconfig.json": files["tsconfig.json"] });
    installer(release)(editor.project).write(files);
    editor.set("a.md");
    await editor.shows("a.md", "TS2554 a.md:3 1");
    const { contents } = await editor.ask("hover", "a.md", "‸nothing(1)");
    assert.match(contents.value, new RegExp(`nothing\\(\\): ${type}`));
  });
}

test("a woven page has the types of the TypeScript that is installed now, and not those of an earlier weave", () => {
  const project = folder({
    "a.md": fence(
      "ts file=a.ts",
      "export function nothing() { return null; }",
      "namespace N { export class C<T> { get v(): T { return null!; } } }",
      "export const o: {\n/** Wide. */ width: string } = { width: new N.C<string>().v };",
    ),
    "tsconfig.json": tsconfig({ lib: ["es5"] }),
  });
  for (const [release, type] of [
    [undefined, "null"],
    ["5.4", "any"],
    ["7", "null"],
    ["5.9", "any"],
  ]) {
    fs.rmSync(project.at("node_modules"), { recursive: true, force: true });
    if (release) installer(release)(project);
    assert.equal(project.litmap(["weave"]).status, 0);
    const hovers = project.read("site/litmap/types.js").replace(/<[^>]*>/g, "");
    for (const hover of [`function nothing(): ${type}`, "(getter) N.C&lt;T&gt;.v: T", "(property) width: stringWide."])
      assert.ok(hovers.includes(hover), `${release}: ${hover} in ${hovers}`);
  }
});

test("with TypeScript 7, each stage is checked without the files of later ones", () => {
  const project = installer("7")(folder(BOOK));
  assert.deepEqual(errorsOfCheck(project), []);
  project.edit("ch1.md", "export const old = true;", 'export { late } from "./late.js";');
  assert.deepEqual(codesOf(errorsOfCheck(project)), ["TS2307"]);
});
