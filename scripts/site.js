// Weaves the manual and the examples into site/: `node scripts/site.js [--no-types] [--out-dir DIR]`.
// It weaves a copy, because a litmap.json in this folder would become the project of everything tried inside the clone.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";

const { values: flags } = parseArgs({
  options: { "no-types": { type: "boolean" }, "out-dir": { type: "string", default: "site" } },
});

const EXAMPLES = [
  "adder.md",
  "critical-path.md",
  "wrap.nw",
  "duration/README.md",
  "duration/reading.md",
  "duration/writing.nw",
  "bill/README.md",
  "bill/shares.md",
  "bill/page.md",
];

const CHAPTERS = fs.readdirSync("examples/pebble").filter((name) => /^\d.*\.md$/.test(name));

const [, tableOfPages] = /^## Manual\s+((?:\|.*\s)+)/m.exec(fs.readFileSync("README.md", "utf8").replaceAll("\r", ""));
const nav = [
  "README.md",
  { Manual: Array.from(tableOfPages.matchAll(/\]\((.+?)\)/g), ([, page]) => page) },
  { Pebble: ["README.md", ...CHAPTERS].map((name) => `examples/pebble/${name}`) },
  { Examples: EXAMPLES.map((name) => `examples/${name}`) },
];

const SETTINGS = {
  "litmap.json": {
    documents: ["*.md", "docs/*.md", "examples/**/*.{md,nw}"],
    stages: CHAPTERS.map((name) => `examples/pebble/${name}`),
    outputBase: "document",
  },
  // The manual names files in these folders. As projects of their own, they add no names to those of the examples.
  "src/litmap.json": {},
  "tangle/litmap.json": {},
  // Unlike litmap.json, this can put pages in groups. JSON is YAML too.
  "mkdocs.yml": { site_name: "litmap", docs_dir: ".", nav },
};

const copy = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-site-"));
try {
  const filter = (file) => path.basename(file) !== "node_modules";
  for (const name of ["README.md", "CONTRIBUTING.md", "LICENSE", "docs", "examples", "src", "tangle"])
    fs.cpSync(name, path.join(copy, name), { recursive: true, filter });
  fs.symlinkSync(path.resolve("node_modules"), path.join(copy, "node_modules"), "junction");
  for (const [name, value] of Object.entries(SETTINGS)) fs.writeFileSync(path.join(copy, name), JSON.stringify(value));
  // The record of which files litmap wrote goes with each copy, so replacing them takes --force.
  const args = [
    path.resolve("dist/litmap.cjs"),
    "weave",
    "--strict",
    "--force",
    "--out-dir",
    path.resolve(flags["out-dir"]),
  ];
  if (flags["no-types"]) args.push("--no-types");
  const { status } = spawnSync(process.execPath, args, { cwd: copy, stdio: ["ignore", "ignore", "inherit"] });
  if (status === 0) console.log(`open ${path.join(flags["out-dir"], "index.html")}`);
  else process.exitCode = 1;
} finally {
  fs.rmSync(copy, { recursive: true });
}
