import fs from "node:fs";
import path from "node:path";

/** A package's `src/` as one document, `md` or `nw`: a section for each file, and a chunk for each ten lines. */
export function asOneDocument(folder, format = "md") {
  const names = fs.readdirSync(path.join(folder, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const fence = (key, name, lines) =>
    format === "md"
      ? `\`\`\`\`ts ${key}="${name}"\n${lines.join("\n")}\n\`\`\`\`\n\n`
      : `<<${name}>>=\n${lines.join("\n").replace(/^@(?!<<)/gm, "@@")}\n@\n\n`;
  const sections = names.sort().map((name) => {
    const lines = fs
      .readFileSync(path.join(folder, "src", name), "utf8")
      .trimEnd()
      .replaceAll("<<", "@<<")
      .split("\n");
    const steps = Array.from({ length: Math.ceil(lines.length / 10) }, (_, step) => `${name} ${step + 1}`);
    const parts = steps.map(
      (title, step) =>
        `Step ${step + 1} of \`${name}\` says *why* the code below is there. It runs\nover two lines, as most paragraphs do.\n\n` +
        fence("name", title, lines.slice(step * 10, step * 10 + 10)),
    );
    return `## ${name}\n\n${fence(
      "file",
      `src/${name}`,
      steps.map((title) => `<<${title}>>`),
    )}${parts.join("")}`;
  });
  return `# The source\n\n${sections.join("")}`;
}
