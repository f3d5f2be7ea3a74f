/** Told how far a stage has come. */
export type Progress = (stage: string, done: number, total: number) => void;

const QUIET_MS = 1000;
const PERIOD_MS = 100;

/** One line on a terminal, which appears only once the work has taken a while. `end` wipes it. */
export function terminalProgress(stream: NodeJS.WriteStream, started: number): { report: Progress; end(): void } {
  let next = started + QUIET_MS;
  let isShown = false;
  return {
    report(stage, done, total) {
      if (!stream.isTTY || performance.now() < next) return;
      next = performance.now() + PERIOD_MS;
      isShown = true;
      stream.write(`\r\x1b[K${stage}: ${Math.floor((100 * done) / Math.max(1, total))}%`);
    },
    end() {
      if (isShown) stream.write("\r\x1b[K");
    },
  };
}
