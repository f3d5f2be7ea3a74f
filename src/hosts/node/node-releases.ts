// What differs between the releases of Node that the loader runs on.

import Module from "node:module";

const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);

/** `module.registerHooks`, from 22.15 on. Before that, hooks run in a thread of their own and never see `require`. */
export const HAS_SYNC_HOOKS: boolean = "registerHooks" in Module;

/** With a synchronous `load` hook, these give imported CommonJS a `require` without `cache` or `extensions`: nodejs/node#57327. */
export const BREAKS_IMPORTED_COMMONJS: boolean =
  HAS_SYNC_HOOKS && major < 26 && !(major === 22 && minor >= 23) && !(major === 24 && minor >= 13);

/** These may refuse to `require` an ES module that an `import` has linked but not yet evaluated. */
export const REFUSES_LINKED_MODULES: boolean = !HAS_SYNC_HOOKS && !(major === 20 && minor >= 20);
