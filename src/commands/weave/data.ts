// What the site's script loads when it needs it. A page from file:// may fetch nothing, so each is a script that calls `RECEIVER`.

export const RECEIVER = "litmapData";

/** Something that a search can find. Its URL is from the script's own folder. */
export type Found = readonly [title: string, href: string, kind: string, text: string];

/** Markup by key: hovers, or the parts of one page. */
export type Fragments = Record<string, string>;

export const SEARCH_FILE = "search.js";
export const HOVERS_FILE = "types.js";
/** After the path of a page. */
export const PARTS_SUFFIX = ".parts.js";
export const CHAPTERS_FILE = "chapters.js";
export const MERMAID_FILE = "mermaid/mermaid.js";

/** A line of the sidebar. Its URL is from the script's own folder, and the heading of a group has none. */
export type Listed = readonly [label: string, depth: number, href: string | null];

/** The WebSocket on which the server of a watch sends a `SiteState`, at first and after each weave. */
export const EVENTS_PATH = "/.litmap-events";

export interface SiteState {
  /** It changes when the site has been written again. */
  readonly version: number;
  /** As the terminal shows them. */
  readonly errors: string;
}

/** The global that holds a promise for the end of the drawing of a page's diagrams. */
export const DRAWN = "litmapDrawn";
