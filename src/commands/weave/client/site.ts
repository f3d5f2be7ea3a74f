// The script of a woven site. A page reads well without it.
import { addCopiers } from "./copy.js";
import { addHovers } from "./hover.js";
import { addOpeners } from "./open.js";
import { addSearch } from "./search.js";

addSearch();
addOpeners(document);
addCopiers();
addHovers();
