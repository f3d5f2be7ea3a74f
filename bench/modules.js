/** A document of many small modules, each with a generic class in nested chunks, and each importing the one before. */
export function modulesDocument(count) {
  const chunk = (attribute, code) =>
    `Why the next lines are as they are.\n\n\`\`\`ts ${attribute}\n${code}\n\`\`\`\n\n`;
  const method = (n, m) =>
    chunk(
      `name="methods of ${n}"`,
      `pick${m}<K extends keyof T>(key: K, test: (value: T[K]) => boolean): Map<T[K], T[]> {\n  const groups = new Map<T[K], T[]>();\n  <<group ${n}.${m}>>\n  return groups;\n}`,
    ) +
    chunk(
      `name="group ${n}.${m}"`,
      "for (const row of this.rows.filter((one) => test(one[key]))) {\n  groups.set(row[key], [...(groups.get(row[key]) ?? []), row]);\n}",
    );
  return Array.from({ length: count }, (_, n) => {
    const use =
      n === 0
        ? ""
        : `import { Table${n - 1} } from "./table${n - 1}.js";\nexport const sizes = new Table${n - 1}([{ size: ${n} }]).pick0("size", (size) => size > 1);\n`;
    const code = `${use}export class Table${n}<T extends object> {\n  constructor(readonly rows: readonly T[]) {}\n  <<methods of ${n}>>\n}`;
    return chunk(`file=src/table${n}.ts`, code) + Array.from({ length: 10 }, (_, m) => method(n, m)).join("");
  }).join("");
}

export const TSCONFIG = JSON.stringify({
  compilerOptions: { strict: true, target: "es2022", module: "preserve", noEmit: true, skipLibCheck: true, types: [] },
  include: ["src"],
});
