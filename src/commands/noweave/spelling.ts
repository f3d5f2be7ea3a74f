// How code, names and identifiers are written for noweb.sty.

const QUOTED: Record<string, string> = {
  "\\": "{\\nwbackslash}",
  "{": "{\\nwlbrace}",
  "}": "{\\nwrbrace}",
  "^": "{\\char94}",
  "~": "{\\char126}",
  " ": "\\ ",
};

const IN_KEYS: Record<string, string> = {
  "#": "has",
  $: "do",
  "%": "pe",
  "&": "am",
  ",": "com",
  ":": "col",
  "\\": "bs",
  "^": "hat",
  _: "un",
  "{": "lb",
  "}": "rb",
  "~": "ti",
  " ": "sp",
};

/** In a chunk, only these are special. */
export function asCode(text: string): string {
  return text.replace(/[\\{}]/g, "\\$&");
}

export function asQuoted(text: string): string {
  return text.replace(/[\\{}^~ $&#_%]/g, (mark) => QUOTED[mark] ?? `{\\${mark}}`);
}

/** A chunk's name is LaTeX, apart from the code that it quotes. */
export function asName(name: string): string {
  return name.replace(/\[\[(.*?\]*)\]\]/gs, (_, code: string) => `\\code{}${asQuoted(code)}\\edoc{}`);
}

/** An identifier as two arguments: what is shown, and a key that may be part of a macro's name. */
export function asIdentifier(name: string): string {
  return `{\\nwixident{${asQuoted(name)}}}{${name.replace(/[#$%&,:\\^_{}~ ]/g, (mark) => `:${IN_KEYS[mark]}`)}}`;
}

/** In the order of noweb's indexes, where case only breaks ties. */
export function sorted(names: Iterable<string>): string[] {
  const keyed = Array.from(names, (name) => ({
    name,
    key: `${name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())}\0${name}`,
  }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ name }) => name);
}
