import type { CoverageMap } from "../../maps/coverage.js";
import { runningJest } from "../../platform/private-apis/jest.js";
import { ownFile, SETUP_FILE } from "./configure.js";
import { hookInto } from "./hooks.js";

/** The settings that `"preset": "litmap"` gives Jest. */
export interface Preset {
  readonly resolver: string;
  readonly setupFilesAfterEnv: readonly string[];
}

const jest = runningJest<CoverageMap>();
if (jest) hookInto(jest);

const preset: Preset = { resolver: ownFile("jest-resolver.cjs"), setupFilesAfterEnv: [SETUP_FILE] };

export default preset;
