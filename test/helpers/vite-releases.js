// What holds with sync in every release of Vite.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { logOf, SYNC } from "./runners.js";
import { fence, folder, listen, until } from "./support.js";

export const APP = [
  "Prose.\n",
  fence("html file=index.html", '<script type="module" src="/src/main.ts"></script>'),
  fence(
    "ts file=src/main.ts",
    'import "./a.css";',
    'import logo from "./logo.svg";',
    'import raw from "./raw.ts?raw";',
    'new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });',
    'console.log(logo, raw, import.meta.glob("./pages/*.ts"), import(`./words/${location.hash}.json`));',
  ),
  fence("ts file=src/pages/about.ts", 'export default "about-page";'),
  fence("json file=src/words/en.json", '{ "word": "from-json" }'),
  fence("ts file=src/raw.ts", "let rawText: 1;"),
  fence("ts file=src/worker.ts", 'postMessage("from-worker");'),
  fence("css file=src/a.css", '@import "./b.css";'),
  fence("css file=src/b.css", "p { margin: 7px }"),
  fence("svg file=src/logo.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>'),
  fence("text file=public/robots.txt", "User-agent: *"),
].join("\n");

export const VITE = "node_modules/vite/bin/vite.js";
export const CONFIG = {
  "vite.config.mjs": 'import litmap from "litmap/vite";\nexport default { plugins: [litmap()] };',
};

/** `link` gives a project litmap and the release. */
export function testViteRelease(link) {
  const projectOf = () => link(folder({ ...SYNC, ...CONFIG, "package.json": "{}", "app.md": APP }));

  test("a build has all that Vite reads from the disk, and its maps lead to the document", async () => {
    const project = projectOf();
    const { status, log } = await logOf(project, [VITE, "build", "--sourcemap"]);
    assert.equal(status, 0, log);
    const { at, read } = project;
    const names = fs.readdirSync(at("dist/assets"));
    const built = (pattern) => names.flatMap((name) => (pattern.test(name) ? read(`dist/assets/${name}`) : [])).join();
    const code = built(/\.(?:js|css)$/);
    for (const text of ["about-page", "from-json", "from-worker", "margin:7px", "data:image/svg", "let rawText: 1;"])
      assert.ok(code.includes(text), text);
    assert.doesNotMatch(code, /#line/);
    assert.match(read("dist/robots.txt"), /User-agent/);
    assert.match(built(/^worker.*map$/), /"sources":\["[./]*app\.md"\]/);
  });

  test("the dev server follows code and new outputs, and reloads nothing for prose", async (t) => {
    const project = projectOf();
    const server = project.spawn(process.execPath, [VITE, "--host=127.0.0.1", "--port=0"], { env: { NO_COLOR: "1" } });
    t.after(() => server.kill());
    const heard = listen(server);
    const log = () => heard.stdout + heard.stderr;
    const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\//.exec(log()), log);
    const get = async (name) => (await fetch(url + name)).text();
    for (const name of ["src/main.ts", "src/pages/about.ts", "src/worker.ts"]) await get(name);

    const written = project.read("src/worker.ts");
    // An edit is repeated until the watcher, which may still be starting, has seen it.
    const edits = setInterval(() => project.edit("app.md", "Prose.", "Prose.\nMore."), 500);
    await until(() => project.read("src/worker.ts") !== written, log).finally(() => clearInterval(edits));
    project.edit("app.md", "about-page", "new-about");
    await until(() => /reload.*about\.ts/.test(log()), log);
    assert.equal(log().match(/reload|hmr update/g).length, 1, log());
    assert.match(await get("src/pages/about.ts"), /"new-about"/);

    project.write({ "more.md": fence("ts file=src/pages/more.ts", "export {};") });
    await until(() => log().match(/reload/g).length > 1, log);
    assert.match(await get("src/main.ts"), /pages\/more\.ts/);
  });
}
