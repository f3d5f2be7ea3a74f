import { Worker } from "node:worker_threads";
import type { Project, Selection } from "../../../project/project.js";
import { selectionKey } from "../../../workspace/projects.js";
import { Inputs } from "../inputs.js";
import { Kept } from "../kept.js";
import type { Progress } from "../progress.js";
import { type TypeFacts, typedIn } from "./facts.js";
import type { Answer, ThreadData } from "./type-thread.js";

/** Finds types on a thread of its own, beside the rest of a weave, unless those of an earlier weave still hold. */
export class TypeFinder {
  readonly #data: ThreadData;
  readonly #kept: Kept<TypeFacts>;
  #latest: TypeFacts | undefined;

  constructor({ root, named }: Selection, outDir: string) {
    this.#data = { selection: { root, named }, outDir };
    this.#kept = new Kept(`types ${selectionKey({ root, named })}`);
  }

  /** What was last found, which may be of earlier code. */
  get latest(): TypeFacts | undefined {
    return this.#latest;
  }

  /** Undefined if there is nothing to type, or once `signal` is aborted. */
  async find(project: Project, progress: Progress, signal: AbortSignal): Promise<TypeFacts | undefined> {
    const { modules, key } = typedIn(project);
    if (modules.size === 0) return undefined;
    this.#latest ??= this.#kept.read();
    const inputs = new Inputs(project.root, this.#data.outDir);
    if (this.#latest?.key === key && inputs.stillHold(this.#latest.stamps)) return this.#latest;
    const facts = await this.#ask(progress, signal);
    if (facts === undefined) return undefined;
    this.#latest = facts;
    this.#kept.write(facts);
    return facts;
  }

  /** Each time on a new thread: what a compiler has met before changes how it spells some types. */
  async #ask(progress: Progress, signal: AbortSignal): Promise<TypeFacts | undefined> {
    const { THREAD_URL } = await import("./type-thread.js");
    if (signal.aborted) return undefined;
    // The checker makes much that dies young. Its recursion goes deep.
    const resourceLimits = { maxYoungGenerationSizeMb: 96, stackSizeMb: 8 };
    const thread = new Worker(new URL(THREAD_URL), { workerData: { findsTypes: this.#data }, resourceLimits });
    return new Promise<TypeFacts | undefined>((resolve, reject) => {
      thread.on("message", (answer: Answer) =>
        "facts" in answer ? resolve(answer.facts) : progress("Finding types", answer.done, answer.total),
      );
      thread.on("error", reject);
      signal.addEventListener("abort", () => resolve(undefined));
    }).finally(() => void thread.terminate());
  }
}
