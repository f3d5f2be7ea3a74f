import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import { fence } from "../helpers/support.js";
import { PACKAGES, windowsFolder } from "../helpers/windows.js";

const require = createRequire(`${PACKAGES}\\`);
/** What npm and pnpm write a package's commands with. */
const SHIM_WRITERS = {
  npm: (script, shim) => require("cmd-shim")(script, shim),
  pnpm: (script, shim) => require("@zkochan/cmd-shim")(script, shim, { nodePath: ["C:\\more packages"] }),
};
const ECHO = "console.log(JSON.stringify(process.argv.slice(2)));";
const QUOTABLE = ["plain", "a b", "", "a&echo>made.txt", "x|y", "<(^)", "a=b,c;d", "*", "C:\\a b\\", "é"];
const UNQUOTABLE = ['" & echo>made.txt & "', "%PATH%", "!PATH!", "two\nlines"];

for (const [manager, writeShim] of Object.entries(SHIM_WRITERS))
  test(`a command that ${manager} installed gets any argument as text, and its flags and variables`, async () => {
    const project = windowsFolder({
      "node_modules/tool/bin/tool": `#!/usr/bin/env -S node --no-warnings\n${ECHO}
        console.log(process.execArgv.join(), process.env.NODE_PATH); process.exitCode = 3;`,
    });
    await writeShim(project.at("node_modules/tool/bin/tool"), project.at("node_modules/.bin/tool"));
    const args = [...QUOTABLE, ...UNQUOTABLE];
    const packages = manager === "pnpm" ? "C:\\more packages;C:\\mine" : "C:\\mine";
    for (const name of ["tool", "tool.cmd", "node_modules\\.bin\\tool"]) {
      const { status, stdout } = project.litmap(["exec", "--", name, ...args], { env: { NODE_PATH: "C:\\mine" } });
      assert.deepEqual([status, stdout], [3, `${JSON.stringify(args)}\n--no-warnings ${packages}\n`]);
    }
    assert.equal(project.has("made.txt"), false);
  });

test("a package's native command is started directly", async () => {
  const project = windowsFolder();
  await SHIM_WRITERS.npm(`${PACKAGES}\\@esbuild\\win32-x64\\esbuild.exe`, project.at("node_modules/.bin/native"));
  const { stdout } = project.litmap(["exec", "native", '--define:a="%PATH%"'], { input: "f(a)" });
  assert.equal(stdout, 'f("%PATH%");\n');
});

test("any other batch file runs whole, and is refused an argument that cmd.exe would read", () => {
  const project = windowsFolder({
    "echo.js": ECHO,
    "node_modules/.bin/own.bat": '@echo off\r\necho first\r\nnode "%~dp0\\..\\..\\echo.js" %*\r\nexit /b 4\r\n',
  });
  const { status, stdout } = project.litmap(["exec", "own", ...QUOTABLE]);
  assert.deepEqual([status, stdout], [4, `first\r\n${JSON.stringify(QUOTABLE)}\n`]);
  for (const arg of UNQUOTABLE) {
    const refused = project.litmap(["exec", "own", arg]);
    assert.deepEqual([refused.status, refused.stdout], [2, ""]);
    assert.match(refused.stderr, /own\.bat is a batch file, so ".*" cannot be passed to it safely/);
  }
  assert.equal(project.has("made.txt"), false);
  assert.equal(project.litmap(["exec", "missing"]).status, 127);
});

test("Prettier's edits and positions go to the document", () => {
  const project = windowsFolder({ "my docs/a.md": fence("ts file=src/a.ts", "export const a   = 1") });
  assert.equal(project.litmap(["exec", "prettier", "--write", "src"]).status, 0);
  assert.equal(project.read("my docs/a.md"), fence("ts file=src/a.ts", "export const a = 1;"));
  project.edit("my docs/a.md", "1;", ";");
  assert.match(project.litmap(["exec", "tsc", "--noEmit", "src\\a.ts"]).stdout, /^my docs\\a\.md\(2,18\): error/);
});
