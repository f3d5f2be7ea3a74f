import assert from "node:assert/strict";
import { test } from "node:test";
import litmap from "litmap/vite";
import { createLogger, createServer } from "vite";
import { fence, folder, spell, until } from "../../helpers/support.js";

/** Vite's dev server on some files. `reloads` waits until it has told the page to load again. */
async function serve(t, files) {
  const project = folder({ "litmap.json": "{}", "package.json": "{}", ...files });
  const said = [];
  const server = await createServer({
    root: project.at("."),
    configFile: false,
    plugins: [litmap()],
    customLogger: { ...createLogger("silent"), info: (message) => said.push(message) },
    optimizeDeps: { noDiscovery: true },
    server: { host: "127.0.0.1", port: 0, preTransformRequests: false },
  });
  t.after(() => server.close());
  await server.listen();
  await until(
    () => Object.keys(files).every((name) => Object.values(server.watcher.getWatched()).flat().includes(name)),
    () => "the files are not watched",
  );
  return {
    project,
    watcher: server.watcher,
    get: (name) =>
      server.transformRequest(`/${name}`).then(
        ({ code }) => code,
        ({ message }) => `failed: ${message}`,
      ),
    reloads: () =>
      until(
        () => said.splice(0).some((message) => message.includes("page reload")),
        () => "the page was not reloaded",
      ),
  };
}

test("a document that is seen in the middle of its saving is served as it was saved", async (t) => {
  const text = (word) => spell("md", { "a.ts": `export const word = "${word}";` });
  const { project, watcher, get, reloads } = await serve(t, { "doc.md": text("old") });
  assert.match(await get("a.ts"), /"old"/);
  // The watcher says nothing of a second write that follows so soon.
  watcher.prependOnceListener("change", () => setTimeout(() => project.write({ "doc.md": text("new") }), 20));
  project.write({ "doc.md": "" });
  await reloads();
  assert.match(await get("a.ts"), /"new"/);
});

test("an output that is taken away and put back reloads the page both times", async (t) => {
  const text = spell("md", { "a.ts": 'export const word = "back";' });
  const { project, get, reloads } = await serve(t, { "doc.md": text });
  assert.match(await get("a.ts"), /"back"/);
  project.write({ "doc.md": "Prose alone.\n" });
  await reloads();
  assert.match(await get("a.ts"), /^failed/);
  project.write({ "doc.md": text });
  await reloads();
  assert.match(await get("a.ts"), /"back"/);
});

for (const [importer, files] of Object.entries({
  "an output": { "main.md": spell("md", { "main.ts": 'import "./late.js";' }) },
  "a plain file": { "main.ts": 'import "./late.js";' },
  "a path of the tsconfig": {
    "main.ts": 'import "@/late";',
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
  },
}))
  test(`an import in ${importer} that failed is tried again once a document defines it`, async (t) => {
    const { project, get, reloads } = await serve(t, { ...files, "doc.md": "Prose alone.\n" });
    assert.match(await get("main.ts"), /^failed.*late/);
    project.write({ "doc.md": fence("ts file=late.ts", "export {};") });
    await reloads();
    assert.match(await get("main.ts"), /^import "\/late\.ts/);
  });
