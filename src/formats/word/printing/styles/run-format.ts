import type { TextStyle } from "../../../../pages/flow.js";
import type { FontRequest } from "../../../../pages/fonts/font-library.js";
import type { Face } from "../../../../pages/fonts/font.js";
import type { Colour } from "../../../../pages/frames.js";
import { lookUp, type Tell } from "../findings.js";
import { treeOf } from "../parts/scanner.js";
import { readBorder } from "../properties/borders.js";
import { automaticOn, HIGHLIGHTS, readColour, readShading } from "../properties/colours.js";
import { clamp, points, share, twips } from "../properties/measures.js";
import { isOn, NO_PROPERTIES, overlay, readProperties, valueOf, type Properties } from "../properties/properties.js";
import { sharedStyle } from "../properties/shared.js";
import { checkProperties, RUN } from "../properties/vocabulary.js";
import type { Definitions } from "./definitions.js";

/** A run names a font for each of these kinds of characters. */
export type Slot = "ascii" | "hAnsi" | "eastAsia" | "cs";

type Look = Omit<TextStyle, keyof Face>;

const TOGGLES = ["b", "bCs", "i", "iCs", "caps", "smallCaps", "strike", "vanish"];
const DEFAULT_FAMILY = "Times New Roman";
const DEFAULT_SIZE = 10;
const SCRIPT_SIZE = 0.65;
const SMALL_CAPITALS_SIZE = 0.8;
/** As shares of the font size. */
const RISES = { baseline: 0, superscript: 0.35, subscript: -0.1 };
const UNDERLINES: Record<string, NonNullable<TextStyle["underline"]>["kind"] | undefined> = {
  none: undefined,
  single: "single",
  words: "words",
  double: "double",
  thick: "thick",
  dotted: "dotted",
  dottedHeavy: "dotted",
  dash: "dashed",
  dashedHeavy: "dashed",
  dashLong: "dashed",
  dashLongHeavy: "dashed",
};

/** How the text of a run looks, with all its styles applied. */
export class RunFormat {
  readonly unknown: string[] = [];
  readonly isHidden: boolean;
  readonly capitals: "all" | "small" | undefined;
  /** True when all its text is in the font for complex scripts. */
  readonly isComplex: boolean;
  /** True when signs that East Asian fonts have too, such as quotes, are taken from those. */
  readonly prefersEastAsian: boolean;
  /** Of its Latin letters, tabs and breaks. */
  readonly style: TextStyle;
  readonly #look: Look;
  readonly #requests: Partial<Record<Slot, FontRequest>> = {};
  readonly #styles = new Map<Face, TextStyle>();
  readonly #smallStyles = new Map<Face, TextStyle>();

  constructor(
    private readonly definitions: Definitions,
    readonly properties: Properties,
    automatic: Colour,
  ) {
    const tell: Tell = (what) => this.unknown.push(what);
    checkProperties(properties, RUN, tell);
    this.isHidden = isOn(properties, "vanish");
    this.capitals = isOn(properties, "caps") ? "all" : isOn(properties, "smallCaps") ? "small" : undefined;
    this.isComplex = isOn(properties, "cs");
    this.prefersEastAsian = properties.get("rFonts")?.hint === "eastAsia";
    this.#look = this.#readLook(automatic, tell);
    this.style = this.styleIn(definitions.fonts.face(this.request(this.isComplex ? "cs" : "ascii")));
  }

  request(slot: Slot): FontRequest {
    this.#requests[slot] ??= this.requestFor(this.#family(slot) ?? this.#family("ascii") ?? DEFAULT_FAMILY);
    return this.#requests[slot];
  }

  requestFor(family: string): FontRequest {
    return {
      family,
      bold: isOn(this.properties, this.isComplex ? "bCs" : "b"),
      italic: isOn(this.properties, this.isComplex ? "iCs" : "i"),
      ...this.definitions.families.get(family.toLowerCase())?.(),
    };
  }

  styleIn(face: Face, isSmallCapital = false): TextStyle {
    const styles = isSmallCapital ? this.#smallStyles : this.#styles;
    const known = styles.get(face);
    if (known) return known;
    const { font, imitatesBold, imitatesItalic } = face;
    const { size, fullSize = size } = this.#look;
    const small = isSmallCapital && { size: inHalfPoints(size * SMALL_CAPITALS_SIZE), fullSize };
    const style = sharedStyle({ font, imitatesBold, imitatesItalic, ...this.#look, ...small });
    styles.set(face, style);
    return style;
  }

  #family(slot: Slot): string | undefined {
    const fonts = this.properties.get("rFonts") ?? {};
    const themed = this.definitions.theme.fonts.get(fonts[slot === "cs" ? "cstheme" : `${slot}Theme`] ?? "");
    // LibreOffice writes a list of families.
    return themed ?? (fonts[slot]?.split(";")[0]!.trim() || undefined);
  }

  #readLook(automatic: Colour, tell: Tell): Look {
    const { properties } = this;
    const { palette } = this.definitions.theme;
    const value = (name: string): string | undefined => valueOf(properties, name);
    const size = clamp(points(value(this.isComplex ? "szCs" : "sz"), 2) ?? DEFAULT_SIZE, 1, 1638);
    const rise = lookUp(RISES, value("vertAlign"), "the position", tell) ?? 0;
    const shading = readShading(properties.get("shd"), palette, tell);
    const colour = readColour(properties.get("color"), "val", palette) ?? (shading ? automaticOn(shading) : automatic);
    const underline = lookUp(UNDERLINES, value("u"), "the underline", tell);
    const kernsFrom = points(value("kern"), 2) ?? 0;
    return {
      size: rise ? inHalfPoints(size * SCRIPT_SIZE) : size,
      fullSize: rise ? size : undefined,
      rise: rise * size + clamp(points(value("position"), 2) ?? 0, -1584, 1584),
      colour,
      letterSpacing: twips(value("spacing")) ?? 0,
      stretch: clamp(share(value("w"), 100) || 1, 0.01, 6),
      kerning: kernsFrom > 0 && size >= kernsFrom,
      ligatures: /standard|all/.test(properties.get("w14:ligatures")?.["w14:val"] ?? ""),
      underline: underline && { kind: underline, colour: readColour(properties.get("u"), "color", palette) ?? colour },
      strike: isOn(properties, "dstrike") ? "double" : isOn(properties, "strike") ? "single" : undefined,
      background: lookUp(HIGHLIGHTS, value("highlight"), "the highlight", tell) ?? shading,
      border: readBorder(properties.get("bdr"), palette, tell),
    };
  }
}

const inHalfPoints = (size: number): number => Math.max(0.5, Math.round(2 * size) / 2);

/** The formats of the runs in paragraphs of one style and place, by the markup of their properties. */
export class RunFormats {
  readonly #known = new Map<string, RunFormat>();

  /** `styled` is what the styles of table and paragraph set. */
  constructor(
    private readonly definitions: Definitions,
    private readonly styled: Properties,
    private readonly automatic: Colour,
  ) {}

  of(markup: string): RunFormat {
    return this.#known.get(markup) ?? this.definitions.remember(this.#known, markup, this.#read);
  }

  resolve(own: Properties): RunFormat {
    const { sheet } = this.definitions;
    const character = sheet.style("character", valueOf(own, "rStyle")).rPr;
    const inherited = overlay(sheet.defaults.rPr, this.styled, character);
    // A character style switches these over, so that emphasis in italic text is upright.
    for (const name of TOGGLES.filter((toggle) => character.has(toggle) && this.styled.has(toggle)))
      inherited.set(name, { val: String(isOn(character, name) !== isOn(this.styled, name)) });
    return new RunFormat(this.definitions, overlay(inherited, own), this.automatic);
  }

  readonly #read = (markup: string): RunFormat => this.resolve(markup ? readProperties(treeOf(markup)) : NO_PROPERTIES);
}
