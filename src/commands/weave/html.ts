/** Markup that is safe to put in a page. Any other string is text. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

export type Content = Html | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

const SPECIAL = /[&<>"]/;

export function escapeText(text: string): string {
  return SPECIAL.test(text) ? text.replace(/[&<>"]/g, (mark) => ENTITIES[mark] as string) : text;
}

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (typeof content !== "object") return content === undefined || content === false ? "" : escapeText(String(content));
  let markup = "";
  for (const item of content) markup += markupOf(item);
  return markup;
}

/** A template whose values are escaped, in elements and in double-quoted attributes. */
export function html(fixed: TemplateStringsArray, ...values: readonly Content[]): Html {
  let markup = fixed[0] as string;
  for (let index = 0; index < values.length; index++) markup += markupOf(values[index]) + fixed[index + 1];
  return new Html(markup);
}

export function joined(items: readonly Content[], separator: Content): Content {
  return items.map((item, index) => (index === 0 ? item : [separator, item]));
}
