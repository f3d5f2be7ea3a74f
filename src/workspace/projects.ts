import { openProject, type Project, type Selection } from "../project/project.js";
import type { Reader } from "../project/readings.js";

/** Opens each selection once, for a job that comes upon its files one at a time. */
export class Projects {
  readonly #read: Reader | undefined;
  readonly #known = new Map<string, Project>();

  constructor(read?: Reader) {
    this.#read = read;
  }

  get opened(): Project[] {
    return [...new Set(this.#known.values())];
  }

  open(selection: Selection): Project {
    const { root, named } = selection;
    const key = [root, ...named].join("\0");
    const known = this.#known.get(key);
    if (known) return known;
    const project = openProject(selection, this.#read);
    this.#known.set(key, project);
    // Where documents are listed, naming one reads them all.
    if (project.settings.documents && !this.#known.has(root)) this.#known.set(root, project);
    return project;
  }

  clear(): void {
    this.#known.clear();
  }
}
