// The parts of Node's CommonJS loader that tools have always hooked into. Node 20 has no other way in.
// Guarded by test/hosts/node/loader.test.js
import Module from "node:module";

export interface CommonJsModule {
  readonly filename: string | null;
  exports: unknown;
  require(file: string): unknown;
  _compile(code: string, file: string, ...format: unknown[]): unknown;
}

export type Extension = (module: CommonJsModule, file: string) => void;

interface CommonJsLoader {
  _resolveFilename(
    request: string,
    parent: CommonJsModule | null | undefined,
    isMain: boolean,
    options?: { paths?: string[] },
  ): string;
  readonly prototype: CommonJsModule;
  readonly _cache: Record<string, CommonJsModule | undefined>;
  readonly _extensions: Record<string, Extension>;
}

export const commonJsLoader = Module as unknown as CommonJsLoader;
