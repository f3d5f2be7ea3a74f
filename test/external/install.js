import { installJsDebug, installNodes } from "./tools.js";

installNodes();
installJsDebug();
