// The build puts this module in the place of each import of "typescript". Syntax kinds differ between releases, so such
// an import suits only weave's type thread, which serves one project. Elsewhere, use the `compiler` of a `TypeService`.
import { workerData } from "node:worker_threads";
import { compilerFor } from "./release.js";

const { chosen } = compilerFor(workerData.findsTypes.selection.root);

export default chosen.ts;

/** Call this once TypeScript has checked something, and V8 has compiled the functions for that. */
export const keepCompilerCode: () => void = chosen.keepCode;
