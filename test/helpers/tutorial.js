// Follows docs/tutorial.md as a reader would. Every code block of the page is a step:
//
//   sh                     commands that must succeed
//   console [status=N]     `$ ` commands, `(litmap) ` input, and all that they print. A line `…` stands for any lines
//   create=F, append=F     text to write to a file
//   edit=F                 a diff to apply to it
//   equals=F, within=F     what the file must now be, or hold
import assert from "node:assert/strict";
import fs from "node:fs";
import remarkParse from "remark-parse";
import { unified } from "unified";
import { ROOT } from "./support.js";

const TUTORIAL = fs.readFileSync(`${ROOT}docs/tutorial.md`, "utf8");

const INSTALL = /^npm install --save-dev \/path\/to\/litmap-\S+\.tgz (.+)/;

const ENVIRONMENT = {
  // The npm that started the tests must not pass its settings on, and npx must not fetch what is missing.
  ...Object.fromEntries(Object.keys(process.env).flatMap((key) => (/^npm_/.test(key) ? [[key, undefined]] : []))),
  npm_config_offline: "true",
};

const linesAfter = (prefix, text) =>
  text.split("\n").flatMap((line) => (line.startsWith(prefix) ? `${line.slice(prefix.length)}\n` : []));

const withoutVersion = (text) => text.replace(/TypeScript \d+\.\d+\.\d+/g, "TypeScript");

function assertPrints(printed, shown) {
  const pieces = withoutVersion(shown).split("…\n");
  if (pieces.length === 1) return assert.equal(withoutVersion(printed), pieces[0]);
  const escaped = pieces.map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  assert.match(withoutVersion(printed), new RegExp(`^${escaped.join("(?:.*\n)*")}$`));
}

/**
 * Takes each step in `project`, an empty folder. `install(packages)` is called in place of the page's `npm install`, and
 * must add litmap and those packages.
 */
export async function followTutorial(project, { install, page = TUTORIAL }) {
  function run(command, expectedStatus, input = "") {
    const script = `${command} 2>&1`;
    const { status, stdout } = project.exec("sh", ["-c", script], { env: ENVIRONMENT, input });
    assert.equal(status, expectedStatus, `${command} exited with ${status}:\n${stdout}`);
    return stdout.replaceAll(project.dir, "/path/to/project");
  }

  const steps = {
    async sh(text) {
      for (const command of text.trimEnd().split("\n")) {
        const packages = INSTALL.exec(command)?.[1].split(" ");
        if (packages) await install(packages);
        else run(command, 0);
      }
    },
    console(text, status = "0") {
      assert.match(text, /^\$ /);
      for (const session of text.split(/^\$ /m).slice(1)) {
        const [, command, shown] = /^(.*)\n([\s\S]*)/.exec(session);
        assertPrints(run(command, Number(status), linesAfter("(litmap) ", shown).join("")), shown);
      }
    },
    create: (text, file) => project.write({ [file]: text }),
    append: (text, file) => project.write({ [file]: `${project.read(file)}\n${text}` }),
    edit: (text, file) => project.edit(file, linesAfter("-", text).join(""), linesAfter("+", text).join("")),
    equals: (text, file) => assert.equal(project.read(file), text),
    within: (text, file) => assert.ok(project.read(file).includes(text), project.read(file)),
  };

  const { children } = unified().use(remarkParse).parse(page);
  for (const { lang, meta, value, position } of children.filter((node) => node.type === "code")) {
    const [, key, argument] = /(\w+)=(\S+)/.exec(meta ?? "") ?? [];
    try {
      const step = steps[key] ?? steps[lang] ?? assert.fail("this block is not a step");
      await step(`${value}\n`, argument);
    } catch (cause) {
      throw new Error(`docs/tutorial.md:${position.start.line}: ${cause.message}`, { cause });
    }
  }
}
