// In a watch, a page follows the server: it updates, shows the project's errors, and says when the server has gone.
import { EVENTS_PATH, type SiteState } from "../data.js";
import { element } from "./load.js";
import { noteServed, update } from "./update.js";

const RETRY_MS = 1000;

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

  function take({ version, errors }: SiteState): void {
    show(errors && "The documents have errors", errors);
    if (version === seen) return;
    seen = version;
    updating = updating.then(() => (version === seen ? update(enliven) : undefined)).catch(() => location.reload());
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
