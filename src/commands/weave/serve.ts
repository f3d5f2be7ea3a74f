import { once } from "node:events";
import fs from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { type WebSocket, WebSocketServer } from "ws";
import { type Diagnostic, isError } from "../../../tangle/diagnostic.js";
import { isFile, isInside, realPath, relativePath } from "../../platform/paths.js";
import { formatDiagnostics } from "../../platform/terminal.js";
import { EVENTS_PATH, type SiteState } from "./data.js";

const DEFAULT_PORT = 4780;
/** A page shows no more errors than this. */
const MAX_ERRORS = 5;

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
  /** Has every open page catch up with its file, if any `hasChanged`, and show the errors among the `diagnostics`. */
  update(hasChanged: boolean, diagnostics?: readonly Diagnostic[]): void;
}

/** A page elsewhere could give a name of its own to this address, and so read the site. */
function isOwnHost({ headers }: IncomingMessage): boolean {
  return /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? "");
}

/** Serves a site's folder on loopback. Without a `port`, it takes the usual one or, if that is taken, any. */
export async function serve(folder: string, port: number | undefined): Promise<Server> {
  const listeners = new Map<WebSocket, string | undefined>();
  let state: SiteState = { version: Date.now(), errors: "" };

  function answer(request: IncomingMessage, response: ServerResponse): void {
    const { method, url = "/" } = request;
    const refuse = (status: number, text: string): void =>
      void response.writeHead(status, { "content-type": "text/plain" }).end(`${text}\n`);
    const file = fileOf(folder, url);
    if (!isOwnHost(request)) refuse(403, "Forbidden");
    else if (method !== "GET" && method !== "HEAD") refuse(405, "Method not allowed");
    else if (file === undefined) refuse(404, "Not found");
    else {
      const type = TYPES[path.extname(file).toLowerCase()] ?? "text/plain; charset=utf-8";
      // A page knows the version that it was served at, so it cannot miss a change while it loads.
      const tail = file.endsWith(".html") ? `<template data-litmap-watch="${state.version}"></template>\n` : "";
      fs.readFile(file, (failure, bytes) => {
        if (failure) refuse(404, "Not found");
        else
          response
            .writeHead(200, { "content-type": type, "cache-control": "no-store", "x-content-type-options": "nosniff" })
            .end(Buffer.concat([bytes, Buffer.from(tail)]));
      });
    }
  }

  // A browser has only six HTTP connections for each host, and a WebSocket takes none of them.
  const sockets = new WebSocketServer({ noServer: true });
  const server = createServer(answer).on("upgrade", (request, socket, head) => {
    const { url = "", headers } = request;
    const isOwn = isOwnHost(request) && [undefined, `http://${headers.host}`].includes(headers.origin);
    if (!isOwn || url.split("?")[0] !== EVENTS_PATH) return void socket.destroy();
    sockets.handleUpgrade(request, socket, head, (listener) => {
      listeners.set(listener, fileOf(folder, url.slice(EVENTS_PATH.length + 1)));
      listener.on("close", () => listeners.delete(listener)).on("error", () => {});
      listener.send(JSON.stringify(state));
    });
  });
  await once(server.listen(port ?? DEFAULT_PORT, "127.0.0.1"), "listening").catch((thrown: unknown) => {
    if (port !== undefined) throw thrown;
    return once(server.listen(0, "127.0.0.1"), "listening");
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    openPages: () => [...listeners.values()].flatMap((file) => (file ? relativePath(folder, file) : [])),
    update(hasChanged, diagnostics) {
      state = {
        version: hasChanged ? Math.max(Date.now(), state.version + 1) : state.version,
        errors: diagnostics ? formatDiagnostics(diagnostics.filter(isError).slice(0, MAX_ERRORS), false) : state.errors,
      };
      for (const listener of listeners.keys()) listener.send(JSON.stringify(state));
    },
  };
}
