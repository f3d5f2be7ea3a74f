import assert from "node:assert/strict";
import { test } from "node:test";
import { lazyContent, Spool } from "../../build/src/write/spool.js";

test("a spool gives back what it took, and holds only the first of it in memory", (t) => {
  const spool = new Spool();
  t.after(() => spool.close());
  const pieces = [1, 2, 3, 4].map((fill) => Buffer.alloc(2_000_000 + fill, fill));
  const content = lazyContent(pieces.map((piece) => spool.add(piece)));
  assert.deepEqual(
    content.map((piece, index) => [pieces[index].equals(piece), piece === pieces[index]]),
    [
      [true, true],
      [true, true],
      [true, false],
      [true, false],
    ],
  );
});
