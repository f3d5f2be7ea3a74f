import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { raw } from "hast-util-raw";
import { toString as textOf } from "hast-util-to-string";
import { visit } from "unist-util-visit";

/** The elements of a page, as an HTML parser reads it, each with its `text` and a way to `find` those inside. */
function elementsOf(tree) {
  const all = [];
  visit(tree, "element", (node) => {
    all.push({
      ...node.properties,
      tag: node.tagName,
      get text() {
        return textOf(node);
      },
      find: (query) => select(elementsOf({ ...node, type: "root" }), query),
    });
  });
  return all;
}

/** A query is a tag, a `.class`, or both. */
function select(elements, query) {
  const [tag, name] = query.split(".");
  return elements.filter((one) => (!tag || one.tag === tag) && (!name || one.className?.includes(name)));
}

export function readPage(file) {
  const all = elementsOf(raw({ type: "root", children: [{ type: "raw", value: fs.readFileSync(file, "utf8") }] }));
  const [article] = select(all, "article");
  return {
    all,
    article,
    find: article?.find,
    texts: (query) => article.find(query).map(({ text }) => text.trim()),
    byId: (id) => all.find((one) => one.id === id),
  };
}

export function pagesOf(site) {
  return fs
    .readdirSync(site, { recursive: true })
    .filter((name) => name.endsWith(".html"))
    .sort();
}

/** Links and sources that lead to no file of the site, or to no anchor there; and ids that stand twice. */
export function deadLinks(site) {
  const pages = new Map(pagesOf(site).map((name) => [path.join(site, name), readPage(path.join(site, name)).all]));
  const anchors = new Map(
    Array.from(pages, ([file, all]) => [
      file,
      all.flatMap(({ id, tag, name }) => id ?? (tag === "a" && name ? name : [])),
    ]),
  );
  return [...pages].flatMap(([file, all]) => {
    const twice = anchors.get(file).filter((id, index, ids) => ids.indexOf(id) !== index);
    const dead = all
      .flatMap(({ href, src }) => href ?? src ?? [])
      .filter((written) => {
        const url = new URL(written, pathToFileURL(file));
        if (url.protocol !== "file:") return false;
        const target = fileURLToPath(url);
        return (
          !target.startsWith(site) ||
          !fs.existsSync(target) ||
          (url.hash !== "" && !anchors.get(target)?.includes(decodeURIComponent(url.hash.slice(1))))
        );
      });
    return [...twice, ...dead].map((what) => `${path.relative(site, file)}: ${what}`);
  });
}

/** Weaves, and checks the links. `page` reads one of the pages. */
export function woven(project, ...args) {
  const { status, stderr } = project.litmap(["weave", ...args]);
  assert.ok(project.has("site/index.html"), stderr);
  assert.deepEqual(deadLinks(project.at("site")), []);
  return {
    status,
    stderr,
    messages: stderr.match(/^\S.*/gm) ?? [],
    page: (name) => readPage(project.at(`site/${name}`)),
  };
}
