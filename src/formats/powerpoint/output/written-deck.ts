import { DocgateError } from "../../../errors/docgate-error.js";
import type { RenderState } from "../../program/render-state.js";
import type { GrowingShape, RowRole } from "./growing-shape.js";

// Each takes at least two of the 65,535 files of a zip.
const MOST_SLIDES = 30_000;

/** A slide of the template. */
export interface SlidePlan {
  part: string;
  id: string;
  /** Numbers the loops around it, outermost first. */
  loops: readonly number[];
  /** In the order of the markup. */
  growing: readonly GrowingShape[];
}

/** What the template's steps leave for writing decks. */
export interface DeckPlan {
  slides: readonly SlidePlan[];
  /** By each part that documents write anew, the relationship ids that its markup held. */
  mentioned: ReadonlyMap<string, ReadonlySet<string>>;
}

/** One document's copy of a part. */
export interface WrittenPart {
  name: string;
  xml: string;
}

export interface WrittenSlide {
  plan: SlidePlan;
  name: string;
  /** Numbers the turn of the whole deck, which is 0, and that of each loop around it. */
  turns: readonly number[];
  /** The slide itself and its notes, if they are written anew, by the template's names. */
  parts: Map<string, WrittenPart>;
  /** The tables that may continue on further slides, with the role of each written row. */
  longTables?: Map<GrowingShape, RowRole[]>;
}

/** What the program says about one document. */
export class WrittenDeck {
  readonly slides: WrittenSlide[] = [];
  /** Layouts, masters and properties. */
  readonly parts = new Map<string, WrittenPart>();
  /** The template's names that a copy has taken. */
  readonly takenNames = new Set<string>();
  readonly turns: number[] = [0];
  lastTurn = 0;
  size = 0;
}

export const writtenDeck = (): WrittenDeck => new WrittenDeck();

export function addSlide(slide: WrittenSlide, { slides }: WrittenDeck): void {
  if (slides.length >= MOST_SLIDES)
    throw new DocgateError(
      "LIMIT_EXCEEDED",
      `The data needs more than the ${MOST_SLIDES} slides that a deck can have.`,
    );
  slides.push(slide);
}

/** The first copy of a part keeps its name. */
export function copyName(part: string, state: RenderState): string {
  const { takenNames } = state.recall(writtenDeck);
  if (takenNames.has(part)) return state.output.freshName(part);
  takenNames.add(part);
  return part;
}
