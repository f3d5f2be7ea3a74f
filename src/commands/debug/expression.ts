import { Script } from "node:vm";
import { UsageError } from "../../platform/errors.js";
import { library } from "../../platform/libraries.js";

/** An expression that a person typed, as JavaScript in parentheses. Types are dropped, so code may be pasted. */
export function expressionOf(text: string): string {
  const typed = `(${text.replace(/;\s*$/, "")}\n)`;
  const { code, errors } = library("oxc-transform").transformSync("typed.ts", `_ = ${typed}`, { sourceType: "script" });
  if (errors[0]) throw new UsageError(`${text} is not an expression: ${errors[0].message}`);
  const plain = `(${code.slice(code.indexOf("_ = ") + 4).replace(/;\s*$/, "")}\n)`;
  try {
    // A private name compiles only in its class, where the expression may well be evaluated.
    if (!plain.includes("#")) new Script(plain);
  } catch (thrown) {
    throw new UsageError(`${text} is not an expression: ${(thrown as Error).message}`);
  }
  return plain;
}
