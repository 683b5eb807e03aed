import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../collections/get-or-add.js";
import { unescapeXml } from "../../package/xml/escape.js";
import type { RulerFont } from "../../pages/text-ruler.js";

export const EMU_PER_POINT = 12_700;
const MOST_VARIANTS = 50;

/** A share of a line's height, or a length. One of the two is zero. */
export interface Spacing {
  lines: number;
  points: number;
}

/** The families that `+mj-lt` and `+mn-lt` stand for. */
export interface ThemeFonts {
  major: string;
  minor: string;
}

/** What decides how much room a paragraph or a run takes. Lengths are in points. */
export class TextStyle implements RulerFont {
  family: string;
  size = 18;
  bold = false;
  italic = false;
  isCapitals = false;
  align = "l";
  left = 0;
  right = 0;
  indent = 0;
  line: Spacing = { lines: 1, points: 0 };
  before: Spacing = { lines: 0, points: 0 };
  after: Spacing = { lines: 0, points: 0 };
  #variants: LRUCache<string, TextStyle> | undefined;

  constructor(private readonly theme: ThemeFonts) {
    this.family = theme.minor;
  }

  /** Returns it as changed by the markup of a list level's, a paragraph's or a run's properties. */
  with(properties: string): TextStyle {
    if (properties === "") return this;
    this.#variants ??= new LRUCache({ max: MOST_VARIANTS });
    // A copy of the key lets go of the slide that it was cut from.
    return (
      this.#variants.get(properties) ??
      getOrAdd(this.#variants, structuredClone(properties), (own) => this.#changed(own))
    );
  }

  #changed(xml: string): TextStyle {
    const style: TextStyle = Object.assign(new TextStyle(this.theme), this);
    const flag = (name: string): boolean | undefined => {
      const value = attributeIn(xml, name);
      return value === undefined ? undefined : value === "1" || value === "true";
    };
    const typeface = /<a:latin\b[^>]*\stypeface="([^"]+)"/.exec(xml)?.[1];
    if (typeface?.startsWith("+")) style.family = typeface.startsWith("+mj") ? this.theme.major : this.theme.minor;
    else if (typeface) style.family = unescapeXml(typeface);
    style.size = Number(attributeIn(xml, "sz")) / 100 || this.size;
    style.bold = flag("b") ?? this.bold;
    style.italic = flag("i") ?? this.italic;
    // An outline has a `cap` and an `algn` too.
    const capitals = /\scap="(none|small|all)"/.exec(xml)?.[1];
    if (capitals) style.isCapitals = capitals !== "none";
    style.align = /^<a:\w*pPr\b[^>]*\salgn="(\w+)"/.exec(xml)?.[1] ?? this.align;
    style.left = pointsOf(attributeIn(xml, "marL")) ?? this.left;
    style.right = pointsOf(attributeIn(xml, "marR")) ?? this.right;
    style.indent = pointsOf(attributeIn(xml, "indent")) ?? this.indent;
    style.line = spacingIn(xml, "lnSpc") ?? this.line;
    style.before = spacingIn(xml, "spcBef") ?? this.before;
    style.after = spacingIn(xml, "spcAft") ?? this.after;
    return style;
  }
}

/** The first attribute of that name in markup that docgate wrote, still escaped. */
export function attributeIn(xml: string, name: string): string | undefined {
  const at = xml.indexOf(` ${name}="`);
  if (at < 0) return undefined;
  const start = at + name.length + ' ="'.length;
  return xml.slice(start, xml.indexOf('"', start));
}

export function pointsOf(emu: string | undefined): number | undefined {
  const points = Number(emu) / EMU_PER_POINT;
  return Number.isFinite(points) ? points : undefined;
}

/** Strict files write `90%` where others write `90000`. */
export function shareOf(percentage: string): number {
  return (percentage.endsWith("%") ? parseFloat(percentage) / 100 : Number(percentage) / 100_000) || 0;
}

function spacingIn(xml: string, name: string): Spacing | undefined {
  const [, unit, value = ""] = new RegExp(`<a:${name}>\\s*<a:spc(Pct|Pts) val="([^"]*)"`).exec(xml) ?? [];
  if (!unit) return undefined;
  return unit === "Pct" ? { lines: shareOf(value), points: 0 } : { lines: 0, points: Number(value) / 100 || 0 };
}
