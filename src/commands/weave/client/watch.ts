// In a watch, a page follows the server: it updates, shows the project's errors, and says when the server has gone.
import { EVENTS_PATH, type SiteState } from "../data.js";
import { element } from "./load.js";
import { noteServed, update } from "./update.js";

const RETRY_MS = 1000;

/** This page as the server has it now. Undefined if the page or the server has gone. */
async function fetchPage(): Promise<string | undefined> {
  try {
    const response = await fetch(location.href);
    return response.ok ? await response.text() : undefined;
  } catch {
    return undefined;
  }
}

/** Call this before the script changes the page. `enliven` adds the script's controls to what lacks them. */
export function followServer(enliven: () => void): void {
  const served = document.querySelector<HTMLElement>("[data-litmap-watch]")?.dataset.litmapWatch;
  if (served === undefined) return;
  noteServed();
  const notice = element("details", { class: "notice", role: "alert", hidden: "", open: "" });
  document.body.append(notice);
  let seen = Number(served);
  let updating = Promise.resolve();
  let socket: WebSocket | undefined;

  function show(title: string, details = ""): void {
    notice.hidden = title === "";
    notice.replaceChildren(element("summary", {}, title), details && element("pre", {}, details));
  }

  async function catchUp(version: number): Promise<void> {
    if (version !== seen) return;
    const markup = await fetchPage();
    // Without a server, a reload would show the browser's error page for good. The next server has a new version.
    if (markup !== undefined) await update(markup, enliven).catch(() => location.reload());
  }

  function take({ version, errors }: SiteState): void {
    show(errors && "The documents have errors", errors);
    if (version === seen) return;
    seen = version;
    updating = updating.then(() => catchUp(version));
  }

  function connect(): void {
    const own = new WebSocket(`ws://${location.host}${EVENTS_PATH}?${location.pathname}`);
    socket = own;
    own.onmessage = ({ data }) => take(JSON.parse(data));
    own.onclose = () => {
      if (socket !== own) return;
      show("The preview server has stopped, so this page may be out of date. Run litmap weave --watch again.");
      setTimeout(() => socket === own && connect(), RETRY_MS);
    };
  }

  connect();
  // A page with an open socket could not be kept for the back button.
  addEventListener("pagehide", () => {
    socket?.close();
    socket = undefined;
  });
  addEventListener("pageshow", ({ persisted }) => persisted && connect());
}
