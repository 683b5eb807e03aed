/** What the least discerning file system sees of a name. */
function keyOf(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/\p{DI}/gu, "")
    .toLowerCase()
    .toUpperCase();
}

/** Hands out file names that differ on every system: `a.docx`, `A (2).docx`, `a (3).docx`. */
export class UniqueNames {
  /** With the last number tried for each, so that many equal names take no longer than different ones. */
  readonly #taken = new Map<string, number>();

  /** `wanted` has an extension. */
  take(wanted: string): string {
    const key = keyOf(wanted);
    let number = this.#taken.get(key) ?? 0;
    let name: string;
    do name = ++number === 1 ? wanted : wanted.replace(/\.\w+$/, ` (${number})$&`);
    while (number > 1 && this.#taken.has(keyOf(name)));
    this.#taken.set(key, number);
    if (number > 1) this.#taken.set(keyOf(name), 1);
    return name;
  }
}
