import { test } from "node:test";
import { refuses, succeeds } from "../../helpers/outcomes.js";
import { folder, spell, where } from "../../helpers/support.js";

test("an error in an imported document is its diagnostic, and can be caught", () => {
  const text = spell("md", { "lib.ts": "<<missing>>" });
  const project = folder({
    "lib.md": text,
    "main.mjs": 'import "./lib.md";',
    "careful.mjs": 'await import("./lib.md").catch((thrown) => console.log(thrown.name));',
  });
  refuses(project.node(["main.mjs"]), `lib.md:${where(text, "<<missing")}`, /not defined/);
  succeeds(project.node(["careful.mjs"]), "SyntaxError\n");
});

test("an imported document is read alone, as run reads it, unless it needs its neighbours", () => {
  const own = (name) => spell("md", { "*": "export default <<the value>>;", "the value": `"${name}"` });
  const project = folder({
    "a.md": own("a"),
    "b.md": own("b"),
    "c.md": spell("md", { "c.ts": "export default\n<<from elsewhere>>" }),
    "d.md": spell("md", { "from elsewhere": '"d"' }),
    "main.mjs": 'import a from "./a.md";\nimport b from "./b.md";\nimport c from "./c.md";\nconsole.log(a, b, c);',
  });
  succeeds(project.node(["main.mjs"]), "a b d\n");
});

test("a document without a script can be resolved, but not loaded", () => {
  const project = folder({
    "README.md": "Words.\n",
    "find.cjs": 'console.log(require("node:path").basename(require.resolve("./README.md")));',
    "load.cjs": 'require("./README.md");',
    "load.mjs": 'import "./README.md";',
  });
  succeeds(project.node(["find.cjs"]), "README.md\n");
  for (const name of ["load.cjs", "load.mjs"])
    refuses(project.node([name]), "README.md:1:1", /no JavaScript or TypeScript file to run/);
});

test("two imported documents cannot share an output's path", () => {
  const text = spell("md", { "index.ts": "export {};" });
  const project = folder({
    "a.md": text,
    "b.md": text,
    "main.mjs": 'await import("./a.md");\nawait import("./b.md");',
  });
  refuses(project.node(["main.mjs"]), "b.md:3:1", /defined by two documents/);
});

test("a document runs from outside the root, and from inside a package", () => {
  const text = spell("nw", { "*": "console.log(1 as number);" });
  const project = folder({ "docs/a.nw": text, "third/node_modules/p/a.nw": text });
  for (const name of ["../docs/a.nw", "node_modules/p/a.nw"])
    succeeds(project.litmap(["run", name], { cwd: "third" }), "1\n");
});

test("an error in a document that the program does not use stops nothing", () => {
  const project = folder({
    "good.md": spell("md", { "main.ts": "console.log(1);" }),
    "bad.md": spell("md", { "x.ts": "<<missing>>" }),
  });
  succeeds(project.node(["main.ts"]), "1\n");
});
