import type { ElementContent, Nodes, Root } from "hast";
import { raw } from "hast-util-raw";
import { defaultSchema, sanitize } from "hast-util-sanitize";
import { eachElement, inParagraphs, PARAGRAPH_END, type Parsed } from "./tree.js";

const attributes = defaultSchema.attributes ?? {};

/** GitHub's rules, but ids stay as written, so that links to them work. Only a link may have a `name`, which could hide a member of `document`. */
const SCHEMA = {
  ...defaultSchema,
  clobber: [],
  protocols: { ...defaultSchema.protocols, src: ["http", "https", "data"] },
  strip: [...(defaultSchema.strip ?? []), "style", "title"],
  tagNames: [
    ...(defaultSchema.tagNames ?? []).filter((name) => name !== "source"),
    "abbr",
    "caption",
    "cite",
    "figcaption",
    "figure",
    "mark",
    "small",
    "u",
  ],
  attributes: {
    ...attributes,
    "*": attributes["*"]?.filter((name) => !["name", "accessKey", "tabIndex"].includes(String(name))) ?? [],
    a: [...(attributes.a ?? []), "name"],
    code: [["className", /^language-./, "math-inline", "math-display"] as [string, RegExp, string, string]],
    img: (attributes.img ?? []).filter((name) => name !== "longDesc"),
  },
};

function hasRaw(node: Nodes): boolean {
  return node.type === "raw" || ("children" in node && node.children.some(hasRaw));
}

/** Parses a tree's raw HTML, and takes out all that could run or load, unless the author is trusted. */
export function withSafeHtml(tree: Root, allowsHtml: boolean): Root {
  const whole = hasRaw(tree) ? (raw(tree) as Root) : tree;
  if (allowsHtml) return whole;
  // A node at a time, so that a large tree is never held twice.
  const unsafe = whole.children.reverse();
  const children: Root["children"] = [];
  for (let node = unsafe.pop(); node; node = unsafe.pop())
    for (const safe of (sanitize({ type: "root", children: [node] }, SCHEMA) as Root).children) children.push(safe);
  const safeTree: Root = { type: "root", children };
  // An array that was pushed to keeps room for sixteen more.
  eachElement(safeTree, (element) => {
    element.children = element.children.slice();
  });
  return safeTree;
}

/** noweb prose in HTML. Text between the elements makes paragraphs, as its blank lines say. */
export function parseHtml(source: string): Parsed {
  const title = /<title>([^<]*)<\/title>/i.exec(source)?.[1];
  const body = source.replace(/<!doctype[^>]*>|<title>[^<]*<\/title>/gi, "");
  const { children } = raw({ type: "root", children: [{ type: "raw", value: body }] }) as Root;
  const content = (children as ElementContent[]).flatMap((node) =>
    node.type === "text"
      ? node.value.split(/(\n\s*\n)/).map((value, index) => (index % 2 ? PARAGRAPH_END : { ...node, value }))
      : [node],
  );
  return { title, tree: { type: "root", children: inParagraphs(content) } };
}
