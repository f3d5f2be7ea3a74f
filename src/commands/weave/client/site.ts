// The script of a woven site. A page reads well without it.
import { addCopiers } from "./copy.js";
import { drawDiagrams } from "./diagrams.js";
import { addHovers } from "./hover.js";
import { addCodeKeys, skipInsideCode } from "./keyboard.js";
import { markFound } from "./marks.js";
import { addOpeners } from "./open.js";
import { addSearch } from "./search.js";
import { completeSidebar, followScrolling } from "./sidebar.js";
import { addTabs, showTarget } from "./tabs.js";
import { addThemeSwitch, restoreTheme } from "./theme.js";
import { followServer } from "./watch.js";

function enliven(): void {
  addOpeners(document);
  addCopiers();
  skipInsideCode(document);
  addTabs(document);
  drawDiagrams();
  void completeSidebar();
}

function start(): void {
  followServer(enliven);
  addSearch();
  addThemeSwitch(drawDiagrams);
  addHovers();
  addCodeKeys();
  enliven();
  followScrolling();
  showTarget();
  markFound();
  addEventListener("hashchange", showTarget);
}

// The script runs before the page is shown, so that a chosen theme does not flash.
const isBook = document.documentElement.classList.contains("book");
if (!isBook) restoreTheme();
addEventListener("DOMContentLoaded", isBook ? drawDiagrams : start);
