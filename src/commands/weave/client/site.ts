// The script of a woven site. A page reads well without it.
import { CHANGE_EVENT } from "../data.js";
import { addCopiers } from "./copy.js";
import { drawDiagrams } from "./diagrams.js";
import { addHovers } from "./hover.js";
import { addOpeners } from "./open.js";
import { addSearch } from "./search.js";
import { completeSidebar } from "./sidebar.js";
import { addTabs, showTarget } from "./tabs.js";
import { noteServed, update } from "./update.js";

function enliven(): void {
  addOpeners(document);
  addCopiers();
  addTabs(document);
  drawDiagrams();
  void completeSidebar();
}

if (document.documentElement.classList.contains("book")) drawDiagrams();
else {
  // The server of a watch adds this script.
  if (document.querySelector("script[data-litmap-watch]")) noteServed();
  addSearch();
  addHovers();
  enliven();
  showTarget();
  addEventListener("hashchange", showTarget);
  let updating = Promise.resolve();
  let changes = 0;
  addEventListener(CHANGE_EVENT, (event) => {
    event.preventDefault();
    const change = ++changes;
    updating = updating.then(() => (change === changes ? update(enliven) : undefined)).catch(() => location.reload());
  });
}
