// What `module.register` loads, in a thread of its own.

import { hostWorkspace } from "../../launch/environment.js";
import { warnOnLoad } from "../../write/hidden-files.js";
import { createHooks, type Hooks } from "./hooks.js";

export const { resolve, load }: Hooks = createHooks(hostWorkspace(".", warnOnLoad()));
