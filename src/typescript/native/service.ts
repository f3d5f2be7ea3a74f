import type { Workspace } from "../../workspace/workspace.js";
import { Programs, type ProgramsOptions } from "../programs.js";
import { type Compiler, ownCompiler, type Release } from "../release.js";
import { ShownModules } from "../shown-modules.js";
import { loadNative, type NativeLibrary } from "./api.js";
import { Session } from "./session.js";
import { NativeUnit } from "./unit.js";

/** TypeScript 7 over a project. It is quick enough to start afresh after every change. */
export class NativeService extends Programs {
  readonly release: Release;
  readonly files: ShownModules;
  units: NativeUnit[] = [];
  readonly #library: NativeLibrary;
  #session: Session;
  #isUsed = false;

  /** Rejects if the release cannot be loaded or started. */
  static async open(workspace: Workspace, release: Release, options: ProgramsOptions): Promise<NativeService> {
    return new NativeService(workspace, release, await loadNative(release), options);
  }

  private constructor(workspace: Workspace, release: Release, library: NativeLibrary, options: ProgramsOptions) {
    super(workspace, options);
    this.release = release;
    this.files = new ShownModules(workspace);
    this.#library = library;
    this.#session = new Session(library, release, this.root, this.files);
  }

  /** Ours, which is loaded only now. */
  get compiler(): Compiler {
    return ownCompiler();
  }

  protected refresh(): void {
    if (this.#isUsed) {
      this.#session.api.close();
      this.#session = new Session(this.#library, this.release, this.root, this.files);
    }
    this.#isUsed = true;
    this.units = this.jobs(this.#session).map(({ config, job }) => new NativeUnit(this, this.#session, config, job));
  }
}
