// How Node encodes the messages between this process and its parent. It deletes the variable that told it.
// Guarded by test/launch/run.test.js

export function serializationOfParent(): "json" | "advanced" {
  const symbolOf = (object: object, name: string): symbol | undefined =>
    Object.getOwnPropertySymbols(object).find(({ description }) => description === name);
  const handle = symbolOf(process, "kChannelHandle");
  return handle && symbolOf(Object(Reflect.get(process, handle)), "kMessageBuffer") ? "advanced" : "json";
}
