import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = path.join(ROOT, "dist/litmap.cjs");
export const REGISTER = pathToFileURL(path.join(ROOT, "dist/register.js")).href;

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "litmap-test-")));
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

// Extra certificates slow each start of Node. A test that runs npm passes them on itself.
const { NODE_TEST_CONTEXT, NO_COLOR, FORCE_COLOR, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
/** With a temporary folder of their own, the commands leave nothing behind. A whole suite shares one, and its caches. */
const ENVIRONMENT = { ...inherited, TMPDIR: process.env.SUITE_TMPDIR ?? scratch };

/** A fresh folder that holds `files`, with ways to run things in it. */
export function folder(files = {}) {
  const dir = fs.mkdtempSync(path.join(scratch, "p"));
  const at = (name) => path.join(dir, name);
  const optionsOf = ({ cwd = ".", env, ...rest } = {}) => ({ cwd: at(cwd), env: { ...ENVIRONMENT, ...env }, ...rest });
  const exec = (command, args, options) =>
    spawnSync(command, args, { encoding: "utf8", timeout: 240_000, maxBuffer: 2 ** 28, ...optionsOf(options) });
  const self = {
    dir,
    at,
    exec,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(at(name)), { recursive: true });
        fs.writeFileSync(at(name), content);
      }
      return self;
    },
    edit(name, from, to) {
      const text = self.read(name);
      if (!text.includes(from)) throw new Error(`${name} does not hold ${from}`);
      return self.write({ [name]: text.replace(from, () => to) });
    },
    read: (name) => fs.readFileSync(at(name), "utf8"),
    has: (name) => fs.existsSync(at(name)),
    remove: (name) => fs.rmSync(at(name), { recursive: true }),
    /** Every file's content by its path, less litmap's state. */
    snapshot() {
      const names = fs.readdirSync(dir, { recursive: true }).filter((name) => !name.startsWith(".litmap/"));
      return Object.fromEntries(
        names.sort().flatMap((name) => (fs.lstatSync(at(name)).isFile() ? [[name, self.read(name)]] : [])),
      );
    },
    /** Like `exec`, but lets other tests run meanwhile. */
    async finish(command, args, options) {
      const child = spawn(command, args, optionsOf(options));
      const heard = listen(child);
      const [status] = await once(child, "close");
      return { status, ...heard };
    },
    litmap: (args, options) => exec(process.execPath, [CLI, ...args], options),
    node: (args, options) => exec(process.execPath, ["--import", REGISTER, ...args], options),
    spawn: (command, args, options) => spawn(command, args, optionsOf(options)),
    start: (args, options) => self.spawn(process.execPath, [CLI, ...args], options),
  };
  return self.write(files);
}

/** A package's folder. The external suite runs some tests again with TOOL_SET, a node_modules folder of newer releases. */
export function packageFolder(name) {
  const newer = process.env.TOOL_SET && path.join(process.env.TOOL_SET, name);
  return newer && fs.existsSync(newer) ? newer : `${ROOT}node_modules/${name}`;
}

/** Puts some of our own packages, or litmap itself, in a folder's node_modules. */
export function linkPackages(project, ...names) {
  fs.mkdirSync(project.at("node_modules"), { recursive: true });
  for (const name of names)
    fs.symlinkSync(name === "litmap" ? ROOT : packageFolder(name), project.at(`node_modules/${name}`));
  return project;
}

export function fence(info, ...lines) {
  return `\`\`\`${info}\n${lines.map((line) => `${line}\n`).join("")}\`\`\`\n`;
}

/** Spells chunks, given as `{ name: code }`, in a format. A name with a dot and no space is a file. */
export function spell(format, chunks) {
  const parts = (Array.isArray(chunks) ? chunks : Object.entries(chunks)).map(([name, code]) =>
    format === "nw"
      ? `Some prose.\n\n<<${name}>>=\n${code}\n@\n`
      : `Some prose.\n\n${fence(`ts ${/^\S+\.\w+$/.test(name) ? "file" : "name"}="${name}"`, code)}\n`,
  );
  return parts.join("");
}

export const FORMATS = ["md", "nw"];

/** `line:column`, from 1, of the only place where `needle` stands in `text`. */
export function where(text, needle) {
  const offset = text.indexOf(needle);
  if (offset === -1 || text.includes(needle, offset + 1)) throw new Error(`"${needle}" must stand exactly once`);
  const lines = text.slice(0, offset).split("\n");
  return `${lines.length}:${lines.at(-1).length + 1}`;
}

/** The `path:line:column` of each stack frame in a log, relative to `dir`, less those outside it. */
export function frames(log, dir) {
  return Array.from(
    log.matchAll(/^\s+at (?:.*? \(|async )?((?:file:\/)?\/.*?):(\d+:\d+)\)?(?: \{)?$/gm),
    ([, file, position]) => {
      return `${path.relative(dir, file.startsWith("file:") ? fileURLToPath(file) : file)}:${position}`;
    },
  ).filter((frame) => !frame.startsWith(".."));
}

/** Waits until `test` gives something, and gives that. */
export async function until(test, describe = () => "") {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; ) {
    const result = await test();
    if (result) return result;
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  throw new Error(`gave up waiting: ${describe()}`);
}

/** Collects what a child prints. */
export function listen(child) {
  const heard = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      heard[name] += text;
    });
  }
  return heard;
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** Leaves an output on disk as litmap wrote it for an earlier version of the documents. */
export function withStaleOutput(project, name, code) {
  project.write({ "earlier.md": fence(`ts file=${name}`, code) }).litmap(["tangle", "earlier.md"]);
  project.remove("earlier.md");
  return project;
}

/** Kills the process at its n-th change to the disk, in the middle if that is a write. */
export const KILLER = `const fs = require("node:fs");
let left = Number(process.env.KILL_AT);
for (const name of ["writeFileSync", "renameSync", "rmSync"]) {
  const real = fs[name];
  fs[name] = (target, data, ...rest) => {
    if (--left > 0) return real(target, data, ...rest);
    if (name === "writeFileSync") real(target, data.subarray(0, data.length >> 1));
    process.kill(process.pid, "SIGKILL");
  };
}`;
