import assert from "node:assert/strict";
import { test } from "node:test";
import { BOOK } from "../../helpers/book.js";
import { fence, folder } from "../../helpers/support.js";
import { woven } from "../../helpers/woven.js";

const project = folder(BOOK);
const site = woven(project);
const linesOf = (element, query = ".line") => element.find(query).map(({ text }) => text.trim());
const hrefsOf = (element, query) => element.find(query).map(({ href }) => href);

test("a replacement is a diff, with links to the versions before and after", () => {
  assert.deepEqual([site.status, site.stderr], [0, ""]);
  const [first, second] = ["ch1.html", "ch2.html"].map((name) => site.page(name).byId("chunk-the-total"));
  assert.deepEqual([linesOf(second, ".removed"), linesOf(second, ".added")], [["net * rate"], ["net * Number(rate)"]]);
  assert.deepEqual(
    [hrefsOf(first, ".later"), hrefsOf(second, ".earlier")],
    [["ch2.html#chunk-the-total"], ["ch1.html#chunk-the-total"]],
  );
  assert.deepEqual(hrefsOf(site.page("ch1.html").byId("chunk-price-ts"), ".reference"), [
    "#chunk-the-rate",
    "ch10.html#chunk-checks",
    "#chunk-the-total",
  ]);
  assert.deepEqual(linesOf(site.page("ch1.html").find("details")[0], "summary"), ["<<main.ts>>"]);
});

test("a name has the type and the definition of its own stage", () => {
  const hovers = project.read("site/litmap/types.js").replace(/<[^>]*>/g, "");
  for (const [name, type] of [
    ["ch1.html", "2"],
    ["ch2.html", String.raw`\\"3\\"|&quot;3&quot;`],
  ]) {
    const rate = site
      .page(name)
      .byId("chunk-the-total")
      .find("a")
      .find(({ text }) => text === "rate");
    assert.equal(rate.href, "#def-rate");
    assert.match(hovers, new RegExp(`"${rate.dataType}":"const rate: (?:${type})"`));
  }
});

test("the files can be read as each chapter leaves them", () => {
  assert.deepEqual(hrefsOf(site.page("ch2.html").find(".stage-files")[0], "a"), ["litmap/stages/ch2.html"]);
  const listing = site.page("litmap/stages/ch2.html");
  assert.deepEqual(listing.texts("li"), ["main.ts", "old.ts removed", "price.ts changed"]);
  assert.deepEqual(hrefsOf(listing.find("ul")[0], "a"), ["ch1/main.ts.html", "ch2/price.ts.html"]);
  const code = project.litmap(["tangle", "--stage=ch2.md", "-R", "price.ts"]).stdout;
  assert.equal(site.page("litmap/stages/ch2/price.ts.html").find("pre")[0].text, code);
});

test("a diff leaves out the lines that are far from a change", () => {
  const lines = Array.from({ length: 20 }, (_, n) => `line ${n}`);
  const text = `<!-- litmap: stage a -->\n\n${fence("txt file=a.txt", ...lines)}<!-- litmap: stage b -->\n\n${fence("txt file=a.txt replace", ...lines.with(10, "new"))}`;
  const diff = woven(folder({ "a.md": text }))
    .page("a.html")
    .find(".diff")[0];
  assert.deepEqual(linesOf(diff), lines.with(10, "new"));
  assert.deepEqual(linesOf(diff, ".far"), [...lines.slice(0, 7), ...lines.slice(14)]);
});

test("a weave after an edit to an early chapter equals one from scratch", () => {
  const siteOf = (one) => Object.entries(one.snapshot()).filter(([name]) => name.startsWith("site/"));
  const edited = folder(BOOK);
  woven(edited);
  woven(edited.edit("ch1.md", "net: number", "net: 1 | 10 | -1"));
  const fresh = folder({ ...BOOK, "ch1.md": edited.read("ch1.md") });
  woven(fresh);
  const nameless = (one) =>
    JSON.stringify(siteOf(one))
      .replaceAll(one.dir.split("/").at(-1), "")
      .replace(/[\da-f]{16,}/g, "");
  assert.equal(nameless(edited), nameless(fresh));
});
