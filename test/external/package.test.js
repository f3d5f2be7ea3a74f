import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BUNDLERS } from "../helpers/bundled.js";
import { packageManager } from "../helpers/package-managers.js";
import { folder, frames, ROOT, spell, where } from "../helpers/support.js";

function run(project, command, ...args) {
  const { status, stdout, stderr } = project.exec(command, args, {
    env: { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS },
  });
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/** A repository of the working tree's files. Packing the checkout itself would rebuild it under the other tests. */
function copyOfCheckout() {
  const copy = folder();
  const names = run(copy, "git", "-C", ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  );
  for (const name of names.filter((one) => one && fs.existsSync(ROOT + one))) fs.cpSync(ROOT + name, copy.at(name));
  run(copy, "git", "init", "-q");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Copy");
  return copy;
}

/** Sets a project up as the tutorial does. `install(packages)` must add litmap and those packages. */
async function followTutorial(user, install) {
  run(user, "npm", "init", "--yes");
  run(user, "npm", "pkg", "set", "type=module");
  await install(["prettier", "@types/node"]);
  const args = ["litmap", "test", "--timeout=60000", "node_modules/litmap/docs/tutorial.md"];
  assert.match(run(user, "npx", "--offline", ...args), /^15 passed, 0 failed$/m);
}

function worksWhenInstalled(user) {
  fs.cpSync(user.at("node_modules/litmap/examples"), user.dir, { recursive: true });
  assert.match(
    run(user, user.at("node_modules/.bin/litmap"), "run", "critical-path.md", "--", "dinner.txt"),
    /38 minutes in all/,
  );
  const { stderr } = user.exec(process.execPath, ["--import", "litmap/register", "wrap.nw", "none"]);
  assert.equal(frames(stderr, user.dir)[0], `wrap.nw:${where(user.read("wrap.nw"), "new RangeError")}`);
  assert.equal(run(user, user.at("node_modules/.bin/tangle"), "wrap.nw"), "wrote wrap.ts\nwrote wrap.ts.map\n");
  user.write({
    "api.ts":
      'import { tangle } from "litmap";\nconst text: string | undefined = tangle([{ path: "a.nw", text: "<<a>>=\\nb" }]).outputs[0]?.text;\nconsole.log(text);',
  });
  assert.equal(run(user, process.execPath, "--import", "litmap/register", "api.ts"), "b\n\n");
  run(
    user,
    user.at("node_modules/.bin/tsc"),
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "api.ts",
  );
}

/** Asks a real tsserver where a name is defined, as an editor would. */
function definitionOf(project, file, line, offset) {
  const requests = [
    { command: "open", arguments: { file: project.at(file) } },
    { command: "definition", arguments: { file: project.at(file), line, offset } },
  ];
  const input = requests.map((request, seq) => `${JSON.stringify({ seq, type: "request", ...request })}\n`).join("");
  const server = [
    `${ROOT}node_modules/typescript/lib/tsserver.js`,
    "--disableAutomaticTypingAcquisition",
    "--pluginProbeLocations",
    project.dir,
  ];
  const { stdout } = project.exec(process.execPath, server, { input });
  const [{ file: found, start }] = JSON.parse(/^.*"command":"definition".*/m.exec(stdout)[0]).body;
  return `${path.relative(project.dir, found)}:${start.line}:${start.offset}`;
}

function libraryWorksWithoutLitmap(tarball) {
  const user = folder({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
    "use.ts": 'import * as library from "litmap-example-duration";\nlibrary.parseDuration;\nlibrary.formatDuration;\n',
    "use.js": 'import { parseDuration } from "litmap-example-duration";\nparseDuration("soon");\n',
  });
  run(user, "npm", "install", "--offline", tarball);
  const at = (name, needle) => {
    const file = `node_modules/litmap-example-duration/${name}`;
    return `${file}:${where(user.read(file), needle)}`;
  };
  assert.equal(user.has("node_modules/litmap"), false);
  const { stderr } = user.exec(process.execPath, ["--enable-source-maps", "use.js"]);
  assert.equal(frames(stderr, user.dir)[0], at("reading.md", "new SyntaxError"));
  assert.equal(definitionOf(user, "use.ts", 2, 10), at("reading.md", "parseDuration(text"));
  assert.equal(definitionOf(user, "use.ts", 3, 10), at("writing.nw", "formatDuration(milli"));
}

function bundlersWork(user) {
  const text = spell("md", { "app.ts": 'const why: string = "no";\n<<fail>>', fail: "throw RangeError(why);" });
  user.write({ "litmap.json": '{ "sync": false }' });
  for (const script of Object.values(BUNDLERS)) {
    user.write({ "app.md": text, "bundle.mjs": script, "out/bundle.mjs": "" });
    assert.equal(user.exec(process.execPath, ["bundle.mjs"], { env: { ENTRY: "app.md" } }).stderr, "");
    const { stderr } = user.exec(process.execPath, ["--enable-source-maps", "out/bundle.mjs"]);
    assert.equal(frames(stderr, user.dir)[0], `app.md:${where(text, "RangeError")}`);
  }
}

function toolsWork(user) {
  user.write({
    "tools/litmap.json": "{}",
    "tools/eslint.config.js":
      'import litmap from "litmap/eslint";\nexport default [...litmap.configs.recommended, { rules: { "prefer-const": 2 } }];',
    "tools/tsconfig.json":
      '{ "compilerOptions": { "module": "nodenext", "plugins": [{ "name": "litmap/tsserver" }] } }',
    "tools/a.nw": "<<a.js>>=\nlet n=2*<<sum>>\nexport {n}\n@\n<<sum>>=\n(1+2)\n@\n<<b.ts>>=\nexport const b = 1;\n@\n",
    "tools/use.ts": 'import { b } from "./b.js";\nb;\n',
  });
  for (const [tool, flag] of [
    ["eslint", "--fix"],
    ["prettier", "--write"],
  ]) {
    const { status, stdout, stderr } = user.exec(user.at(`node_modules/.bin/${tool}`), [flag, "a.nw"], {
      cwd: "tools",
    });
    assert.equal(status, 0, stdout + stderr);
  }
  assert.match(user.read("tools/a.nw"), /^const n = 2 \* <<sum>>;$[\s\S]*^\(1 \+ 2\)$/m);
  assert.equal(definitionOf(user, "tools/use.ts", 2, 1), `tools/a.nw:${where(user.read("tools/a.nw"), "b = 1")}`);
}

test("the tutorial works from a packed tarball, and so do TypeScript 7, the plugins and packing a library", async () => {
  const copy = copyOfCheckout();
  fs.symlinkSync(`${ROOT}node_modules`, copy.at("node_modules"));
  const tarball = copy.at(run(copy, "npm", "pack", "--silent").trim());
  run(copy, `${ROOT}node_modules/.bin/publint`, "--strict", tarball);
  run(copy, `${ROOT}node_modules/.bin/attw`, tarball);
  const user = folder();
  const install = (packages) => run(user, "npm", "install", "--prefer-offline", "--save-dev", ...packages);
  await followTutorial(user, (packages) => install([tarball, ...packages]));
  run(user, "npx", "litmap", "init");
  install(["typescript@7", "vite@8", "esbuild", "eslint@9"]);
  worksWhenInstalled(user);
  assert.match(run(user, user.at("node_modules/.bin/tsc"), "--version"), /^Version 7\./);
  const inLibrary = (command, ...args) =>
    user.exec(command, args, { cwd: "duration", env: { PATH: `${user.at("node_modules/.bin")}:${process.env.PATH}` } });
  assert.match(inLibrary("litmap", "check").stdout, /^no errors; checked the types of 7 files/);
  const packed = inLibrary("npm", "pack", "--silent");
  libraryWorksWithoutLitmap(user.at(`duration/${packed.stdout.trim().split("\n").at(-1)}`));
  bundlersWork(user);
  toolsWork(user);
});

test("the tutorial and the examples work from a git URL, by the README's commands for npm 12", async () => {
  const user = folder();
  const npm = packageManager("npm", "24", user);
  async function install(packages) {
    await npm("config", "set", "--location=project", "allow-git=root");
    const { status, stderr } = await npm("install", "--save-dev", `git+file://${copyOfCheckout().dir}`, ...packages);
    assert.equal(status, 0, stderr);
  }
  await followTutorial(user, install);
  worksWhenInstalled(user);
});
