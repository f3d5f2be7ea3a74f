// Random days of work in real git repositories. Each function holds one value, and whoever types a value must find it
// in that function, in the document and in the output, whenever litmap reports success. `LITMAP` names another build.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { cloneOf, commitAll, git, tryGit } from "../helpers/git.js";
import { runs } from "../helpers/seeds.js";
import { CLI, fence, folder } from "../helpers/support.js";

const NAMES = ["load", "save", "send", "wipe"];
const KINDS = {
  "TypeScript with maps": { language: "ts", settings: {} },
  "TypeScript without markers or maps": { language: "ts", settings: { markers: false, map: "none" } },
  Python: { language: "py", settings: {} },
};

function codeOf(language, name) {
  const lines = ["open()", "check()", "limit(0)", "flush()", "close()"].map((line) => `  ${line}`);
  return language === "py" ? [`def ${name}():`, ...lines] : [`function ${name}() {`, ...lines, "}"];
}

const valuePattern = (name) => new RegExp(`((?:function|def) ${name}\\([^]*?limit\\()(\\d+)`);

class Refusal extends Error {}

class Day {
  typed = Object.fromEntries(NAMES.map((name) => [name, [0]]));
  document = "a.md";
  counter = 0;
  adopted = [];

  constructor({ language, settings }, isCommitted) {
    this.output = `a.${language}`;
    this.isCommitted = isCommitted;
    const chunks = NAMES.map(
      (name) => `\nAbout ${name}.\n\n${fence(`${language} name=${name}`, ...codeOf(language, name))}`,
    );
    this.ours = folder({
      "litmap.json": JSON.stringify(settings),
      ".gitignore": isCommitted ? "" : `${this.output}*\n`,
      "a.md":
        fence(`${language} file=${this.output}`, NAMES.map((name) => `<<${name}>>`).join("\n\n")) + chunks.join(""),
    });
    git(this.ours, "init", "-qb", "main");
    this.litmap("tangle");
    commitAll(this.ours);
  }

  valueIn(file, name) {
    return Number(valuePattern(name).exec(this.ours.read(file))?.[2]);
  }

  isCurrent(file, names = NAMES) {
    return names.every((name) => this.valueIn(file, name) === this.typed[name].at(-1));
  }

  run(project, ...args) {
    return project.exec(process.execPath, [process.env.LITMAP ?? CLI, ...args]);
  }

  /** A command must keep every value, every chunk and every adopted file, or refuse and change nothing. */
  litmap(...args) {
    const contents = () => [this.document, this.output].map((file) => this.ours.has(file) && this.ours.read(file));
    const before = contents();
    const { status, stderr } = this.run(this.ours, ...args);
    for (const file of this.adopted) assert.match(this.ours.read(file), /mine/);
    if (status !== 0) {
      assert.deepEqual([status, contents()], [1, before]);
      throw new Refusal(stderr);
    }
    assert.ok(this.isCurrent(this.document) && this.isCurrent(this.output), `${args} lost an edit`);
    for (const name of NAMES) {
      assert.match(this.ours.read(this.document), new RegExp(`name=${name}\\n\\w+ ${name}\\(`));
      assert.match(this.ours.read(this.document), new RegExp(`^<<${name}>>$`, "m"));
    }
  }

  /** Sets a value on which the two sides agree, so that no day has a true conflict. Gives its name. */
  type(project, file, choice, goesBack, names = NAMES) {
    const free = names.filter((name) => this.isCurrent(this.document, [name]) && this.isCurrent(this.output, [name]));
    const name = free[choice % free.length];
    if (name === undefined) return undefined;
    const value = (goesBack ? this.typed[name].at(-2) : undefined) ?? ++this.counter;
    this.typed[name].push(value);
    project.write({ [file]: project.read(file).replace(valuePattern(name), (_, before) => before + value) });
    return name;
  }

  settle() {
    this.litmap("stitch");
    commitAll(this.ours);
  }

  /** Both add prose, so that markers and maps conflict, and each changes a value. Then `join` brings them together. */
  diverge(choice, ...join) {
    this.settle();
    const theirs = cloneOf(this.ours);
    const taken = this.type(theirs, this.document, choice);
    assert.equal(this.run(theirs.edit(this.document, "About load.", "About load.\nTheirs."), "tangle").status, 0);
    commitAll(theirs);
    if (!join.includes("--ff-only")) {
      this.type(
        this.ours,
        this.document,
        choice,
        false,
        NAMES.filter((name) => name !== taken),
      );
      assert.equal(
        this.run(this.ours.edit(this.document, "About wipe.", "About wipe.\nOurs.\nOurs."), "tangle").status,
        0,
      );
      commitAll(this.ours);
    }
    if (tryGit(this.ours, "pull", "-q", ...join, theirs.dir, "main").status === 0) return;
    this.litmap("tangle");
    git(this.ours, "add", "-A");
    git(this.ours, ...(join.includes("--rebase") ? ["rebase", "--continue"] : ["commit", "-qm", "merge"]));
  }
}

/** None of these gives litmap a reason to refuse. */
const ORDINARY = {
  "edit the document": (day, choice) => day.type(day.ours, day.document, choice),
  "edit the output": (day, choice) => day.type(day.ours, day.output, choice),
  stitch: (day) => day.litmap("stitch"),
  commit: (day) => day.settle(),
  pull: (day, choice) => day.diverge(choice, "--ff-only"),
  merge: (day, choice) => day.diverge(choice, "--no-rebase"),
  rebase: (day, choice) => day.diverge(choice, "--rebase"),
  "swap two references"({ ours, document }) {
    ours.write({ [document]: ours.read(document).replace(/(<<\w+>>)\n\n(<<\w+>>)/, "$2\n\n$1") });
  },
  "stash, tangle and pop"(day) {
    day.litmap("stitch");
    if (git(day.ours, "stash", "-u").includes("No local changes")) return;
    assert.equal(day.run(day.ours, "tangle").status, 0);
    git(day.ours, "stash", "pop");
  },
  "try a branch"(day, choice) {
    day.settle();
    git(day.ours, "checkout", "-qB", "side");
    const name = day.type(day.ours, day.document, choice);
    day.settle();
    git(day.ours, "checkout", "-q", "main");
    day.typed[name].pop();
  },
  "rename the document"(day) {
    const name = `é${++day.counter}.md`;
    git(day.ours, "mv", day.document, name);
    day.document = name;
  },
  "adopt a file, and delete its document"(day) {
    day.litmap("stitch");
    const name = `own${++day.counter}`;
    day.adopted.push(`${name}.ts`);
    day.ours.write({ [`${name}.ts`]: "export const mine = 1;\n" });
    day.litmap("adopt", `${name}.ts`);
    day.ours.remove(`${name}.md`);
  },
};

/** These may take back an earlier change, after which it may be impossible to tell which side changed. */
const CONFUSING = {
  "undo in the document": (day, choice) => day.type(day.ours, day.document, choice, true),
  "undo in the output": (day, choice) => day.type(day.ours, day.output, choice, true),
  "restore the output": (day, choice) =>
    day.isCommitted &&
    day.isCurrent(day.document) &&
    git(day.ours, "checkout", "--", day.output + ["", "*"][choice % 2]),
  "swap two functions in the output"(day) {
    day.litmap("stitch");
    const [first, second, ...rest] = day.ours.read(day.output).split("\n\n");
    day.ours.write({ [day.output]: [second, first, ...rest].join("\n\n") });
    day.litmap("stitch");
  },
  "delete the state": ({ ours }) => ours.has(".litmap") && ours.remove(".litmap"),
  tangle: (day) => day.litmap("tangle"),
};

function playDays(kind, operations, mayRefuse) {
  const step = fc.tuple(fc.constantFrom(...operations), fc.nat(11));
  const property = fc.property(fc.nat(3), fc.array(step, { minLength: 10, maxLength: 10 }), (ignores, steps) => {
    const day = new Day(kind, ignores > 0);
    try {
      for (const [name, choice] of steps) ({ ...ORDINARY, ...CONFUSING })[name](day, choice);
      day.litmap("stitch");
    } catch (thrown) {
      if (!(mayRefuse && thrown instanceof Refusal)) throw thrown;
    }
  });
  fc.assert(property, { ...runs(8), unbiased: true, endOnFailure: true });
}

for (const [name, kind] of Object.entries(KINDS)) {
  test(`${name}: ordinary days lose nothing, and need no --force`, () => playDays(kind, Object.keys(ORDINARY), false));

  const often = ["edit the document", "edit the output", "stitch", ...Object.keys(CONFUSING)];
  test(`${name}: confusing days lose nothing`, () =>
    playDays(kind, [...Object.keys(ORDINARY), ...often, ...often], true));
}
