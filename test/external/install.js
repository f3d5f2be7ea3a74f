import { installJsDebug, installNodes, installToolSets } from "../helpers/external-tools.js";

installNodes();
installJsDebug();
installToolSets();
