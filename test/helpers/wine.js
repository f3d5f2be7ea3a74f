// Runs Windows programs on Linux. It needs Debian's wine, wine64 and binutils-mingw-w64-x86-64.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";

/** Programs in Rust and Go, such as oxc and esbuild, take their random bytes from a library that Wine 8 lacks. */
function addRandomBytes(scratch, driveC) {
  const definition = path.join(scratch, "bcryptprimitives.def");
  const library = path.join(driveC, "windows/system32/bcryptprimitives.dll");
  if (fs.existsSync(library)) return;
  fs.writeFileSync(definition, "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n");
  execFileSync("x86_64-w64-mingw32-ld", ["--shared", "-e", "0", "-o", library, definition]);
}

/** Does some work with a new Windows in a scratch folder, whose `TEMP` is `temporary`. Its processes end afterwards. */
export async function withWine(scratch, temporary, work) {
  const prefix = path.join(scratch, "wine");
  const driveC = path.join(prefix, "drive_c");
  const { NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
  // Without the overrides, Wine offers to download .NET and a browser, and adds to the desktop's menus.
  const env = {
    ...inherited,
    WINEPREFIX: prefix,
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  };
  const wine = (...args) => execFileSync("wine", args, { env, stdio: "ignore" });

  /** Windows' Node cannot write to a Unix pipe, so its output comes through a file. */
  async function run(program, args, cwd) {
    const log = path.join(scratch, "output.txt");
    const [writing, reading] = [fs.openSync(log, "w"), fs.openSync(log, "r")];
    const copy = () => process.stdout.write(fs.readFileSync(reading));
    const timer = setInterval(copy, 500);
    const options = {
      cwd,
      env: { ...env, WINEPATH: `Z:${path.dirname(program)}` },
      stdio: ["ignore", writing, writing],
    };
    const [status] = await once(spawn("wine", [program, ...args], options), "exit").finally(() => clearInterval(timer));
    copy();
    for (const descriptor of [writing, reading]) fs.closeSync(descriptor);
    return status ?? 1;
  }

  try {
    wine("winecfg", "-v", "win10");
    wine("reg", "add", "HKCU\\Environment", "/v", "TEMP", "/d", temporary, "/f");
    addRandomBytes(scratch, driveC);
    return await work({ driveC, run });
  } finally {
    for (const flag of ["--kill", "--wait"]) spawnSync("wineserver", [flag], { env });
  }
}
