// Finds an installed Chrome, and drives it through a pipe by the DevTools protocol.

import { type ChildProcess, spawn } from "node:child_process";
import os from "node:os";
import path from "node:path";
import type { Readable, Writable } from "node:stream";
import { error } from "../../../../tangle/diagnostic.js";
import { placeOfFile } from "../../../../tangle/document.js";
import { DiagnosticError } from "../../../platform/errors.js";
import { isFile } from "../../../platform/paths.js";
import { endChild } from "../../../platform/processes.js";

/** How long the browser has to close by itself. */
const CLOSE_MS = 5000;

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"];

/** `CHROME_PATH` has the last word. */
export function findChrome(): string | undefined {
  const { CHROME_PATH: given, PATH = "", PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": older } = process.env;
  if (given) return isFile(given) ? path.resolve(given) : undefined;
  const onPath = COMMANDS.flatMap((name) =>
    PATH.split(path.delimiter)
      .filter(path.isAbsolute)
      .map((folder) => path.join(folder, name)),
  );
  const onMac = ["/Applications", path.join(os.homedir(), "Applications")].flatMap((folder) =>
    ["Google Chrome", "Chromium", "Microsoft Edge"].map((name) => `${folder}/${name}.app/Contents/MacOS/${name}`),
  );
  const onWindows = [PROGRAMFILES, older, LOCALAPPDATA].flatMap((folder) =>
    ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"].flatMap((name) =>
      folder ? path.join(folder, name) : [],
    ),
  );
  return [...onPath, ...onMac, ...onWindows].find(isFile);
}

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
}

export class Chrome {
  readonly #child: ChildProcess;
  readonly #file: string;
  /** By the number of a call, or the name of an event. */
  readonly #waiting = new Map<number | string, (message: Message) => void>();
  readonly #ended: Promise<string>;
  readonly #failed: Promise<never>;
  #count = 0;
  #session: string | undefined;

  /** `file` is what is being printed, and the place of any error. */
  constructor(command: string, profile: string, file: string) {
    const flags = [
      "--headless",
      "--remote-debugging-pipe",
      `--user-data-dir=${profile}`,
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-dev-shm-usage",
      "--host-resolver-rules=MAP * ~NOTFOUND",
      "--no-proxy-server",
      // Chrome refuses to start as root with its sandbox.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
    ];
    const child = spawn(command, flags, { stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"] });
    this.#child = child;
    this.#file = file;
    let said = "";
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      said = (said + text).slice(-2000);
    });
    this.#ended = new Promise((resolve) => {
      child.on("error", ({ message }) => resolve(`the browser did not start (${message})`));
      child.on("exit", (status, signal) => {
        const lastLine = said.trim().split("\n").at(-1);
        resolve(`${command} exited with ${signal ?? `code ${status}`}${lastLine && `: ${lastLine}`}`);
      });
    });
    const crashed = this.event("Inspector.targetCrashed").then(
      () => "the browser tab crashed, possibly because it ran out of memory",
    );
    this.#failed = Promise.race([this.#ended, crashed]).then((reason) => this.#fail(reason));
    this.#failed.catch(() => {});
    let pending = "";
    child.stdio[3]?.on("error", () => {});
    (child.stdio[4] as Readable)
      .on("error", () => {})
      .setEncoding("utf8")
      .on("data", (text: string) => {
        const messages = text.split("\0");
        messages[0] = pending + messages[0];
        pending = messages.pop() as string;
        for (const message of messages.map((json) => JSON.parse(json) as Message))
          this.#waiting.get(message.id ?? message.method ?? "")?.(message);
      });
  }

  event(name: string | number): Promise<Message> {
    return new Promise((resolve) => this.#waiting.set(name, resolve));
  }

  async call<Result>(method: string, params: object = {}): Promise<Result> {
    const id = ++this.#count;
    (this.#child.stdio[3] as Writable).write(`${JSON.stringify({ id, method, params, sessionId: this.#session })}\0`);
    const { result, error: refusal } = await Promise.race([this.event(id), this.#failed]);
    this.#waiting.delete(id);
    return refusal ? this.#fail(refusal.message) : (result as Result);
  }

  /** Later calls go to this page. */
  async open(url: string): Promise<void> {
    const { targetId } = await this.call<{ targetId: string }>("Target.createTarget", { url: "about:blank" });
    this.#session = (
      await this.call<{ sessionId: string }>("Target.attachToTarget", { targetId, flatten: true })
    ).sessionId;
    await this.call("Page.enable");
    await this.call("Emulation.setEmulatedMedia", {
      media: "print",
      features: [{ name: "prefers-color-scheme", value: "light" }],
    });
    const { errorText } = await this.call<{ errorText?: string }>("Page.navigate", { url });
    if (errorText) this.#fail(`the browser cannot open ${url}: ${errorText}`);
    await this.evaluate(
      `new Promise((done) => document.readyState === "complete" ? done() : addEventListener("load", () => done()))`,
    );
  }

  async evaluate(expression: string): Promise<void> {
    const { exceptionDetails } = await this.call<{ exceptionDetails?: { text: string } }>("Runtime.evaluate", {
      expression,
      awaitPromise: true,
    });
    if (exceptionDetails) this.#fail(exceptionDetails.text);
  }

  async close(): Promise<void> {
    this.#session = undefined;
    endChild(this.#child, CLOSE_MS, () => void this.call("Browser.close").catch(() => {}));
    await this.#ended;
  }

  #fail(reason: string): never {
    throw new DiagnosticError([error(`cannot create the PDF: ${reason}`, placeOfFile(this.#file))]);
  }
}
