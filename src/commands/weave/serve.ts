import { once } from "node:events";
import fs from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { isFile, isInside, realPath, relativePath } from "../../platform/paths.js";
import { CHANGE_EVENT } from "./data.js";

const DEFAULT_PORT = 4780;
const EVENTS = "/.litmap-events";

/** A page asks with the version that it was served at, so it cannot miss a change while it loads. */
function listener(version: string): string {
  const source = `new EventSource("${EVENTS}?" + location.pathname)`;
  const tell = `dispatchEvent(new Event("${CHANGE_EVENT}", { cancelable: true })) && location.reload()`;
  return `<script type="module" data-litmap-watch>let seen = "${version}"; ${source}.onmessage = ({ data }) => { if (data !== seen) ${tell}; seen = data; };</script>\n`;
}

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".avif": "image/avif",
  ".pdf": "application/pdf",
  ".woff2": "font/woff2",
};

/** The file in the site's folder that a request names. Undefined if there is none, or a link leads out. */
function fileOf(folder: string, url: string): string | undefined {
  try {
    const name = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const file = realPath(path.join(folder, name));
    return isInside(folder, file) && isFile(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

export interface Server {
  readonly url: string;
  /** The pages that browsers are showing, as paths from the site's folder. */
  openPages(): string[];
  /** Has every open page catch up with its file. */
  reload(): void;
}

/** Serves a site's folder on loopback. Without a `port`, it takes the usual one or, if that is taken, any. */
export async function serve(folder: string, port: number | undefined): Promise<Server> {
  const listeners = new Map<ServerResponse, string | undefined>();
  let version = String(Date.now());

  function answer({ method, url = "/", headers }: IncomingMessage, response: ServerResponse): void {
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { "content-type": "text/plain" }).end(`${text}\n`);
    const file = fileOf(folder, url);
    // A page elsewhere could give a name of its own to this address, and so read the site.
    if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? "")) refuse(403, "Forbidden");
    else if (method !== "GET" && method !== "HEAD") refuse(405, "Method not allowed");
    else if (url.split("?")[0] === EVENTS) {
      listeners.set(
        response.on("close", () => listeners.delete(response)),
        fileOf(folder, url.slice(EVENTS.length + 1)),
      );
      response.writeHead(200, { "content-type": "text/event-stream" }).write(`data: ${version}\n\n`);
    } else if (file === undefined) refuse(404, "Not found");
    else {
      const type = TYPES[path.extname(file).toLowerCase()] ?? "text/plain; charset=utf-8";
      const tail = file.endsWith(".html") ? listener(version) : "";
      fs.readFile(file, (failure, bytes) => {
        if (failure) refuse(404, "Not found");
        else
          response
            .writeHead(200, { "content-type": type, "cache-control": "no-store", "x-content-type-options": "nosniff" })
            .end(Buffer.concat([bytes, Buffer.from(tail)]));
      });
    }
  }

  const server = createServer(answer);
  await once(server.listen(port ?? DEFAULT_PORT, "127.0.0.1"), "listening").catch((thrown: unknown) => {
    if (port !== undefined) throw thrown;
    return once(server.listen(0, "127.0.0.1"), "listening");
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    openPages: () => [...listeners.values()].flatMap((file) => (file ? relativePath(folder, file) : [])),
    reload() {
      version = String(Math.max(Date.now(), Number(version) + 1));
      for (const response of listeners.keys()) response.write(`data: ${version}\n\n`);
    },
  };
}
