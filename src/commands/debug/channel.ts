import { EventEmitter } from "node:events";
import type { Debugger, NodeWorker, Runtime } from "node:inspector";

/** The calls of the inspector protocol whose results we read. */
interface Results {
  "Debugger.evaluateOnCallFrame": Debugger.EvaluateOnCallFrameReturnType;
  "Debugger.getPossibleBreakpoints": Debugger.GetPossibleBreakpointsReturnType;
  "Debugger.getScriptSource": Debugger.GetScriptSourceReturnType;
  "Debugger.setBreakpoint": Debugger.SetBreakpointReturnType;
  "Debugger.setBreakpointByUrl": Debugger.SetBreakpointByUrlReturnType;
  "Runtime.evaluate": Runtime.EvaluateReturnType;
}

interface Events {
  "Debugger.paused": [Debugger.PausedEventDataType];
  "Debugger.scriptParsed": [Debugger.ScriptParsedEventDataType];
  "NodeRuntime.waitingForDisconnect": [];
  "NodeWorker.attachedToWorker": [NodeWorker.AttachedToWorkerEventDataType];
  "NodeWorker.detachedFromWorker": [NodeWorker.DetachedFromWorkerEventDataType];
  "NodeWorker.receivedMessageFromWorker": [NodeWorker.ReceivedMessageFromWorkerEventDataType];
  close: [];
}

interface Message {
  readonly id?: number;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
  readonly method?: string;
  readonly params?: unknown;
}

/** The inspector refused a call, or its thread has ended. */
export class ProtocolError extends Error {}

/** For work that nobody awaits, on a thread that may end at any moment. */
export function unlessEnded(thrown: unknown): void {
  if (!(thrown instanceof ProtocolError)) throw thrown;
}

/** The inspector protocol with one thread, over any transport. */
export class Channel extends EventEmitter<Events> {
  readonly #write: (json: string) => void;
  readonly #pending = new Map<number, (message: Message) => void>();
  #count = 0;
  isClosed = false;

  constructor(write: (json: string) => void) {
    super();
    this.#write = write;
  }

  call<Method extends keyof Results>(method: Method, params: object): Promise<Results[Method]>;
  call(method: string, params?: object): Promise<unknown>;
  call(method: string, params?: object): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.#count;
      this.#pending.set(id, ({ result, error }) =>
        error ? reject(new ProtocolError(error.message)) : resolve(result),
      );
      if (this.isClosed) this.#failPending();
      else this.#write(JSON.stringify({ id, method, params }));
    });
  }

  /** The value of an expression in the thread's global scope, by way of JSON. */
  async globalValue<Value>(expression: string): Promise<Value | undefined> {
    const { result, exceptionDetails } = await this.call("Runtime.evaluate", {
      expression,
      returnByValue: true,
      silent: true,
    });
    return exceptionDetails ? undefined : result.value;
  }

  receive(json: string): void {
    const message: Message = JSON.parse(json);
    if (message.id === undefined) (this as EventEmitter).emit(message.method as string, message.params);
    else this.#pending.get(message.id)?.(message);
    this.#pending.delete(message.id ?? 0);
  }

  close(): void {
    this.isClosed = true;
    this.#failPending();
    this.emit("close");
  }

  #failPending(): void {
    for (const settle of this.#pending.values()) settle({ error: { message: "the thread has ended" } });
    this.#pending.clear();
  }
}
