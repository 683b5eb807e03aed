import type { Frame, ImageItem, Item, LinkItem, Page, PathItem, PathStep, TextItem } from "../frames.js";
import type { ContentStream } from "./content-stream.js";
import { GraphicsState } from "./graphics-state.js";
import type { PagePlaces } from "./navigation.js";
import type { Resources } from "./resources.js";
import { showText } from "./show-text.js";
import { decimal } from "./syntax.js";

type Matrix = NonNullable<Frame["transform"]>;

/** How far an imitated italic leans, as a share of its height. */
const SLANT = 0.25;
const PATH_OPERATORS = { move: "m ", line: "l ", curve: "c ", close: "h " };

/** Draws one page, and notes where its links and targets come to lie. */
export class PagePainter {
  readonly #out: ContentStream;
  readonly #state: GraphicsState;
  readonly #places: PagePlaces = { links: [], targets: [] };
  /** From the present coordinates to PDF's own, in which y grows upwards. */
  #toPage: Matrix = [1, 0, 0, 1, 0, 0];
  #isInText = false;

  constructor(out: ContentStream, resources: Resources) {
    this.#out = out;
    this.#state = new GraphicsState(out, resources);
  }

  paint({ height, items }: Page): PagePlaces {
    this.#toPage = [1, 0, 0, -1, 0, height];
    // The low mitre limit keeps spikes off the corners of imitated bold letters.
    this.#out.write(`1 0 0 -1 0 ${decimal(height)} cm 3 M\n`);
    this.#items(items, 0, 0);
    this.#endText();
    return this.#places;
  }

  #items(items: readonly Item[], left: number, top: number): void {
    for (const item of items) {
      switch (item.type) {
        case "frame":
          this.#frame(item, left + item.x, top + item.y);
          break;
        case "text":
          this.#text(item, left, top);
          break;
        case "rectangle":
          this.#endText();
          this.#state.fill(item.colour);
          this.#out.point(left + item.x, top + item.y);
          this.#out.point(item.width, item.height);
          this.#out.write("re f\n");
          break;
        case "rule":
          this.#endText();
          this.#state.stroke(item.stroke);
          this.#out.point(left + item.x1, top + item.y1);
          this.#out.write("m ");
          this.#out.point(left + item.x2, top + item.y2);
          this.#out.write("l S\n");
          break;
        case "path":
          this.#path(item, left, top);
          break;
        case "image":
          this.#image(item, left + item.x, top + item.y);
          break;
        case "link":
          this.#link(item, left + item.x, top + item.y);
          break;
        case "target":
          this.#places.targets.push({ item, point: this.#onPage(left + item.x, top + item.y) });
          break;
        default:
          item satisfies never;
      }
    }
  }

  #frame({ items, transform, clip }: Frame, x: number, y: number): void {
    if (!transform && !clip) return this.#items(items, x, y);
    if (clip?.length === 0) return;
    const [a, b, c, d, e, f] = transform ?? [1, 0, 0, 1, 0, 0];
    const matrix: Matrix = [a, b, c, d, e + x, f + y];
    const outer = this.#toPage;
    this.#endText();
    this.#state.save();
    this.#out.write(`${matrix.map((value) => decimal(value, 6)).join(" ")} cm\n`);
    if (clip) {
      this.#steps(clip, 0, 0);
      this.#out.write("W* n\n");
    }
    this.#toPage = multiply(matrix, outer);
    this.#items(items, 0, 0);
    this.#toPage = outer;
    this.#endText();
    this.#state.restore();
  }

  #text(item: TextItem, left: number, top: number): void {
    const { ink, starts } = item;
    if (item.words.length === 0 || ink.size * ink.stretch <= 0) return;
    const out = this.#out;
    if (!this.#isInText) out.write("BT\n");
    this.#isInText = true;
    const font = this.#state.ink(ink);
    out.point(ink.stretch, 0);
    out.point(ink.imitatesItalic ? SLANT : 0, -1);
    out.point(left + starts[0]!, top + item.y);
    out.write("Tm");
    showText(out, item, font);
  }

  #endText(): void {
    if (this.#isInText) this.#out.write("ET\n");
    this.#isInText = false;
  }

  #path({ steps, fill, stroke }: PathItem, left: number, top: number): void {
    if (steps.length === 0 || (!fill && !stroke)) return;
    this.#endText();
    if (fill) this.#state.fill(fill.colour, fill.opacity);
    if (stroke) this.#state.stroke(stroke);
    this.#steps(steps, left, top);
    if (fill) this.#out.write(stroke ? "B*\n" : "f*\n");
    else this.#out.write("S\n");
  }

  #steps(steps: readonly PathStep[], left: number, top: number): void {
    for (const [kind, ...values] of steps) {
      for (let at = 0; at < values.length; at += 2) this.#out.point(left + values[at]!, top + values[at + 1]!);
      this.#out.write(PATH_OPERATORS[kind]);
    }
  }

  #image({ image, width, height, opacity = 1 }: ImageItem, x: number, y: number): void {
    if (width === 0 || height === 0) return;
    const out = this.#out;
    this.#endText();
    this.#state.opacity(opacity, 1);
    out.write("q ");
    out.point(width, 0);
    out.point(0, -height);
    out.point(x, y + height);
    out.write(`cm${this.#state.resources.imageName(image)} Do Q\n`);
  }

  /** A link's area is upright in PDF, so a turned one becomes the box around it. */
  #link({ link, width, height }: LinkItem, x: number, y: number): void {
    const corners = [x, x + width].flatMap((side) => [this.#onPage(side, y), this.#onPage(side, y + height)]);
    const xs = corners.map((corner) => corner[0]);
    const ys = corners.map((corner) => corner[1]);
    this.#places.links.push({ link, box: [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)] });
  }

  #onPage(x: number, y: number): [x: number, y: number] {
    const [a, b, c, d, e, f] = this.#toPage;
    return [a * x + c * y + e, b * x + d * y + f];
  }
}

/** Returns the matrix that applies `inner` and then `outer`. */
function multiply([a, b, c, d, e, f]: Matrix, [A, B, C, D, E, F]: Matrix): Matrix {
  return [A * a + C * b, B * a + D * b, A * c + C * d, B * c + D * d, A * e + C * f + E, B * e + D * f + F];
}
