import { describe } from "node:test";
import { linkToolSet } from "../helpers/external-tools.js";
import { testViteRelease } from "../helpers/vite-releases.js";

for (const release of [5, 6, 7])
  describe(`Vite ${release}`, () => testViteRelease((project) => linkToolSet(project, `vite-${release}`)));
