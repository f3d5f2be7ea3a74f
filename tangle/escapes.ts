/** Code, or a reference as it is written. */
export type LineItem = string | { readonly reference: string };

/**
 * Joins a line, with `@` before each `<<` of its code that follows an `@`, or that a later `>>` could close.
 * `isHarmless` is asked about the latter, with what lies between the two. `escapesClosers` is for noweb's `@>>`.
 */
export function withEscapes(
  items: readonly LineItem[],
  escapesClosers: boolean,
  isHarmless: (inner: string, isFirst: boolean) => boolean,
): string {
  const line = items.map((item) => (typeof item === "string" ? item : item.reference)).join("");
  const first = line.search(/\S/);
  let [done, closer] = [0, 0];
  const spelled = items.map((item) => {
    const start = done;
    done += typeof item === "string" ? item.length : item.reference.length;
    if (typeof item !== "string") return item.reference;
    return item.replace(escapesClosers ? /<<|(?<=@)>>/g : /<</g, (brackets, index: number) => {
      const at = start + index;
      if (closer !== -1 && closer < at + 2) closer = line.indexOf(">>", at + 2);
      const isSafe = line[at - 1] !== "@" && (closer === -1 || isHarmless(line.slice(at + 2, closer), at === first));
      return isSafe ? brackets : `@${brackets}`;
    });
  });
  return spelled.join("");
}
