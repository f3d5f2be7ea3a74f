// Bytes held as a string, one a character, so that they can be searched and cut and still come out the same.

/** A string's UTF-8. */
export function asBytes(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export function asText(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, "latin1").toString() : bytes;
}
