// Node's errors for an import that it cannot resolve or load have no place in the program. This gives them one.

import { reportOf, withReport } from "../../platform/load-errors.js";
import { pathOfUrl } from "../../platform/paths.js";
import { missingImport } from "../../workspace/source.js";
import type { Workspace } from "../../workspace/workspace.js";
import { type Hooks, isRequire } from "./hook-types.js";

const NOT_FOUND = /^(?:(?:ERR_)?MODULE_NOT_FOUND|ERR_UNSUPPORTED_DIR_IMPORT)$/;

export interface Request {
  readonly specifier: string;
  readonly importer: string | undefined;
}

interface Handlers<Result> {
  readonly onResult?: (result: Result) => Result;
  readonly onError?: (thrown: unknown) => Result;
}

function rethrow(thrown: unknown): never {
  throw thrown;
}

/** Handles the outcome of a step that may or may not wait. */
export function settling<Result>(
  step: () => Result | Promise<Result>,
  { onResult = (result) => result, onError = rethrow }: Handlers<Result>,
): Result | Promise<Result> {
  let result: Result | Promise<Result>;
  try {
    result = step();
  } catch (thrown) {
    return onError(thrown);
  }
  return result instanceof Promise ? result.then(onResult, onError) : onResult(result);
}

/** The same error, placed at the import that caused it if that is in a document. */
export function located(
  workspace: Workspace,
  thrown: unknown,
  request: Request | undefined,
  step: "find" | "load",
): unknown {
  const isNodes = thrown instanceof Error && reportOf(thrown) === undefined;
  const found = isNodes && request && missingImport(workspace, request.importer, request.specifier);
  if (!found) return thrown;
  const { code, url, message, requireStack } = thrown as Error &
    Partial<Record<"code" | "url" | "requireStack", string>>;
  const diagnostic = {
    ...found,
    message: `cannot ${step} module "${request.specifier}"`,
    ...(!NOT_FOUND.test(code ?? "") && { reasons: message.trimEnd().split("\n") }),
  };
  // Programs read these, and `import.meta.resolve` takes its answer from `url`.
  return withReport(Object.assign(new Error(), { code, url, requireStack }), [diagnostic]);
}

export function locatingErrors(workspace: Workspace, { resolve, load }: Hooks): Hooks {
  /** For each URL, the last import that led to it. */
  const requests = new Map<string, Request>();

  return {
    resolve(specifier, context, next) {
      if (isRequire(context)) return next(specifier, context);
      const request = { specifier, importer: pathOfUrl(context.parentURL) };
      return settling(() => resolve(specifier, context, next), {
        onError: (thrown) => rethrow(located(workspace, thrown, request, "find")),
        onResult(resolved) {
          requests.set(resolved.url, request);
          return resolved;
        },
      });
    },
    load(url, context, next) {
      if (isRequire(context)) return next(url, context);
      return settling(() => load(url, context, next), {
        onError: (thrown) => rethrow(located(workspace, thrown, requests.get(url), "load")),
      });
    },
  };
}
