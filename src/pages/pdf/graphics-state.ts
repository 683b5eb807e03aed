import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../collections/get-or-add.js";
import type { Colour, Ink, Stroke } from "../frames.js";
import type { ContentStream } from "./content-stream.js";
import type { EmbeddedFont } from "./embedded-font.js";
import type { Resources } from "./resources.js";
import { decimal } from "./syntax.js";

/** The outline that makes a letter bold, as a share of its size. */
const BOLD_OUTLINE = 1 / 32;

/** What a reader assumes at the start of a page. */
const INITIAL = {
  fill: "000000",
  stroke: "000000",
  width: 1,
  dashes: undefined as Stroke["dashes"],
  fillOpacity: 1,
  strokeOpacity: 1,
  font: undefined as EmbeddedFont | undefined,
  size: 0,
  letterSpacing: 0,
  isOutlined: false,
};

const components = new LRUCache<Colour, string>({ max: 1000 });

function componentsOf(colour: Colour): string {
  return [0, 2, 4].map((at) => decimal(parseInt(colour.slice(at, at + 2), 16) / 255)).join(" ");
}

/** Follows the settings of one page, so that only their changes are written. */
export class GraphicsState {
  #now = { ...INITIAL };
  readonly #saved: (typeof INITIAL)[] = [];

  constructor(
    readonly out: ContentStream,
    readonly resources: Resources,
  ) {}

  save(): void {
    this.#saved.push({ ...this.#now });
    this.out.write("q\n");
  }

  restore(): void {
    this.#now = this.#saved.pop()!;
    this.out.write("Q\n");
  }

  fill(colour: Colour, opacity = 1): void {
    const now = this.#now;
    if (colour !== now.fill) this.out.write(`${getOrAdd(components, colour, componentsOf)} rg\n`);
    now.fill = colour;
    this.opacity(opacity, now.strokeOpacity);
  }

  stroke({ width, colour, dashes, opacity = 1 }: Stroke): void {
    const { out } = this;
    const now = this.#now;
    if (colour !== now.stroke) out.write(`${getOrAdd(components, colour, componentsOf)} RG\n`);
    if (width !== now.width) {
      out.number(width);
      out.write("w\n");
    }
    if (dashes !== now.dashes) {
      // A pattern without any length is an error in PDF.
      const lengths = dashes?.some((length) => length >= 0.001) ? dashes : [];
      out.write(`[${lengths.map((length) => decimal(length)).join(" ")}]0 d\n`);
    }
    now.stroke = colour;
    now.width = width;
    now.dashes = dashes;
    this.opacity(now.fillOpacity, opacity);
  }

  opacity(fill: number, stroke: number): void {
    const now = this.#now;
    if (fill === now.fillOpacity && stroke === now.strokeOpacity) return;
    this.out.write(`${this.resources.opacityName(fill, stroke)} gs\n`);
    now.fillOpacity = fill;
    now.strokeOpacity = stroke;
  }

  /** Returns the ink's font. */
  ink({ font: { program }, size, colour, opacity, imitatesBold, letterSpacing, stretch }: Ink): EmbeddedFont {
    const { out } = this;
    const now = this.#now;
    const font = now.font?.glyphs.program === program ? now.font : this.resources.font(program);
    this.fill(colour, opacity);
    if (imitatesBold) this.stroke({ width: size * BOLD_OUTLINE, colour, opacity });
    if (imitatesBold !== now.isOutlined) out.write(imitatesBold ? "2 Tr\n" : "0 Tr\n");
    if (font !== now.font || size !== now.size) {
      out.write(font.resourceName);
      out.write(" ");
      out.number(size);
      out.write("Tf\n");
    }
    // A reader stretches the spacing along with the glyphs.
    const spacing = letterSpacing / stretch;
    if (spacing !== now.letterSpacing) out.write(`${decimal(spacing, 5)} Tc\n`);
    now.font = font;
    now.size = size;
    now.letterSpacing = spacing;
    now.isOutlined = imitatesBold;
    return font;
  }
}
