import { DEBUGGER_SETTINGS } from "../../launch/js-debug.js";
import { SEARCH_SUFFIX } from "../../project/settings.js";

const FENCE = "```";

/** A program in one output, `NAME.ts`. It needs no package, not even Node's types. */
export function firstDocument(name: string): string {
  return `# Hello

This is a program and its explanation. litmap writes a code block that has \`file=\` to that file, and
replaces a name between \`<<\` and \`>>\` with the block, or _chunk_, that has that name.

${FENCE}ts file=${name}.ts
export function greet(name: string): string {
  <<make the greeting>>
}

console.log(greet("world"));
${FENCE}

A greeting ignores the spaces around a name.

${FENCE}ts name="make the greeting"
const trimmed = name.trim();
return \`Hello, \${trimmed}!\`;
${FENCE}

A block with \`test=\` is a test, and \`// =>\` in it checks a value.

${FENCE}ts test="greets by name"
import { greet } from "./${name}.js";

greet(" Ada "); // => "Hello, Ada!"
${FENCE}
`;
}

/** With `hasSource`, adopting a file changes no byte of it. */
export function configuration(hasSource: boolean, indent: string): string {
  const lines = [
    '"$schema": "./node_modules/litmap/litmap.schema.json"',
    `"documents": [".${SEARCH_SUFFIX}"]`,
    '"sync": true',
    ...(hasSource ? ['"markers": false', '"map": "none"'] : []),
  ];
  return `{\n${lines.map((line) => indent + line).join(",\n")}\n}\n`;
}

/** A variable of VS Code's. */
function variable(name: string): string {
  return `\${${name}}`;
}

export const LAUNCHES = [
  {
    name: "litmap: run this document",
    type: "node",
    request: "launch",
    program: variable("file"),
    runtimeArgs: ["--import", "litmap/register"],
    ...DEBUGGER_SETTINGS,
  },
  {
    name: "litmap: test this document",
    type: "node",
    request: "launch",
    program: `${variable("workspaceFolder")}/node_modules/litmap/dist/litmap.cjs`,
    args: ["test", variable("file")],
    outputCapture: "std",
    ...DEBUGGER_SETTINGS,
  },
] as const;
