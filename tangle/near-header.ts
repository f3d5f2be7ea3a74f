import { type Diagnostic, warning } from "./diagnostic.js";
import type { Document } from "./document.js";

/** A longer line is not a header, and is not searched. */
const MAX_LENGTH = 1000;
const NEAR_HEADER = /^(\s*)<<((?:(?!>>).)+)>>(\s*\+?\s*[=≡])(?!=)(.*)$/s;

/**
 * Warns of a line that was probably meant as `<<name>>=`, and is not that. In code, where `<<name>> =` may be the
 * start of an assignment, it must look more like a header.
 */
export function nearHeaderWarning(
  document: Document,
  start: number,
  end: number,
  isInCode: boolean,
): Diagnostic | undefined {
  if (end - start > MAX_LENGTH) return undefined;
  const [, indent, name, sign = "", rest = ""] = NEAR_HEADER.exec(document.text.slice(start, end)) ?? [];
  if (name === undefined) return undefined;
  const hasRest = rest.trim() !== "";
  if (hasRest ? indent !== "" || sign !== "=" || isInCode : isInCode && indent !== "" && sign !== "=") return undefined;
  const reasons = [
    /[^\S \t]/.test(indent + sign + rest) && "it has a non-breaking space",
    indent !== "" && "it is indented",
    hasRest && "text follows the =",
    sign !== "=" && `it ends in "${sign}" and not "="`,
  ];
  const reason = reasons.find(Boolean) || "a header must be the first line of its code block";
  const fix = reasons.some(Boolean)
    ? `write <<${name}>>= alone at the start of its line`
    : "start a new code block here";
  return warning(`this is not a chunk header, because ${reason}`, { document, start, end }, { fix });
}
