import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { getOrAdd } from "../../collections/get-or-add.js";
import { familyKey } from "./families.js";
import { bufferSource, DAMAGED, fileSource, FontTables, UnusableFont, type FontSource } from "./font-file.js";
import { Typeface } from "./typeface.js";

const FONT_FILE = /\.(ttf|otf|ttc|otc)$/i;
/** Ends the search in folders that link to each other. */
const DEEPEST_FOLDER = 6;

/** The faces of some font files, by their names. */
export class FontShelf {
  readonly typefaces: Typeface[] = [];
  /** What is wrong with each file that could not be read. */
  readonly faults: string[] = [];
  readonly #byFamily = new Map<string, Typeface[]>();
  readonly #byFullName = new Map<string, Typeface[]>();

  static ofFolders(folders: readonly string[]): FontShelf {
    const shelf = new FontShelf();
    for (const path of folders.flatMap((folder) => fontFiles(folder, 0))) shelf.#add(fileSource(path));
    return shelf;
  }

  static ofBuffers(files: readonly Buffer[]): FontShelf {
    const shelf = new FontShelf();
    for (const bytes of files) shelf.#add(bufferSource("embedded in the template", bytes));
    return shelf;
  }

  family(name: string): Typeface[] {
    const key = familyKey(name);
    return this.#byFamily.get(key) ?? this.#byFullName.get(key) ?? [];
  }

  #add(source: FontSource): void {
    try {
      for (const tables of FontTables.allIn(source)) {
        const typeface = new Typeface(tables);
        this.typefaces.push(typeface);
        for (const name of typeface.familyNames) getOrAdd(this.#byFamily, familyKey(name), () => []).push(typeface);
        for (const name of typeface.fullNames) getOrAdd(this.#byFullName, familyKey(name), () => []).push(typeface);
      }
    } catch (error) {
      const isRefused = error instanceof Error && "syscall" in error;
      const reason = isRefused ? "cannot be read" : DAMAGED;
      this.faults.push(`The font file ${source.name} ${error instanceof UnusableFont ? error.message : reason}.`);
    }
  }
}

/** Sorted, so that the same font wins on every machine. */
function fontFiles(path: string, depth: number): string[] {
  try {
    if (statSync(path).isFile()) return FONT_FILE.test(path) ? [path] : [];
    if (depth === DEEPEST_FOLDER) return [];
    const names = readdirSync(path).sort();
    return names.flatMap((name) => fontFiles(join(path, name), depth + 1));
  } catch {
    // Most of a system's font folders do not exist, and some are closed to this user.
    return [];
  }
}
