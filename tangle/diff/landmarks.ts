/**
 * A landmark is a line that has a word and occurs only once, so that it can be recognized wherever it moves. Gives the
 * index of each, in order, by its text without indentation.
 */
export function landmarksIn(lines: readonly string[]): Map<string, number> {
  const landmarks = new Map<string, number>();
  const repeated = new Set<string>();
  for (const [index, line] of lines.entries()) {
    const text = line.trim();
    if (landmarks.delete(text)) repeated.add(text);
    else if (!repeated.has(text) && /[\p{L}\d]/u.test(text)) landmarks.set(text, index);
  }
  return landmarks;
}
