// What a plugin does before its tool looks at the disk.

import { isScript } from "../../tangle/script/kind.js";
import { isFile, showPath } from "../platform/paths.js";
import { fileOfOutput, type Project } from "../project/project.js";

const ADVICE = 'Set "sync": true in litmap.json to keep the generated files on disk.';

/** The outputs that a tool cannot see, because they are served from memory and are not on disk. */
export function unseenOutputs(project: Project): string[] {
  if (project.settings.sync) return [];
  return project.program.outputs.map((output) => fileOfOutput(project, output)).filter((file) => !isFile(file));
}

/** For a job that would give a wrong result from memory. `what` is a clause. */
export function needsSync(what: string): Error {
  const message = `litmap: ${what}. ${ADVICE}`;
  return Object.assign(new Error(message), { stack: `Error: ${message}` });
}

/** Throws if a job would pass over scripts that are not on disk. */
export function requireOnDisk(project: Project, job: string): void {
  const file = unseenOutputs(project).find(isScript);
  if (file !== undefined) throw needsSync(`${job} would miss ${showPath(file)}, which is only in memory`);
}

/** What a plugin says at start about the things that memory cannot serve. Undefined once the project has chosen. */
export function memoryNotice(project: Project, limits: string): string | undefined {
  if (project.settings.sync !== undefined || project.program.outputs.length === 0) return undefined;
  return `litmap: generated files are served from memory, where ${limits} cannot find them. ${ADVICE} Set "sync": false to hide this message.`;
}
