// Measures the written slides: continues long tables on further slides, and tells of what still does not fit.
import type { Problem } from "../../../errors/docgate-error.js";
import type { TextRuler } from "../../../pages/text-ruler.js";
import { measureBody } from "../../drawingml/measure-body.js";
import { attributeIn } from "../../drawingml/text-style.js";
import type { RenderState } from "../../program/render-state.js";
import { openRuler } from "../../writers/open-ruler.js";
import { continuation } from "./continuation.js";
import { shapeKey, type GrowingShape, type Obstacle, type Side, type TextFrame } from "./growing-shape.js";
import { measureRows, tableHeight } from "./measured-table.js";
import { MOST_LINES, pageXml, tablePages } from "./table-pages.js";
import { addSlide, writtenDeck, type WrittenSlide } from "./written-deck.js";

/** In points: what measuring may be off by, and what a continued table leaves free below it. */
const TOLERANCE = 3;
const CLEARANCE = 12;

/** How far something reaches beyond its frame. */
type Excess = Partial<Record<Side, number>>;

/** The markup of each shape on a slide, from its name up to the next one's. */
type Shapes = Map<string, { start: number; end: number }>;

interface Overflow {
  obstacle: Obstacle;
  by: number;
  /** The numbers of the document's slides. */
  slides: Set<number>;
}

/** A table that continues: its frame as it was written, and that frame for each slide. */
interface Continued {
  frame: string;
  pages: string[];
}

export async function fitSlides(state: RenderState, warn?: (warning: Problem) => void): Promise<void> {
  const deck = state.recall(writtenDeck);
  if (!deck.slides.some(({ plan, longTables }) => longTables || (warn && plan.growing.length > 0))) return;
  const fitting = new Fitting(await openRuler(), warn !== undefined);
  for (const slide of deck.slides.splice(0)) {
    const part = slide.parts.get(slide.plan.part);
    const xml = part?.xml ?? "";
    const tables = fitting.fit(slide, xml, deck.slides.length + 1);
    addSlide(slide, deck);
    const count = Math.max(0, ...tables.map(({ pages }) => pages.length));
    const page = pager(xml, tables);
    if (count > 0) part!.xml = page(0);
    const copy = count > 1 ? continuation(slide, state) : undefined;
    for (let index = 1; index < count; index++) addSlide(copy!(page(index)), deck);
  }
  for (const warning of fitting.warnings()) warn?.(warning);
}

/** Returns what writes the slide with each table's page of a number. A table that has ended is left out. */
function pager(xml: string, tables: readonly Continued[]): (index: number) => string {
  const between: string[] = [];
  let from = 0;
  for (const { frame } of tables) {
    const at = xml.indexOf(frame, from);
    between.push(xml.slice(from, at));
    from = at + frame.length;
  }
  return (index) => {
    const slide = tables.map(({ pages }, at) => between[at] + (pages[index] ?? "")).join("") + xml.slice(from);
    // An animation may name the table that is gone.
    return tables.every(({ pages }) => index < pages.length)
      ? slide
      : slide.replace(/<p:timing\b.*?<\/p:timing>/gs, "");
  };
}

class Fitting {
  readonly #overflows = new Map<GrowingShape, Overflow>();
  readonly #forced = new Set<GrowingShape>();

  constructor(
    private readonly ruler: TextRuler,
    private readonly isWatched: boolean,
  ) {}

  /** Returns the tables that continue, in the order of the markup. `number` is the slide's in the document. */
  fit({ plan, longTables }: WrittenSlide, xml: string, number: number): Continued[] {
    const measured = plan.growing.filter((shape) => this.isWatched || longTables?.has(shape));
    const shapes = shapesIn(measured.length > 0 ? xml : "");
    const tables: Continued[] = [];
    for (const shape of measured) {
      const place = shapes.get(shape.key);
      if (!place) continue;
      const obstacles = shape.obstacles.filter(({ key }) => key === undefined || shapes.has(key));
      const own = xml.slice(place.start, place.end);
      if (shape.text) {
        this.#check(shape, obstacles, this.#textExcess(own, shape, shape.text), number);
        continue;
      }
      const rows = measureRows(own, shape.levels, this.ruler);
      const roles = longTables?.get(shape);
      const pages = roles ? tablePages(rows, roles, roomOf(shape, obstacles)) : [rows];
      for (const [index, page] of pages.entries())
        this.#check(shape, obstacles, { bottom: tableHeight(page) - shape.height }, number + index);
      if (!roles) continue;
      if (!shape.table!.paginates) this.#forced.add(shape);
      const end = xml.indexOf("</p:graphicFrame>", place.start) + "</p:graphicFrame>".length;
      const frame = xml.slice(lastFrameStart(xml, place.start), end);
      tables.push({ frame, pages: pages.map((page) => pageXml(frame, page)) });
    }
    return tables;
  }

  warnings(): Problem[] {
    const forced = [...this.#forced].map(({ location }) => ({
      code: "TABLE_CONTINUED",
      message: `The table has more than the ${MOST_LINES.toLocaleString("en")} rows that PowerPoint allows, so it continues on further slides. Type <#paginate> in its alt text to ask for that.`,
      location,
    }));
    return [...forced, ...Array.from(this.#overflows, ([shape, overflow]) => overflowWarning(shape, overflow))];
  }

  #textExcess(xml: string, { width, height, levels }: GrowingShape, frame: TextFrame): Excess {
    const { insets, anchor, wraps, columns, scale } = frame;
    const across = width - insets.left - insets.right;
    const down = height - insets.top - insets.bottom;
    const size = measureBody(xml, levels, wraps ? across / columns / scale : Infinity, this.ruler);
    if (size.width === 0) return {};
    const taller = (size.height * scale) / columns - down;
    const wider = wraps ? 0 : size.width * scale - across;
    const upward = { b: 1, ctr: 0.5 }[anchor] ?? 0;
    const leftward = { r: 1, ctr: 0.5 }[size.align] ?? 0;
    return {
      top: taller * upward - insets.top,
      bottom: taller * (1 - upward) - insets.bottom,
      left: wider > 0 ? wider * leftward - insets.left : undefined,
      right: wider > 0 ? wider * (1 - leftward) - insets.right : undefined,
    };
  }

  #check(shape: GrowingShape, obstacles: readonly Obstacle[], excess: Excess, number: number): void {
    const overrun = ({ side, distance }: Obstacle): number => (excess[side] ?? -Infinity) - distance;
    const met = obstacles.filter((obstacle) => overrun(obstacle) > TOLERANCE);
    // What leaves the slide is lost, which is worse than what lies over something.
    const obstacle = met.find(({ name }) => name === undefined) ?? met[0];
    if (!obstacle) return;
    const known = this.#overflows.get(shape);
    if (known) known.slides.add(number);
    else this.#overflows.set(shape, { obstacle, by: overrun(obstacle), slides: new Set([number]) });
  }
}

function lastFrameStart(xml: string, before: number): number {
  return Math.max(xml.lastIndexOf("<p:graphicFrame>", before), xml.lastIndexOf("<p:graphicFrame ", before));
}

function shapesIn(xml: string): Shapes {
  const shapes: Shapes = new Map();
  const labels = [...xml.matchAll(/<p:cNvPr\b[^>]*/g)];
  for (const [at, { 0: label, index: start }] of labels.entries()) {
    const key = shapeKey(attributeIn(label, "id"), attributeIn(label, "name"));
    if (!shapes.has(key)) shapes.set(key, { start, end: labels[at + 1]?.index ?? xml.length });
  }
  return shapes;
}

function roomOf({ height }: GrowingShape, obstacles: readonly Obstacle[]): number {
  const free = Math.min(...obstacles.filter(({ side }) => side === "bottom").map(({ distance }) => distance));
  // The frame that the author drew may be filled, however near it comes.
  return height + (free < 0 ? free - CLEARANCE : Math.max(free - CLEARANCE, 0));
}

function overflowWarning({ location, table }: GrowingShape, { obstacle, by, slides }: Overflow): Problem {
  const [first] = slides;
  const others = slides.size > 1 ? ` and ${slides.size - 1} more` : "";
  const where = obstacle.name === undefined ? "past the slide's edge" : `over the shape "${obstacle.name}"`;
  let advice = "Give it more room or a smaller font, or shorten it with ?truncate or ?chunk.";
  if (table?.paginates) advice = "One row is higher than its room. Widen the column, or take a smaller font.";
  else if (table) advice = "Type <#paginate> in its alt text to continue it on further slides.";
  const message = `On slide ${first}${others} of the result, the ${table ? "table" : "text"} runs about ${Math.round(by)} pt ${where}. ${advice}`;
  return { code: "SLIDE_OVERFLOW", message, location };
}
