// Vitest's coverage provider, which it makes when a run needs one, and the steps of it that see source maps.
// Guarded by test/hosts/vite/vitest.test.js

import { wrapMethod } from "./wrap-method.js";

export interface CoverageProvider<Coverage, SourceMap> {
  readonly name: string;
  readonly options: { readonly changed?: boolean | string };
  /** Those that `coverage.changed` limits the report to. */
  changedFiles?: string[] | undefined;
  isIncluded(file: string, root?: string): boolean;
  createCoverageMap(): Coverage;
  generateCoverage(context: object): Promise<Coverage>;
  reportThresholds(coverage: Coverage, allTestsRun?: boolean): Promise<void>;
  /** v8's. */
  getSources?(url: string, ...rest: unknown[]): Promise<{ code?: string; map?: SourceMap | null | undefined }>;
  /** istanbul's. */
  onFileTransform?(code: string, id: string, context: { getCombinedSourcemap(): SourceMap }): unknown;
}

export function onCoverageProvider<Coverage, SourceMap>(
  vitest: object,
  listener: (provider: CoverageProvider<Coverage, SourceMap>) => void,
): void {
  type Provider = CoverageProvider<Coverage, SourceMap>;
  wrapMethod(
    vitest as { initCoverageProvider(): Promise<Provider | null | undefined> },
    "initCoverageProvider",
    (init) => async () => {
      const provider = await init();
      if (provider) listener(provider);
      return provider;
    },
  );
}
