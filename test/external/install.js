import { installJsDebug, installNodes } from "../helpers/external-tools.js";

installNodes();
installJsDebug();
