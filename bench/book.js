const SPELLINGS = {
  nw: (name, lines) => [`<<${name}>>=`, ...lines, "@"],
  md: (name, lines) => [`\`\`\`ts ${name === "out.ts" ? "file" : "name"}="${name}"`, ...lines, "```", ""],
};

/** A book of `count` like sections, each with some prose and two chunks, that tangles to the one file `out.ts`. */
export function book(format, count) {
  const chunk = SPELLINGS[format];
  const numbers = [...Array(count).keys()];
  const section = (n) => [
    `## Part ${n}`,
    "",
    `Here we *multiply* all of \`ns\`, as [the table](#t${n}) shows. Prose`,
    "runs over a line or two, and this is no exception.",
    "",
    ...chunk(`multiply ${n}`, [
      `export function p${n}(ns: number[]): number {`,
      "  let value = 1;",
      "  for (const n of ns) {",
      `    <<step ${n}>>`,
      "  }",
      "  return value;",
      "}",
    ]),
    "A factor above 9 is not allowed.",
    "",
    ...chunk(`step ${n}`, ["if (n > 9) throw new Error(`too high: ${n}`);", `value *= n + ${n};`]),
  ];
  const root = chunk(
    "out.ts",
    numbers.map((n) => `<<multiply ${n}>>`),
  );
  return `${[...root, ...numbers.flatMap(section)].join("\n")}\n`;
}
