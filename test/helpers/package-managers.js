import { execFileSync } from "node:child_process";
import path from "node:path";
import { nodeBinary, toolSetFile } from "./external-tools.js";

const COMMANDS = {
  npm: toolSetFile("package-managers", ".bin/npm"),
  pnpm: toolSetFile("package-managers", `@pnpm/exe.${process.platform}-${process.arch}/pnpm`),
  yarn: toolSetFile("package-managers", ".bin/yarn"),
};
const REGISTRY = execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" }).trim();

/** Gives a function that runs npm 12, pnpm or Yarn in a project, on one release of Node. */
export function packageManager(name, node, project) {
  const env = {
    // The npm that started the tests must not pass its settings on.
    ...Object.fromEntries(Object.keys(process.env).flatMap((key) => (/^npm_/.test(key) ? [[key, undefined]] : []))),
    PATH: [path.dirname(COMMANDS.npm), path.dirname(nodeBinary(node)), process.env.PATH].join(path.delimiter),
    NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS,
    YARN_NPM_REGISTRY_SERVER: REGISTRY,
    YARN_ENABLE_TELEMETRY: "0",
    npm_config_prefer_offline: "true",
  };
  return (...args) => project.finish(COMMANDS[name], args, { env });
}
