import { once } from "node:events";
import WebSocket from "ws";
import { Channel, unlessEnded } from "./channel.js";

/** Prepares a thread that waits for us. It runs once this is done. */
export type OnThread = (channel: Channel) => Promise<void>;

async function begin(channel: Channel, onThread: OnThread): Promise<void> {
  await onThread(channel);
  await channel.call("Runtime.runIfWaitingForDebugger");
}

/** A worker's messages travel inside those of the main thread. */
async function followWorkers(main: Channel, onThread: OnThread): Promise<void> {
  const workers = new Map<string, Channel>();
  main.on("NodeWorker.attachedToWorker", ({ sessionId, waitingForDebugger }) => {
    // One that runs already is the thread of Node 20's module hooks.
    if (!waitingForDebugger) return;
    const worker = new Channel((message) => {
      main.call("NodeWorker.sendMessageToWorker", { sessionId, message }).catch(unlessEnded);
    });
    workers.set(sessionId, worker);
    begin(worker, onThread).catch(unlessEnded);
  });
  main.on("NodeWorker.receivedMessageFromWorker", ({ sessionId, message }) => workers.get(sessionId)?.receive(message));
  main.on("NodeWorker.detachedFromWorker", ({ sessionId }) => workers.get(sessionId)?.close());
  main.on("close", () => {
    for (const worker of workers.values()) worker.close();
  });
  await main.call("NodeWorker.enable", { waitForDebuggerOnStart: true });
}

const HURRY_ID = 0;
const HURRY_MS = [1, 3, 10];

/**
 * Node holds each message back until the one before is acknowledged, and the system delays that by 40 ms unless
 * we send something. That would be the price of every step and every exception. So a few idle calls follow each message.
 */
function hurrier(socket: WebSocket): () => void {
  const idleCall = (): void => socket.send(JSON.stringify({ id: HURRY_ID, method: "Runtime.getIsolateId" }));
  const timers = HURRY_MS.map((wait) =>
    setTimeout(() => socket.readyState === socket.OPEN && idleCall(), wait).unref(),
  );
  return () => {
    for (const timer of timers) timer.refresh();
  };
}

/** Attaches to a process that waits for a debugger, and to each worker that it starts. Lets go when it is done. */
export async function connect(url: string, onThread: OnThread): Promise<void> {
  const socket = new WebSocket(url, { perMessageDeflate: false, maxPayload: 0 });
  const main = new Channel((json) => socket.send(json));
  const hurry = hurrier(socket);
  socket.on("close", () => main.close());
  socket.on("message", (data) => {
    const json = String(data);
    if (json.startsWith(`{"id":${HURRY_ID},`)) return;
    hurry();
    main.receive(json);
  });
  await once(socket, "open");
  // An error is followed by "close".
  socket.on("error", () => {});
  // With the closing handshake: Node crashes if the socket just ends while it has a message to send.
  main.on("NodeRuntime.waitingForDisconnect", () => socket.close());
  await main.call("NodeRuntime.notifyWhenWaitingForDisconnect", { enabled: true });
  await followWorkers(main, onThread);
  await begin(main, onThread);
}
