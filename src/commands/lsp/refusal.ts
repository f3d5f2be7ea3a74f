import { LSPErrorCodes, ResponseError } from "vscode-languageserver";

/** Answers a request with a reason that the editor shows. */
export function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, reason);
}
