// Node's errors for an import that it cannot resolve or load have no place in the program. This gives them one.

import { reportOf, withReport } from "../../platform/load-errors.js";
import { pathOfUrl } from "../../platform/paths.js";
import { missingImport } from "../../workspace/source.js";
import type { Workspace } from "../../workspace/workspace.js";
import { type Hooks, isRequire } from "./hook-types.js";

const NOT_FOUND = /^ERR_(?:MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT)$/;

interface Request {
  readonly specifier: string;
  readonly importer: string | undefined;
}

/** Gives `step`'s result to `then`, and its error to `otherwise`, whether or not it waits. */
export function settling<Result>(
  step: () => Result | Promise<Result>,
  otherwise: (thrown: unknown) => Result,
  then: (result: Result) => Result = (result) => result,
): Result | Promise<Result> {
  let result: Result | Promise<Result>;
  try {
    result = step();
  } catch (thrown) {
    return otherwise(thrown);
  }
  return result instanceof Promise ? result.then(then, otherwise) : then(result);
}

export function locatingErrors(workspace: Workspace, { resolve, load }: Hooks): Hooks {
  /** For each URL, the last import that led to it. */
  const requests = new Map<string, Request>();

  function fail(thrown: unknown, request: Request | undefined, isLoading: boolean): never {
    const isNodes = thrown instanceof Error && reportOf(thrown) === undefined;
    const found = isNodes && request && missingImport(workspace, request.importer, request.specifier);
    if (!found) throw thrown;
    const { code, url, message } = thrown as Error & { code?: string; url?: string };
    const diagnostic = {
      ...found,
      ...(isLoading && { message: `cannot load module "${request.specifier}"` }),
      ...(!NOT_FOUND.test(code ?? "") && { reasons: [message] }),
    };
    // `import.meta.resolve` takes its answer from `url`.
    throw withReport(Object.assign(new Error(), { code, url }), [diagnostic]);
  }

  return {
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const request = { specifier, importer: pathOfUrl(context.parentURL) };
      return settling(
        () => resolve(specifier, context, next),
        (thrown) => fail(thrown, request, false),
        (resolved) => {
          requests.set(resolved.url, request);
          return resolved;
        },
      );
    },
    load(url, context, next) {
      if (isRequire(context)) return next(url, context);
      return settling(
        () => load(url, context, next),
        (thrown) => fail(thrown, requests.get(url), true),
      );
    },
  };
}
