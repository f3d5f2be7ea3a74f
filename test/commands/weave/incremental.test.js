import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { fence, folder, listen, until } from "../../helpers/support.js";

const TSCONFIG = JSON.stringify({ compilerOptions: { strict: true, lib: ["es5"], types: [] } });

function siteOf(project) {
  const names = fs.readdirSync(project.at("site"), { recursive: true }).sort();
  return names
    .filter((name) => fs.statSync(project.at(`site/${name}`)).isFile())
    .map((name) => [name, project.read(`site/${name}`)]);
}

test("a second weave repeats its warnings, and notices a change to anything that the first looked at", () => {
  const code = fence("ts file=a.ts", 'import { x } from "./plain";', "export const f = (n: number) => [n, x];");
  const project = folder({
    "tsconfig.json": TSCONFIG,
    "a.md": `![p](p.svg)\n\n${code}`,
    "plain.ts": "export const x = 1;\n",
  });
  const weave = (files = {}) => project.write(files).litmap(["weave"]);
  const types = () => project.read("site/litmap/types.js").replace(/<[^>]*>/g, "");
  const first = weave();
  assert.match(first.stderr, /^a\.md:1:6: warning: cannot find the image p\.svg/);
  assert.match(types(), /\(parameter\) n: number/);
  const second = weave();
  assert.deepEqual([second.stdout, second.stderr], ["site is up to date\n", first.stderr]);
  assert.equal(weave({ "p.svg": "<svg/>" }).stderr, "");
  weave({ "plain.ts": 'export const x = "s";\n' });
  assert.match(types(), /\(string \| number\)\[\]/);
  fs.rmSync(project.at("site/a.html"));
  assert.equal(weave().stdout, "wrote 1 file in site\n");
  assert.match(weave({ "site/a.html": "mine" }).stderr, /was edited or was not written by litmap weave/);
});

test("after any series of edits in --watch, the site is that of a cold weave", async (t) => {
  const steps = Array.from(
    { length: 150 },
    (_, n) =>
      `## Step ${n}\n\n${"Some prose. ".repeat(10)}[note][n]\n\n${fence("ts file=a.ts", `export const v${n} = ${n ? `v${n - 1}` : 0} + 1;`)}`,
  );
  const files = {
    "litmap.json": '{ "weave": { "title": "T" } }',
    "tsconfig.json": TSCONFIG,
    "a.md": `# A\n\n${steps.join("")}[n]: b.md\n`,
    "b.md": "# B\n",
  };
  const project = folder(files);
  const child = project.start(["weave", "--watch", "--port", "0"]);
  t.after(() => child.kill());
  const heard = listen(child);
  const rounds = () => heard.stdout.split("watching").length;
  await until(
    () => rounds() > 1,
    () => heard.stderr,
  );
  const edit = async (name, from, to, shown) => {
    files[name] = (files[name] ?? "").replace(from, to);
    project.write({ [name]: files[name] });
    await until(
      () => project.read("site/a.html").includes(shown),
      () => heard.stderr,
    );
  };
  await edit("a.md", "## Step 70\n", "## Seventy\n\n::: tip\nNew.\n:::\n", "Seventy");
  await edit("a.md", "v0 = 0", 'v0 = "zero"', "zero");
  await edit("a.md", "export const v140", "/* opened\n$&", "opened");
  await edit("a.md", "export const v145", "shut */ $&", "shut");
  await edit("c.md", "", fence("ts file=a.ts", "v3.length;"), "c.html");
  await edit("b.md", "# B", "# Bee", "Bee");
  const cold = folder(files);
  assert.equal(cold.litmap(["weave"]).status, 0);
  const expected = JSON.stringify(siteOf(cold));
  await until(
    () => /watching.*\n$/.test(heard.stdout) && JSON.stringify(siteOf(project)) === expected,
    () => heard.stdout + heard.stderr,
  );
});
