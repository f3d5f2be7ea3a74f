import { once } from "node:events";
import fs from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { isFile, isInside, realPath } from "../../platform/paths.js";

const DEFAULT_PORT = 4780;
const EVENTS = "/.litmap-events";

/** A page asks with the version that it was served at, so it cannot miss a change while it loads. */
function reloader(version: string): string {
  return `<script>new EventSource("${EVENTS}").onmessage = ({ data }) => data === "${version}" || location.reload();</script>\n`;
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
  /** Has every open page load itself again. */
  reload(): void;
}

/** Serves a site's folder on loopback. Without a `port`, it takes the usual one or, if that is taken, any. */
export async function serve(folder: string, port: number | undefined): Promise<Server> {
  const listeners = new Set<ServerResponse>();
  let version = String(Date.now());

  function answer({ method, url = "/", headers }: IncomingMessage, response: ServerResponse): void {
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { "content-type": "text/plain" }).end(`${text}\n`);
    const file = fileOf(folder, url);
    // A page elsewhere could give a name of its own to this address, and so read the site.
    if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? "")) refuse(403, "Forbidden");
    else if (method !== "GET" && method !== "HEAD") refuse(405, "Method not allowed");
    else if (url === EVENTS) {
      listeners.add(response.on("close", () => listeners.delete(response)));
      response.writeHead(200, { "content-type": "text/event-stream" }).write(`data: ${version}\n\n`);
    } else if (file === undefined) refuse(404, "Not found");
    else {
      const type = TYPES[path.extname(file).toLowerCase()] ?? "text/plain; charset=utf-8";
      const tail = file.endsWith(".html") ? reloader(version) : "";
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
    reload() {
      version = String(Date.now());
      for (const listener of listeners) listener.write(`data: ${version}\n\n`);
    },
  };
}
