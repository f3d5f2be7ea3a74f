import fs from "node:fs";
import { MESSAGES_FD, type Message } from "../protocol.js";

// Taken now, since tests may replace any of these.
const { writeSync } = fs;
const { stringify } = JSON;

export function send(message: Message): void {
  const bytes = Buffer.from(`${stringify(message)}\n`);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += writeSync(MESSAGES_FD, bytes, at);
    } catch (thrown) {
      // Anything but a full pipe means that nobody is listening any more.
      if ((thrown as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}
