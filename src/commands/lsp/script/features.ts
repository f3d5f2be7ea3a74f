// All that needs TypeScript, which is loaded only once a project has code for it.
export { check } from "./check.js";
export { completions, resolved, withImports } from "./completion.js";
export { movedTo } from "./copies.js";
export { scriptFixes } from "./fixes.js";
export { hover, signatureHelp } from "./hover.js";
export { organizeImports } from "./imports.js";
export { importEdits } from "./moves.js";
export { definitions, references, scriptSymbols } from "./navigation.js";
export { refactorings } from "./refactors.js";
export { renamable, rename } from "./rename.js";
