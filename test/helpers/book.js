// A program that grows over three chapters.
import { fence } from "./support.js";

export const chapter = (...blocks) => blocks.join("\nProse.\n\n");

export const BOOK = {
  "litmap.json": '{ "stages": ["ch*.md"], "sync": true }',
  "package.json": '{ "type": "module" }',
  "tsconfig.json": '{ "compilerOptions": { "strict": true, "module": "nodenext", "lib": ["es5", "dom"] } }',
  "ch1.md": chapter(
    "# One\n",
    fence(
      "ts file=price.ts",
      "<<the rate>>",
      "export function price(net: number) {",
      "  <<checks>>",
      "  return <<the total>>;",
      "}",
    ),
    fence('ts name="the rate"', "export const rate = 2;"),
    fence('ts name="the total"', "net * rate"),
    fence("ts file=old.ts", "export const old = true;"),
    fence("ts file=main.ts hidden", 'import { price } from "./price.js";', "console.log(price(10));"),
    fence("ts test=price", 'import { price } from "./price.js";', "price(-1); // => -2"),
  ),
  "ch2.md": chapter(
    "# Two\n",
    fence('ts name="the rate" replace', 'export const rate = "3";'),
    fence('ts name="the total" replace', "net * Number(rate)"),
    fence("ts file=old.ts replace"),
    fence("ts test=price", 'import { price } from "./price.js";', "price(-1); // => -3"),
  ),
  "ch10.md": chapter(
    "# Ten\n",
    fence("ts name=checks", "if (net < 0) return 0;"),
    fence("ts file=late.ts", "export const late = true;"),
    fence("ts test=price", 'import { price } from "./price.js";', "price(-1); // => 0"),
  ),
};
