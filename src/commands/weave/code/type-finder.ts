import { once } from "node:events";
import v8 from "node:v8";
import { Worker } from "node:worker_threads";
import { CacheEntry } from "../../../platform/cache.js";
import type { Project, Selection } from "../../../project/project.js";
import { selectionKey } from "../../../workspace/projects.js";
import { siteInputs } from "../inputs.js";
import type { Progress } from "../progress.js";
import { keyOfTypes, type ModuleFacts, type TypeFacts, typedIn } from "./facts.js";
import type { Answer, ThreadData } from "./type-thread.js";

interface Job {
  /** Of the modules that it was started for. */
  readonly key: string;
  readonly thread: Worker;
  readonly facts: Promise<TypeFacts>;
  progress: Progress;
}

/** Finds types on a thread of its own, beside the rest of a weave, unless those of an earlier weave still hold. */
export class TypeFinder {
  readonly #data: Omit<ThreadData, "bases" | "plain">;
  readonly #cache: CacheEntry<TypeFacts>;
  #latest: TypeFacts | undefined;
  #job: Job | undefined;

  constructor({ root, named }: Selection, outDir: string) {
    this.#data = { selection: { root, named }, outDir };
    this.#cache = new CacheEntry<TypeFacts>(`types ${selectionKey({ root, named })}`, [], v8);
  }

  /** What was last found, which may be of earlier code. */
  get latest(): TypeFacts | undefined {
    return this.#latest;
  }

  /** Undefined if there is nothing to type, or once `signal` is aborted. */
  async find(
    project: Project,
    plain: readonly string[],
    progress: Progress,
    signal: AbortSignal,
  ): Promise<TypeFacts | undefined> {
    const key = keyOfTypes(project, plain);
    if (typedIn(project).modules.size + plain.length === 0) return undefined;
    this.#latest ??= this.#cache.read();
    // An edit to prose leaves the work on types as good as it was.
    if (this.#job?.key === key) await this.#await(this.#job, progress, signal);
    const inputs = siteInputs(project.root, this.#data.outDir);
    if (this.#latest?.key === key && inputs.stillHold(this.#latest.stamps)) return this.#latest;
    const { THREAD_URL } = await import("./type-thread.js");
    if (signal.aborted) return undefined;
    void this.#job?.thread.terminate();
    this.#job = this.#start(new URL(THREAD_URL), key, plain);
    return this.#await(this.#job, progress, signal);
  }

  /** Each time on a new thread, which a later edit can end, and whose memory is given back. */
  #start(url: URL, key: string, plain: readonly string[]): Job {
    // The checker makes much that dies young. Its recursion goes deep.
    const resourceLimits = { maxYoungGenerationSizeMb: 64, stackSizeMb: 8 };
    const known = this.#latest;
    const findsTypes: ThreadData = { ...this.#data, plain, bases: known?.bases ?? new Map() };
    const thread = new Worker(url, { workerData: { findsTypes }, resourceLimits });
    const facts = new Promise<TypeFacts>((resolve, reject) => {
      thread.on("error", reject).on("message", (answer: Answer) => {
        if ("done" in answer) return job.progress("Finding types", answer.done, answer.total);
        const modules = new Map<string, ModuleFacts>();
        for (const [file, fresh] of answer.found.modules)
          modules.set(file, fresh ?? (known?.modules.get(file) as ModuleFacts));
        resolve({ ...answer.found, stamps: answer.stamps, modules });
      });
    });
    const job: Job = { key, thread, facts, progress: () => {} };
    return job;
  }

  async #await(job: Job, progress: Progress, signal: AbortSignal): Promise<TypeFacts | undefined> {
    job.progress = progress;
    job.thread.ref();
    const facts = await Promise.race([job.facts, once(signal, "abort").then(() => undefined)]).catch(
      (thrown: unknown) => {
        this.#job = undefined;
        throw thrown;
      },
    );
    job.progress = () => {};
    job.thread.unref();
    if (facts === undefined) return undefined;
    this.#job = undefined;
    void job.thread.terminate();
    this.#latest = facts;
    this.#cache.write(facts);
    return facts;
  }
}
