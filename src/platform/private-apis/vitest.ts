// The methods of Vitest that are replaced: how it finds test files, and the steps of its coverage provider that see
// source maps. A custom provider would have to override the same undocumented steps.
// Guarded by test/hosts/vite/vitest.test.js, test/external/newest.test.js

import { wrapMethod } from "./wrap-method.js";

/** A plugin cannot add test files that are not on disk in any other way. */
export interface TestFinder {
  globTestFiles(filters?: string[]): Promise<{ testFiles: string[] }>;
}

interface Specification {
  readonly moduleId: string;
  readonly testLines?: readonly number[] | undefined;
  readonly project: { createSpecification(file: string, options: { testNamePattern: RegExp }): Specification };
}

/** `vitest.specifications`, which reads the filters of the command line. */
export interface Specifications {
  globTestSpecifications(filters?: string[]): Promise<Specification[]>;
}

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
  onFileTransform?(
    code: string,
    id: string,
    context: { environment: unknown; getCombinedSourcemap(): SourceMap },
  ): unknown;
}

export function onCoverageProvider<Coverage, SourceMap>(
  tool: string,
  vitest: object,
  listener: (provider: CoverageProvider<Coverage, SourceMap>) => void,
): void {
  type Provider = CoverageProvider<Coverage, SourceMap>;
  wrapMethod(
    tool,
    vitest as { initCoverageProvider(): Promise<Provider | null | undefined> },
    "initCoverageProvider",
    (init) => async () => {
      const provider = await init();
      if (provider) listener(provider);
      return provider;
    },
  );
}
