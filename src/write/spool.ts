import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Content } from "../platform/files.js";

/** Gives bytes back. */
export type Spooled = () => Uint8Array;

const IN_MEMORY = 4 * 2 ** 20;

/** Content whose pieces are read each time that they are used, and held by nothing in between. */
export function lazyContent(pieces: readonly Spooled[]): Content {
  const content: Uint8Array[] = [];
  for (const [index, get] of pieces.entries()) Object.defineProperty(content, index, { get, enumerable: true });
  return content;
}

/**
 * Takes the content of products as it is made, and moves it to a temporary file once there is much. So a large
 * delivery is still all or nothing, without being in memory.
 */
export class Spool {
  #held = 0;
  #written = 0;
  #file: { folder: string; descriptor: number } | undefined;

  add(bytes: Uint8Array): Spooled {
    this.#held += bytes.length;
    return this.#held <= IN_MEMORY ? holding(bytes) : this.#reader(this.#write(bytes), bytes.length);
  }

  close(): void {
    if (this.#file === undefined) return;
    fs.closeSync(this.#file.descriptor);
    fs.rmSync(this.#file.folder, { recursive: true, force: true });
    this.#file = undefined;
  }

  #write(bytes: Uint8Array): number {
    if (this.#file === undefined) {
      const folder = fs.mkdtempSync(path.join(os.tmpdir(), "litmap-spool-"));
      this.#file = { folder, descriptor: fs.openSync(path.join(folder, "spool"), "w+") };
      // Where an open file can lose its name, a run that is killed leaves nothing behind.
      if (process.platform !== "win32") fs.rmSync(folder, { recursive: true });
    }
    fs.writeFileSync(this.#file.descriptor, bytes);
    this.#written += bytes.length;
    return this.#written - bytes.length;
  }

  #reader(position: number, length: number): Spooled {
    return () => {
      const bytes = Buffer.allocUnsafe(length);
      if (fs.readSync(this.#file?.descriptor ?? -1, bytes, 0, length, position) < length)
        throw new Error("the spool is shorter than what was written to it");
      return bytes;
    };
  }
}

function holding(bytes: Uint8Array): Spooled {
  return () => bytes;
}
