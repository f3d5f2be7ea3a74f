import {
  type Connection,
  createConnection,
  ErrorCodes,
  Message,
  type MessageStrategy,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node.js";

/** A connection on standard input and output that takes messages only between `initialize` and `shutdown`. */
export function connectToEditor(): Connection {
  const writer = new StreamMessageWriter(process.stdout);
  let state: "new" | "serving" | "ended" = "new";
  const messageStrategy: MessageStrategy = {
    handleMessage(message, next) {
      const method = Message.isRequest(message) || Message.isNotification(message) ? message.method : undefined;
      const isAllowed =
        method === undefined || method === "exit" || state === (method === "initialize" ? "new" : "serving");
      if (isAllowed) {
        state = method === "initialize" ? "serving" : method === "shutdown" ? "ended" : state;
        next(message);
      } else if (Message.isRequest(message)) {
        const code = state === "new" ? ErrorCodes.ServerNotInitialized : ErrorCodes.InvalidRequest;
        const reason = { new: "has not been initialized", serving: "is already initialized", ended: "has shut down" }[
          state
        ];
        const response: ResponseMessage = {
          jsonrpc: "2.0",
          id: message.id,
          error: { code, message: `The server ${reason}.` },
        };
        void writer.write(response);
      }
    },
  };
  // The library does this only for streams that it wraps itself.
  process.stdin.once("end", () => process.exit(state === "ended" ? 0 : 1));
  return createConnection(new StreamMessageReader(process.stdin), writer, { messageStrategy });
}
