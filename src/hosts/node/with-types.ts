import type { MappedCode } from "../../maps/edit-code.js";
export function withTypes(): MappedCode | undefined {
  return undefined;
}
