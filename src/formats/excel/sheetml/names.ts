import { encodeString } from "../../../package/spreadsheet/string-escapes.js";

const LONGEST_TAB = 31;

/** Gives each name once, numbering those that are taken. Excel compares names without case. */
export class UniqueNames {
  readonly #taken = new Set<string>();
  readonly #lastNumbers = new Map<string, number>();

  constructor(
    private readonly numbered: (name: string, number: number) => string,
    taken: Iterable<string> = [],
  ) {
    for (const name of taken) this.#taken.add(name.toLowerCase());
  }

  take(wanted: string): string {
    const key = wanted.toLowerCase();
    let number = this.#lastNumbers.get(key) ?? 1;
    let name = wanted;
    while (this.#taken.has(name.toLowerCase())) {
      number++;
      name = this.numbered(wanted, number);
    }
    this.#lastNumbers.set(key, number);
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

/** Excel keeps the name History for itself. */
export function tabNames(taken: readonly string[]): UniqueNames {
  const numbered = (name: string, number: number): string =>
    `${cut(name, LONGEST_TAB - ` (${number})`.length).trimEnd()} (${number})`;
  return new UniqueNames(numbered, ["History", ...taken]);
}

export function cleanTabName(wanted: string): string {
  const allowed = wanted.replace(/[\\/?*:[\]]/g, "-").replace(/\s+/g, " ");
  const trim = (name: string): string => name.replace(/^[' ]+/, "").replace(/[' ]$/, "");
  let name = cut(trim(allowed), LONGEST_TAB);
  while (trim(name) !== name) name = trim(name);
  return name || "Sheet";
}

/** Never between the halves of a surrogate pair. */
export function cut(text: string, length: number): string {
  return text.length > length ? text.slice(0, length).replace(/[\ud800-\udbff]$/, "") : text;
}

/** `Prices!`, `'My prices'!` or `Jan:Mar!`, as a file spells it. */
export function sheetPrefix(...names: string[]): string {
  const isBare = (name: string): boolean =>
    /^[A-Za-z_][\w.]*$/.test(name) && !/^([A-Z]{1,3}\d+|R\d*C?\d*|C\d*|TRUE|FALSE)$|^[RC]\d/i.test(name);
  const joined = encodeString(names.join(":"));
  return names.every(isBare) ? `${joined}!` : `'${joined.replaceAll("'", "''")}'!`;
}
