// Times `litmap weave` beside `noweave -html -x`, and takes its memory on a book of 10 MB.
import fs from "node:fs";
import path from "node:path";
import { book } from "./book.js";
import { compare, inScratchFolder, LITMAP, removing } from "./measure.js";
import { ownWeaveCache } from "./weave-cache.js";

inScratchFolder((cwd) => {
  for (const [name, sections] of [
    ["book", 2500],
    ["large", 22_700],
  ]) {
    fs.mkdirSync(path.join(cwd, name));
    for (const format of ["nw", "md"]) fs.writeFileSync(path.join(cwd, name, `book.${format}`), book(format, sections));
  }
  fs.writeFileSync(path.join(cwd, "tsconfig.json"), '{ "compilerOptions": { "strict": true } }');
  const clearCache = ownWeaveCache(cwd);
  const prepare = () => {
    removing(cwd, "site")();
    clearCache();
  };
  const weave = (...args) => [...LITMAP, "weave", ...args];
  const commands = {
    "noweave -html -x": ["noweave", "-html", "-x", "book/book.nw"],
    "litmap weave --no-types book.nw": weave("--no-types", "book/book.nw"),
    "litmap weave --no-types book.md": weave("--no-types", "book/book.md"),
    "litmap weave book.md": weave("book/book.md"),
  };
  console.log("Weaving 2,500 sections");
  console.table(compare({ cwd, rounds: 3, prepare, commands }));
  const sizes = {
    "2,500 sections": weave("--no-types", "book/book.md"),
    "10 MB": weave("--no-types", "large/book.md"),
    "10 MB, with types": weave("large/book.md"),
  };
  console.table(compare({ cwd, rounds: 1, prepare, commands: sizes }));
});
