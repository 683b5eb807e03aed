import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import type { FontLibrary } from "../../../../pages/fonts/font-library.js";
import type { Colour } from "../../../../pages/frames.js";
import { detached } from "../../../../text/detached.js";
import { readLists, type List } from "../../wordml/list-counts.js";
import { Styles } from "../../wordml/styles.js";
import type { Parts } from "../parts/parts.js";
import { BLACK } from "../properties/colours.js";
import { NO_PROPERTIES, valueOf, type Properties } from "../properties/properties.js";
import { readFontTable, type FamilyFacts } from "./font-table.js";
import { readSettings, type Settings } from "./settings.js";
import { StyleSheet } from "./style-sheet.js";
import { readTheme, type Theme } from "./theme.js";

/** What a paragraph takes from the place where it stands. Equal ones are one object. */
export interface Surroundings {
  /** From the style of its table. */
  pPr: Properties;
  rPr: Properties;
  gridPitch: number | undefined;
  /** The colour of text that names none. */
  automatic: Colour;
  isCell: boolean;
}

const MOST_TEMPLATES = 64;
/** In characters of markup. Each entry counts for some more, since its format takes room too. */
const MOST_REMEMBERED = 2_000_000;
const ENTRY_SIZE = 300;
const KNOWN = new WeakMap<FontLibrary, LRUCache<string, Definitions>>();

/** A document's styles, lists, theme, settings and fonts, with all that has been resolved from them. */
export class Definitions {
  readonly sheet: StyleSheet;
  readonly settings: Settings;
  readonly theme: Theme;
  readonly families: ReadonlyMap<string, () => FamilyFacts>;
  readonly listOf: (id?: string) => List | undefined;
  readonly language: string | undefined;
  readonly #surroundings = new Map<string, Surroundings>();
  #size = 0;

  /** Documents whose defining parts are equal get the same object. */
  static of(parts: Parts, main: string, fonts: FontLibrary): Definitions {
    const known = getOrAdd(KNOWN, fonts, () => new LRUCache({ max: MOST_TEMPLATES }));
    const ids = ["styles", "numbering", "settings", "theme"].map((kind) => parts.stored(parts.related(main, kind))?.id);
    const key = `${ids.join()} ${parts.fingerprint(parts.related(main, "fontTable"))}`;
    return getOrAdd(known, key, () => new Definitions(parts, main, fonts, key));
  }

  private constructor(
    parts: Parts,
    main: string,
    readonly fonts: FontLibrary,
    private readonly key: string,
  ) {
    const root = (kind: string): XmlElement | undefined => parts.stored(parts.related(main, kind))?.root;
    this.sheet = new StyleSheet(root("styles"));
    this.settings = readSettings(root("settings"));
    this.theme = readTheme(root("theme"), this.settings.properties);
    this.families = readFontTable(parts, parts.related(main, "fontTable"));
    this.listOf = readLists(root("numbering"), new Styles(root("styles")));
    this.language =
      valueOf(this.sheet.style("paragraph", undefined).rPr, "lang") ?? valueOf(this.sheet.defaults.rPr, "lang");
  }

  surroundings({
    pPr = NO_PROPERTIES,
    rPr = NO_PROPERTIES,
    gridPitch,
    automatic = BLACK,
    isCell = false,
  }: Partial<Surroundings>): Surroundings {
    const key = JSON.stringify([[...pPr], [...rPr], gridPitch, automatic, isCell]);
    return this.remember(this.#surroundings, key, () => ({ pPr, rPr, gridPitch, automatic, isCell }));
  }

  /** Resolves a piece of markup once. Definitions that have grown too large are not kept for the next document. */
  remember<Value>(known: Map<string, Value>, markup: string, resolve: (markup: string) => Value): Value {
    const found = known.get(markup);
    if (found !== undefined) return found;
    this.#size += markup.length + ENTRY_SIZE;
    if (this.#size > MOST_REMEMBERED) KNOWN.get(this.fonts)!.delete(this.key);
    return getOrAdd(known, detached(markup), resolve);
  }
}

export const newMap = <Key, Value>(): Map<Key, Value> => new Map();
