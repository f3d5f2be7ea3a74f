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
