import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** The folder of rxjs 7.8.2: the one that `RXJS` names, or else one that npm installs below `scratch`. */
export function rxjsFolder(scratch) {
  if (process.env.RXJS) return path.resolve(process.env.RXJS);
  const prefix = path.join(scratch, "packages");
  execFileSync("npm", ["install", "--prefix", prefix, "--ignore-scripts", "--silent", "rxjs@7.8.2"], {
    stdio: "inherit",
  });
  return path.join(prefix, "node_modules/rxjs");
}

/** A package's `src/` as one Markdown document: a section for each file, and a chunk for each ten lines. */
export function asOneDocument(folder) {
  const names = fs.readdirSync(path.join(folder, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const fence = (info, lines) => `\`\`\`\`ts ${info}\n${lines.join("\n")}\n\`\`\`\`\n\n`;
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
        fence(`name="${title}"`, lines.slice(step * 10, step * 10 + 10)),
    );
    return `## ${name}\n\n${fence(
      `file="src/${name}"`,
      steps.map((title) => `<<${title}>>`),
    )}${parts.join("")}`;
  });
  return `# RxJS\n\n${sections.join("")}`;
}
