/**
 * How long to wait after a watcher's event before reading. A file may be empty in the middle of its saving, and
 * chokidar, which Vite uses too, drops its further events for 50 ms.
 */
export const QUIET_MS = 70;
