import { RECEIVER } from "../data.js";

/** The folder of this script. */
export const OWN_FOLDER = new URL(".", (document.currentScript as HTMLScriptElement).src);

const waiting = new Map<unknown, (value: unknown) => void>();
const loaded = new Map<string, Promise<unknown>>();

Reflect.set(window, RECEIVER, (value: unknown) => waiting.get(document.currentScript)?.(value));

/** The value in one of the site's scripts of data. Undefined if that is missing. */
export function load<Value>(url: URL): Promise<Value | undefined> {
  if (!loaded.has(url.href)) {
    const script = element("script", { src: url.href });
    const value = new Promise((resolve) => {
      waiting.set(script, resolve);
      script.onerror = () => resolve(undefined);
    });
    loaded.set(url.href, value);
    document.head.append(script);
  }
  return loaded.get(url.href) as Promise<Value | undefined>;
}

/** After the site has been written again. */
export function forgetLoaded(): void {
  loaded.clear();
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}
