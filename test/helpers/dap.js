import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import path from "node:path";
import { Processes } from "../../build/src/platform/processes.js";
import { JS_DEBUG } from "./external-tools.js";
import { listen, until } from "./support.js";

/** One connection of the Debug Adapter Protocol. A `tracker` sees the messages, as one in VS Code does. */
function open(port, onMessage, tracker) {
  const socket = connect(port, "127.0.0.1")
    .setNoDelay()
    .on("error", () => {});
  const pending = new Map();
  let seq = 0;
  let buffer = Buffer.alloc(0);
  socket.on("data", (data) => {
    buffer = Buffer.concat([buffer, data]);
    for (;;) {
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(buffer.toString("latin1", 0, 40)) ?? [];
      if (!header || buffer.length < header.length + Number(length)) return;
      const message = JSON.parse(buffer.subarray(header.length, header.length + Number(length)));
      buffer = buffer.subarray(header.length + Number(length));
      tracker?.onDidSendMessage(message);
      if (message.type === "response") pending.get(message.request_seq)?.(message);
      else onMessage(message);
    }
  });
  function write(fields) {
    const message = { seq: ++seq, ...fields };
    tracker?.onWillReceiveMessage(message);
    const json = JSON.stringify(message);
    socket.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`);
  }
  async function request(command, args = {}) {
    write({ type: "request", command, arguments: args });
    const response = await new Promise((resolve) => pending.set(seq, resolve));
    assert.ok(response.success, JSON.stringify(response));
    return response.body;
  }
  return { socket, write, request };
}

/** Launches a program under the real js-debug, with breakpoints in one file. It all ends with the test `t`. */
export async function launch(t, project, configuration, file, breakpoints, makeTracker) {
  const { NODE_TEST_CONTEXT, ...env } = process.env;
  const processes = new Processes();
  const server = spawn(process.execPath, [JS_DEBUG, "0", "127.0.0.1"], {
    detached: true,
    env: { ...env, ...processes.mark, DA_TEST_DISABLE_TELEMETRY: "1" },
  });
  processes.adopt(server);
  const heard = listen(server);
  const [, port] = await until(
    () => /:(\d+)\s/.exec(heard.stdout),
    () => heard.stderr,
  );
  const connections = [];
  const stops = [];
  const run = { output: "", hasEnded: false, responses: [] };

  async function begin(request, args) {
    const isFirst = connections.length === 0;
    let isConfigured = false;
    const connection = open(port, onMessage, makeTracker?.());
    connections.push(connection);
    async function onMessage({ event, command, seq, body, arguments: child }) {
      if (event === "output" && body.category !== "telemetry") run.output += body.output;
      if (event === "stopped") stops.push({ connection, ...body });
      if (event === "terminated") connection.write({ type: "request", command: "disconnect", arguments: {} });
      if (event === "terminated" && isFirst) run.hasEnded = true;
      // A child's session says this twice.
      if (event === "initialized" && !isConfigured) {
        isConfigured = true;
        const source = { path: project.at(file) };
        run.responses = (await connection.request("setBreakpoints", { source, breakpoints })).breakpoints;
        await connection.request("configurationDone");
      }
      if (command === "startDebugging") {
        connection.write({ type: "response", request_seq: seq, command, success: true });
        await begin(child.request, child.configuration);
      }
    }
    const abilities = { linesStartAt1: true, columnsStartAt1: true, supportsStartDebuggingRequest: true };
    await connection.request("initialize", { adapterID: "pwa-node", pathFormat: "path", ...abilities });
    await connection.request(request, args);
  }

  t.after(async () => {
    for (const { socket } of connections) socket.destroy();
    processes.killAll();
    await once(server, "exit");
  });
  await begin("launch", { cwd: project.dir, runtimeExecutable: process.execPath, ...configuration, type: "pwa-node" });

  let current;
  /** Sends a command, unless it is the first call, and gives `DOC:LINE` of the next stop, or "ended". */
  run.go = async (command = "continue") => {
    if (current) await current.connection.request(command, { threadId: current.threadId });
    await until(
      () => stops.length > 0 || run.hasEnded,
      () => run.output,
    );
    current = stops.shift();
    if (current === undefined) return "ended";
    [current.frame] = (await current.connection.request("stackTrace", { threadId: current.threadId })).stackFrames;
    return `${path.relative(project.dir, current.frame.source.path)}:${current.frame.line}`;
  };
  run.evaluate = async (expression) =>
    (await current.connection.request("evaluate", { expression, frameId: current.frame.id, context: "watch" })).result;
  return run;
}
