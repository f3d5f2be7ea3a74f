import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { folder, frames, ROOT, where } from "../support.js";

function run(project, command, ...args) {
  const { status, stdout, stderr } = project.exec(command, args);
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

function worksWhenInstalled(source) {
  const user = folder({ "package.json": '{ "type": "module" }' });
  run(user, "npm", "install", "--prefer-offline", source);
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
  run(user, user.at("node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", "api.ts");
}

test("litmap works from a packed tarball", () => {
  const copy = copyOfCheckout();
  fs.symlinkSync(`${ROOT}node_modules`, copy.at("node_modules"));
  worksWhenInstalled(copy.at(run(copy, "npm", "pack", "--silent").trim()));
});

test("litmap works from a git URL", () => {
  worksWhenInstalled(`git+file://${copyOfCheckout().dir}`);
});
