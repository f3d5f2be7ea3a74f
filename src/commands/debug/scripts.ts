import type { Debugger } from "node:inspector";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Channel } from "./channel.js";
import { Script } from "./script.js";

/** The scripts of one thread. */
export class Scripts {
  readonly #byId = new Map<string, Script>();
  readonly #byUrl = new Map<string, Script>();

  constructor(channel: Channel) {
    channel.on("Debugger.scriptParsed", (parsed) => {
      // What we evaluate, conditions too, has no URL.
      if (parsed.url === "") return;
      const script = new Script(parsed);
      this.#byId.set(script.id, script);
      this.#byUrl.set(script.url, script);
    });
  }

  /** The user's own. Of those that share a URL, the last. */
  get own(): Script[] {
    return [...this.#byUrl.values()].filter(({ file }) => file !== undefined);
  }

  isOwn({ scriptId }: Debugger.Location): boolean {
    return this.byId(scriptId)?.file !== undefined;
  }

  byId(id: string): Script | undefined {
    return this.#byId.get(id);
  }

  /** By the name in a stack trace, which for CommonJS is a path. */
  byName(name: string): Script | undefined {
    return this.#byUrl.get(path.isAbsolute(name) ? pathToFileURL(name).href : name);
  }
}
