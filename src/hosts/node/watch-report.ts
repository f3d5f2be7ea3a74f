// `node --watch` restarts a program when a file that it loaded changes. This tells it of the documents too.

import { isMainThread, MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { IS_WATCHED, reportToWatcher } from "../../platform/private-apis/node-watch.js";
import type { Workspace } from "../../workspace/workspace.js";

export type Reporting = <Step extends (...args: never[]) => unknown>(step: Step) => Step;

/** Wraps steps of loading, so that each reports the documents that it has read, even if it fails. */
export function reportingDocuments(workspace: Workspace, send: (files: string[]) => void = reportToWatcher): Reporting {
  const sent = new Set<string>();
  function report(): void {
    const files = workspace.documents.filter((file) => !sent.has(file));
    for (const file of files) sent.add(file);
    if (files.length > 0) send(files);
  }
  return (step) => {
    function reportingStep(this: unknown, ...args: never[]): unknown {
      try {
        return step.apply(this, args);
      } finally {
        report();
      }
    }
    return IS_WATCHED ? (reportingStep as typeof step) : step;
  };
}

/** Only the main thread can reach the watcher. Gives the port on which the hooks' thread tells it what to report. */
export function portForReports(): MessagePort | undefined {
  if (!IS_WATCHED || !isMainThread) return undefined;
  const { port1, port2 } = new MessageChannel();
  port1.on("message", reportToWatcher).unref();
  process.on("exit", () => {
    for (let got = receiveMessageOnPort(port1); got; got = receiveMessageOnPort(port1)) reportToWatcher(got.message);
  });
  return port2;
}
