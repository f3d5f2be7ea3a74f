import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { BUNDLERS } from "../helpers/bundled.js";
import {
  FORMATS,
  fence,
  folder,
  frames,
  linkPackages,
  listen,
  spell,
  until,
  where,
  withStaleOutput,
} from "../helpers/support.js";

for (const [bundler, script] of Object.entries(BUNDLERS)) {
  const projectOf = (files) => linkPackages(folder({ ...files, "bundle.mjs": script }), "litmap", "vite", "esbuild");
  const bundle = (project, ENTRY) => project.exec(process.execPath, ["bundle.mjs"], { env: { ENTRY } });

  describe(bundler, () => {
    for (const format of FORMATS) {
      test(`a throw in a minified bundle maps to the word of the .${format}`, () => {
        const text = spell(format, {
          "src/main.tsx":
            'import { check } from "@lib/check";\nimport "./look.css";\nconst h = (tag: string) => tag;\nsetTimeout(check, 0, <b />);',
          "the failure": 'const label = "é🧵"; throw new RangeError(label + tag);',
          "src/look.css": "b { color: red }",
          "lib/check.ts":
            'import { limit } from "../plain.js";\nexport function check(tag: string): void {\n  if (tag.length < limit) {\n    <<the failure>>\n  }\n}',
        });
        const name = `docs/a.${format}`;
        const project = projectOf({
          [name]: text,
          "plain.ts": "export const limit: number = 5;",
          "litmap.json": '{ "sync": false }',
          "tsconfig.json": JSON.stringify({
            compilerOptions: { jsx: "react", jsxFactory: "h", paths: { "@lib/*": ["./lib/*"] } },
          }),
        });
        withStaleOutput(project, "lib/check.ts", "stale");
        assert.equal(bundle(project, name).stderr, "");
        const { stderr } = project.exec(process.execPath, ["--enable-source-maps", "out/bundle.mjs"]);
        assert.match(stderr, /RangeError: é🧵b/);
        assert.equal(
          frames(stderr, project.dir)[0],
          `${name}:${where(text, bundler === "Vite" ? "RangeError" : "new RangeError")}`,
        );
        assert.doesNotMatch(project.read("out/bundle.mjs"), /limit|\n {2}/);
        assert.match(project.read("out/bundle.css"), /color:red/);
      });
    }

    test("errors are reported in the document", () => {
      for (const [code, message] of [
        ["<<absent>>", /a\.md:3:[01]\b/],
        ["let = = 1;", /a\.md:3:[67]\b/],
        ['import "./absent.js";', /a\.md:3:[78]\b/],
      ]) {
        const { status, stderr } = bundle(
          projectOf({ "a.md": fence("ts file=main.ts", "console.log(1);", code) }),
          "main.ts",
        );
        assert.equal(status, 1);
        assert.match(stripVTControlCharacters(stderr), message);
      }
    });

    /** Starts watching, waits for `isReady`, and expects the bundle to follow when b.md gets a chunk for `output`. */
    async function follows(t, files, output, isReady) {
      const project = projectOf({ ...files, "b.md": "Only prose.\n", "litmap.json": "{}" });
      const child = project.spawn(process.execPath, ["bundle.mjs"], { env: { ENTRY: "main.ts", WATCH: "1" } });
      t.after(() => child.kill());
      const heard = listen(child);
      const bundled = () => (project.has("out/bundle.mjs") ? project.read("out/bundle.mjs") : "");
      await until(
        () => isReady(bundled(), heard.stderr),
        () => heard.stderr,
      );
      // The watcher may not be ready when the first bundle is.
      const edits = setInterval(() => project.write({ "b.md": fence(`ts file=${output}`, "console.log(222);") }), 500);
      await until(
        () => bundled().includes("222"),
        () => heard.stderr,
      ).finally(() => clearInterval(edits));
    }

    test("in watch mode, it follows a document that adds to a chunk for the first time", (t) =>
      follows(t, { "a.md": fence("ts file=main.ts", "console.log(111);") }, "main.ts", (code) => code.includes("111")));

    for (const specifier of ["./late.js", "@/late"])
      test(`in watch mode, it recovers when a document defines the ${specifier} that a plain file lacked`, (t) => {
        const files = {
          "main.ts": `import "${specifier}";`,
          "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
        };
        return follows(t, files, "late.ts", (_, errors) => errors.includes(specifier));
      });
  });
}

for (const [bundler, script] of Object.entries(BUNDLERS))
  for (const sync of [true, false])
    test(`${bundler}, with sync ${sync}, keeps an output's package type and the build's own tsconfig`, () => {
      const option = 'tsconfig: "tsconfig.build.json", ';
      const project = folder({
        "bundle.mjs": script
          .replace(/(?<=const (?:rolldownOptions|options) = \{ )/, option)
          .replace("build({ plugins", `build({ ${option}plugins`),
        "litmap.json": JSON.stringify({ sync }),
        "package.json": '{ "type": "module" }',
        "tsconfig.json": '{ "compilerOptions": { "useDefineForClassFields": true } }',
        "tsconfig.build.json": '{ "compilerOptions": { "useDefineForClassFields": false } }',
        "node_modules/dep/package.json": "{}",
        "node_modules/dep/index.js":
          'Object.defineProperty(exports, "__esModule", { value: true });\nexports.default = "d";',
        "a.md": fence(
          "ts file=main.ts",
          'import dep from "dep";',
          "class A { x?: number }",
          'console.log(typeof dep, "x" in new A());',
        ),
      });
      linkPackages(project, "litmap", "vite", "esbuild");
      assert.equal(project.exec(process.execPath, ["bundle.mjs"], { env: { ENTRY: "main.ts" } }).stderr, "");
      assert.equal(project.exec(process.execPath, ["out/bundle.mjs"]).stdout, "object false\n");
    });

test("with sync, esbuild's own errors have the lines of the file on disk, which exec maps to the document", () => {
  const text =
    fence("ts file=a.ts", "export {};") + fence("ts file=main.ts", 'import { absent } from "./a.js";', "absent();");
  const project = folder({ "litmap.json": '{ "sync": true }', "a.md": text, "bundle.mjs": BUNDLERS.esbuild });
  linkPackages(project, "litmap", "esbuild");
  const { stderr } = project.litmap(["exec", "--", process.execPath, "bundle.mjs"], { env: { ENTRY: "main.ts" } });
  assert.match(stderr, /a\.md:5:\d+: ERROR: No matching export/);
});
