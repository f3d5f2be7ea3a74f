// Drives a real VS Code: code-server in Chromium, with the packed extension installed.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Processes } from "../../build/src/platform/processes.js";
import { startBrowser } from "./browser.js";
import { CODE_SERVER, installCodeServer } from "./external-tools.js";
import { folder, linkPackages, listen, ROOT, until } from "./support.js";

const SETTINGS = {
  "telemetry.telemetryLevel": "off",
  "extensions.autoCheckUpdates": false,
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "editor.minimap.enabled": false,
  "editor.wordBasedSuggestions": "off",
  "typescript.disableAutomaticTypeAcquisition": true,
  "git.enabled": false,
  "files.autoSave": "off",
  "terminal.integrated.gpuAcceleration": "off",
};

/** Opens a folder of these files, with litmap in its node_modules. It all ends with the test `t`. */
export async function openEditor(t, files) {
  installCodeServer();
  const { dir } = linkPackages(folder(files), "litmap");
  // The folder's name shows in screenshots.
  const project = path.join(folder().dir, "project");
  fs.renameSync(dir, project);
  const home = folder({ "data/User/settings.json": JSON.stringify(SETTINGS) });
  const processes = new Processes();
  const { NODE_TEST_CONTEXT, ...inherited } = process.env;
  // An empty gallery: the editor asks no marketplace for anything.
  const env = { ...inherited, ...processes.mark, HOME: home.dir, EXTENSIONS_GALLERY: "{}" };
  const common = [CODE_SERVER, "--user-data-dir", home.at("data"), "--extensions-dir", home.at("extensions")];
  const installed = home.exec(
    process.execPath,
    [...common, "--install-extension", `${ROOT}editors/vscode/litmap.vsix`],
    { env },
  );
  assert.match(installed.stdout, /successfully installed/, installed.stdout + installed.stderr);

  const flags = [
    "--bind-addr",
    "127.0.0.1:0",
    "--auth",
    "none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-workspace-trust",
    "--disable-proxy",
  ];
  const server = spawn(process.execPath, [...common, ...flags], { env, detached: true });
  processes.adopt(server);
  const heard = listen(server);
  const browser = await startBrowser();
  const page = await browser.newPage({ viewport: { width: 1440, height: 760 } });
  /** With SHOTS in the environment, keeps a picture in that folder. */
  const shoot = (name) => process.env.SHOTS && page.screenshot({ path: `${process.env.SHOTS}/${name}.png` });
  t.after(async () => {
    await shoot("last");
    await browser.close();
    processes.killAll();
  });
  const [url] = await until(
    () => /http:\/\/127\.0\.0\.1:\d+\//.exec(heard.stdout),
    () => heard.stdout + heard.stderr,
  );
  page.setDefaultTimeout(25_000);
  await page.route(
    (address) => address.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await page.goto(`${url}?folder=${encodeURIComponent(project)}`);

  return {
    page,
    read: (name) => fs.readFileSync(path.join(project, name), "utf8"),
    async open(name) {
      await page.getByRole("treeitem", { name, exact: true }).dblclick();
      await page.locator(`.monaco-editor[data-uri$="${name}"] .view-line`).first().waitFor();
    },
    /** For a cursor below a Markdown heading. VS Code names the source of an outline only when there are two. */
    serverIsUp: () => page.locator(".breadcrumbs-control").getByText("Markdown Language Features").waitFor(),
    async goTo(position) {
      await page.keyboard.press("Control+g");
      await page.locator(".quick-input-box input").fill(`:${position}`);
      await page
        .locator(".quick-input-list")
        .getByText(/^Go to line/)
        .waitFor();
      await page.keyboard.press("Enter");
    },
    shoot,
  };
}
