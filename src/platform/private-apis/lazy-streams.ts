// The getters behind `process.stdout` and `process.stderr`.
// Guarded by test/cli/cli.test.js

/** Node makes a standard stream when it is first used, which takes some milliseconds. So its listener waits for that. */
export function onStreamError(name: "stdout" | "stderr", listener: (thrown: NodeJS.ErrnoException) => void): void {
  const lazy = Object.getOwnPropertyDescriptor(process, name) as PropertyDescriptor;
  const get = (): NodeJS.WriteStream => Object.defineProperty(process, name, lazy)[name].on("error", listener);
  if (lazy.get) Object.defineProperty(process, name, { ...lazy, get });
  else process[name].on("error", listener);
}
