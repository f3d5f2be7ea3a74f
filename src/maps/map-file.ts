import path from "node:path";
import { type MapData, openMapJson, relativeUrl } from "../../tangle/source-map.js";

const COMMENT = "//# sourceMappingURL=";
export const INLINE_PREFIX = "data:application/json;charset=utf-8;base64,";

export function mapComment(url: string): string {
  return `${COMMENT}${url}\n`;
}

/** The URL by which a file names the map that lies beside it. */
export function mapUrlOf(file: string): string {
  return relativeUrl(`${path.basename(file)}.map`);
}

/** Splits off a map comment that is the text's last line. */
export function splitMapComment(text: string): { code: string; url: string } | undefined {
  const start = text.lastIndexOf("\n", text.length - 2) + 1;
  if (!text.startsWith(COMMENT, start)) return undefined;
  return { code: text.slice(0, start), url: text.slice(start + COMMENT.length).trimEnd() };
}

/** A map as JSON, with `fields` added. */
export function mapJson(file: string, map: MapData, fields: Record<string, unknown> = {}): Buffer {
  return Buffer.concat([...openMapJson(path.basename(file), map, fields), Buffer.from("}")]);
}
