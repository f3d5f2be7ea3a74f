import { createMessageConnection } from "vscode-jsonrpc/node.js";

/** Speaks the protocol with a server process, as an editor that has `rootUri` open. */
export async function connect(server, rootUri, capabilities = {}, beforeStart = undefined) {
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest("client/registerCapability", () => null);
  connection.listen();
  await beforeStart?.(connection);
  await connection.sendRequest("initialize", { processId: process.pid, rootUri, capabilities });
  await connection.sendNotification("initialized", {});
  return connection;
}
