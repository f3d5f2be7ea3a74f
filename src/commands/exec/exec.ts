import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { type Ending, supervise } from "../../launch/supervise.js";
import { unlessDiagnostics } from "../../platform/errors.js";
import { readIfPresent } from "../../platform/files.js";
import { invocationOf, withLocalCommands } from "../../platform/find-command.js";
import { currentFolder, isFile } from "../../platform/paths.js";
import { wantsColour } from "../../platform/terminal.js";
import { fileOfOutput } from "../../project/project.js";
import { type Reader, readFromDisk } from "../../project/readings.js";
import { Resolver } from "../../trace/resolver.js";
import { rewriteStream } from "../../trace/rewrite.js";
import { Projects } from "../../workspace/projects.js";
import { Provenance } from "../../workspace/provenance.js";
import { Workspace } from "../../workspace/workspace.js";
import { planStitch } from "../../write/stitch/plan.js";

/** A process that the command leaves running may hold its output open. */
const DRAIN_MS = 300;
/** The command writes to a pipe, so it must be told that a terminal is at the other end. */
const COLOUR_VARIABLES = { FORCE_COLOR: "1", CLICOLOR_FORCE: "1", PY_COLORS: "1", CARGO_TERM_COLOR: "always" };

export interface ExecOptions {
  /** Whether the command's edits will be stitched. */
  readonly stitches: boolean;
  onWarning(message: string): void;
}

/** A command at work on the outputs of a project. */
export class Execution {
  readonly #workspace: Workspace;
  readonly #options: ExecOptions;
  readonly #before: ReadonlyMap<string, Buffer | undefined>;

  /** The outputs must have been written. */
  constructor(workspace: Workspace, options: ExecOptions) {
    const { project } = workspace;
    const files = project.program.outputs.map((output) => fileOfOutput(project, output));
    this.#workspace = workspace;
    this.#options = options;
    this.#before = new Map(files.map((file) => [file, readIfPresent(file)]));
  }

  /** A file that was deleted is not edited. */
  get hasEdits(): boolean {
    return [...this.#before].some(([file, before]) => isFile(file) && !before?.equals(readIfPresent(file) ?? before));
  }

  async run(command: string, args: readonly string[]): Promise<Ending> {
    const env = { ...(wantsColour(process.stdout) && COLOUR_VARIABLES), ...withLocalCommands(currentFolder()) };
    const { program, args: words, ...options } = invocationOf(command, args, env);
    const child = spawn(program, words, { ...options, stdio: ["inherit", "pipe", "pipe"] });
    const hasEnded = Promise.allSettled([once(child, "exit")]);
    const copies = [
      this.#copy(child.stdout, process.stdout, hasEnded),
      this.#copy(child.stderr, process.stderr, hasEnded),
    ];
    return supervise(child).finally(() => Promise.all(copies));
  }

  async #copy(from: Readable, to: NodeJS.WriteStream, hasEnded: Promise<unknown>): Promise<void> {
    const newResolver = (): Resolver => new Resolver(this.#options.onWarning, () => this.#provenance());
    for await (const bytes of rewriteStream(untilDrained(from, hasEnded), newResolver, true))
      await new Promise((resolve) => to.write(bytes, resolve));
  }

  /** A tool that fixes files reports what is left in the fixed ones. So positions are those that the documents will have once stitched. */
  #provenance(): Provenance {
    const { projects, selection } = this.#workspace;
    projects.invalidate();
    const plan =
      this.#options.stitches && this.hasEdits
        ? unlessDiagnostics(() => planStitch(projects.open(selection), { isFresh: true }), undefined)
        : undefined;
    const readings = new Map(plan?.project.program.readings.map((reading) => [reading.document.path, reading]));
    const read: Reader = (file, dialect) => readings.get(file) ?? readFromDisk(file, dialect);
    return new Provenance({
      workspace: new Workspace(selection, { projects: plan ? new Projects(read) : projects }),
      compares: true,
    });
  }
}

/** A child's output, until it ends or, once the child has, falls silent. */
async function* untilDrained(stream: Readable, hasEnded: Promise<unknown>): AsyncGenerator<Buffer> {
  const iterator: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  let giveUp = (): void => {};
  let isOver = false;
  void hasEnded.then(() => {
    isOver = true;
    giveUp();
  });
  for (;;) {
    const next = await new Promise<IteratorResult<Buffer> | undefined>((resolve, reject) => {
      giveUp = () => void setTimeout(DRAIN_MS, undefined, { ref: false }).then(resolve);
      iterator.next().then(resolve, reject);
      if (isOver) giveUp();
    });
    if (next === undefined || next.done) return void stream.destroy();
    yield next.value;
  }
}
