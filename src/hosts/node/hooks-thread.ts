// What `module.register` loads, in a thread of its own.

import { createHooks, type Hooks } from "./hooks.js";
import { loaderWorkspace } from "./workspace.js";

export const { resolve, load }: Hooks = createHooks(loaderWorkspace());
