import assert from "node:assert/strict";
import { test } from "node:test";
import { CLI, fence, folder, ROOT, spell } from "../helpers/support.js";

const project = folder({
  "a.nw": spell("nw", { "a.ts": "<<used>>", used: "1", "*": "2", "two words": "3" }),
  "notes.txt": "",
});

test("a usage error exits with 2 and says what is wrong", () => {
  for (const [call, message] of Object.entries({
    tangel: "unknown command tangel; did you mean tangle?",
    "tangle --no-marker": "unknown option --no-marker; did you mean --no-markers?",
    "tangle --map sideways": "--map must be file, inline or none, not sideways",
    "tangle --out-dir --force": "--out-dir needs a value",
    "tangle --force=yes": "--force does not take a value",
    "tangle -R used --check": "--check cannot be used with -R, which prints a chunk once and writes no files",
    "tangle absent.md": "absent.md: no such file",
    "roots notes.txt": "notes.txt is not a document: the file name must end in .md, .markdown, .nw or .noweb",
    "run a.nw --fast": "unknown option --fast; put -- before the program's own arguments",
    "run absent.ts": "absent.ts: no such file, and no document generates it",
    "run --inspect=0.0.0.0:9229 a.nw":
      "--inspect=0.0.0.0:9229: the host must be 127.0.0.1, because anyone who can connect to the inspector can run code",
    "test --inspect-brk=80": "--inspect-brk=80: the port must be a number from 1024 to 65535, or 0 for any free port",
    "debug --test x a.nw b": "--test can be used with at most one document, and no program arguments",
    "init here": "init does not take arguments; run it in the project's folder",
    "locate a.nw": "specify one position, as FILE:LINE or FILE:LINE:COLUMN",
    "locate a.nw:0": "line and column numbers start at 1",
    "map absent.js": "absent.js: no such file",
  })) {
    const { status, stdout, stderr } = project.litmap(call.split(" "));
    assert.deepEqual({ status, stdout, stderr }, { status: 2, stdout: "", stderr: `litmap: error: ${message}\n` });
  }
});

test("each command in the help has help of its own, with an example", () => {
  const commands = Array.from(project.litmap(["--help"]).stdout.matchAll(/^ {2}(\w+) /gm), (match) => match[1]);
  assert.ok(commands.includes("run"));
  for (const command of commands)
    assert.match(
      project.litmap([command, "--help"]).stdout,
      new RegExp(`^Usage: litmap ${command}\\s.*\nExample.*litmap ${command}\\s`, "s"),
    );
  assert.match(project.litmap(["--version"]).stdout, /^\d+\.\d+\.\d+\n$/);
});

test("roots lists the root chunks", () => {
  assert.equal(project.litmap(["roots", "a.nw"]).stdout, "a.ts\n*\ntwo words\n");
});

test("-R prints a chunk bare, and suggests a name for one that is missing", () => {
  assert.equal(
    project.exec(process.execPath, [`${ROOT}/dist/tangle.cjs`, "-Ra.ts", "-R", "two words"]).stdout,
    "1\n3\n",
  );
  const { status, stderr } = project.litmap(["tangle", "-R", "usde"]);
  assert.equal(status, 1);
  assert.match(stderr, /did you mean <<used>>/);
  assert.equal(project.has("a.ts"), false);
});

test("a closed pipe ends quietly", () => {
  const long = folder({ "a.md": fence("txt file=a.txt", "line\n".repeat(100_000)) });
  const { stdout, stderr } = long.exec("sh", ["-c", '"$0" "$1" tangle -R a.txt | head -n 1', process.execPath, CLI]);
  assert.deepEqual({ stdout, stderr }, { stdout: "line\n", stderr: "" });
});
