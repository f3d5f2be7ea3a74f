import { nearest } from "../../tangle/spelling.js";

export function isHelpFlag(arg: string | undefined): boolean {
  return arg === "--help" || arg === "-h";
}

export function didYouMean(word: string, candidates: Iterable<string>): string {
  const meant = nearest(word, candidates, 2);
  return meant === undefined ? "" : `; did you mean ${meant}?`;
}
