/** JavaScript or TypeScript, by its extension. */
export function isScript(path: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/i.test(path);
}

export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/i.test(path);
}

/** In plain TypeScript, `<T>x` is a type assertion. Any other script may hold JSX. */
export function mayHoldJsx(path: string): boolean {
  return !/\.[cm]?ts$/i.test(path);
}

/** An ordinary test file: `a.test.ts`, `a.spec.js` and so on. */
export function isTestFile(path: string): boolean {
  return isScript(path) && /\.(?:test|spec)\.\w+$/i.test(path);
}

/** The extension for code that has no file of its own: TSX if a fence says so, else TypeScript. */
export function extensionFor(parts: readonly { readonly language?: string | undefined }[]): "ts" | "tsx" {
  return parts.some(({ language }) => language === "tsx" || language === "jsx") ? "tsx" : "ts";
}

export function isDeclaration(path: string): boolean {
  return /\.d\.[cm]?ts$/i.test(path);
}

/** JavaScript or TypeScript, by the name that a fence gives it, in lower case. */
export function isScriptLanguage(language: string | undefined): boolean {
  return /^(?:[cm]?[jt]s|[jt]sx|javascript|typescript)$/.test(language ?? "");
}
