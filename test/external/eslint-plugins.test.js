import assert from "node:assert/strict";
import { test } from "node:test";
import { linkToolSet } from "../helpers/external-tools.js";
import { fence, folder } from "../helpers/support.js";

function lint(...entries) {
  const imports = { litmap: "litmap/eslint", markdown: "@eslint/markdown", prettier: "eslint-plugin-prettier" };
  const used = Object.entries(imports).filter(([name]) => entries.join().includes(name));
  const project = folder({
    "eslint.config.mjs": `${used.map(([name, from]) => `import ${name} from "${from}";`).join("\n")}
      export default [${entries}, { files: ["**/*.js"], rules: { "no-const-assign": "error" } }];`,
    "a.md": fence("js file=a.js", "const a = 1;") + fence("js file=a.js", "a++;"),
    "README.md": fence("js", "const b = 1;", "b++;"),
  });
  return linkToolSet(project, "eslint-plugins").exec(process.execPath, ["node_modules/eslint/bin/eslint.js", "."]);
}

const [OURS, THEIRS] = ["...litmap.configs.recommended", "...markdown.configs.processor"];

test("after @eslint/markdown, both lint their own documents, and before it, the clash is an error", () => {
  assert.match(lint(THEIRS, OURS).stdout, /README\.md\n +3:1 .*no-const-assign[\s\S]*a\.md\n +5:1 .*no-const-assign/);
  assert.match(lint(OURS, THEIRS).stdout, /a\.md\n +2:1 +error +Another processor, such as that of @eslint\/markdown/);
});

test("litmap says that the rule prettier/prettier does not see chunks", () => {
  assert.match(lint(OURS, "{ plugins: { prettier } }").stderr, /the rule prettier\/prettier does not check chunks/);
  assert.equal(lint(OURS).stderr, "");
});
