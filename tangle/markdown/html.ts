/** A kind of CommonMark HTML block. */
export interface HtmlBlock {
  readonly opener: RegExp;
  /** What its last line holds. Without one, the block runs to a blank line. */
  readonly closer?: RegExp;
  /** True for the one kind that cannot interrupt a paragraph. */
  readonly yieldsToParagraph?: boolean;
}

const BLOCK_TAGS =
  "address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|" +
  "fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|" +
  "menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|" +
  "track|ul";
const RAW_TAGS = "pre|script|style|textarea";
const TAG = "[a-z][a-z0-9-]*";
const EQUALS = "[ \\t]*=[ \\t]*";
/** As remark-parse has it: an unquoted value ends at `/`, and another `=` may follow it. */
const UNQUOTED = `(?:[^ \\t"'/=<>\`]+|(?=/))`;
const ATTRIBUTE = `[ \\t]+[a-z_:][\\w.:-]*(?:${EQUALS}${UNQUOTED})*(?:${EQUALS}(?:'[^']*'|"[^"]*"))?`;

const KINDS: readonly HtmlBlock[] = [
  { opener: new RegExp(`^<(?:${RAW_TAGS})(?:[ \\t>]|$)`, "i"), closer: new RegExp(`</(?:${RAW_TAGS})>`, "i") },
  { opener: /^<!--/, closer: /-->/ },
  { opener: /^<\?/, closer: /\?>/ },
  { opener: /^<![a-z]/i, closer: />/ },
  { opener: /^<!\[CDATA\[/, closer: /\]\]>/ },
  { opener: new RegExp(`^</?(?:${BLOCK_TAGS})(?:[ \\t>]|/>|$)`, "i") },
  {
    opener: new RegExp(`^(?:<${TAG}(?:${ATTRIBUTE})*[ \\t]*/?>|</${TAG}[ \\t]*>)[ \\t]*$`, "i"),
    yieldsToParagraph: true,
  },
];

/** The kind of HTML block that a line opens, given the line from its first non-blank character. */
export function htmlBlockOf(line: string): HtmlBlock | undefined {
  return KINDS.find((kind) => kind.opener.test(line));
}
