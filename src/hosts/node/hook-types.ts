import type { LoadFnOutput, ResolveFnOutput, ResolveHookContext } from "node:module";

export type Context = Partial<Pick<ResolveHookContext, "conditions" | "parentURL" | "importAttributes">>;
export type Step<Result> = (value: string, context: Context) => Result | Promise<Result>;
export type Hook<Result> = (value: string, context: Context, next: Step<Result>) => Result | Promise<Result>;

/** They never wait, so one set serves both `registerHooks`, where `next` gives a value, and Node 20's `register`. */
export interface Hooks {
  readonly resolve: Hook<ResolveFnOutput>;
  readonly load: Hook<LoadFnOutput>;
}

/** `require` has hooks of its own, which work on every release of Node. */
export function isRequire({ conditions = [] }: Context): boolean {
  return [...conditions].includes("require");
}

/** The query by which a document is asked for its tests, and not for its entry. */
export const TESTS_QUERY = "litmap-tests";
/** The query by which a CommonJS file is asked for its facade. */
export const FACADE_QUERY = "litmap-module";
