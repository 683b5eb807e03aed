import type { Block, Habits, RunningText, Section } from "../flow.js";
import type { Item } from "../frames.js";
import { Area, START, type Obstacle, type Sheet } from "./area.js";
import { fillBox, layered } from "./fill-box.js";

/** A header or a footer at its place on the page. */
export interface PlacedRunningText {
  items: Item[];
  height: number;
  obstacles: ReadonlyMap<object, Obstacle>;
}

const NONE: PlacedRunningText = { items: [], height: 0, obstacles: new Map() };

/** Those that hold no page field, by their blocks, which a reader keeps for all documents of a template. */
const unchanging = new WeakMap<Block[], { key: string; placed: PlacedRunningText }>();

export function chooseRunningText(
  texts: RunningText,
  isTitlePage: boolean,
  isEven: boolean,
  habits: Habits,
): Block[] | undefined {
  return isTitlePage ? texts.first : isEven && habits.hasEvenHeaders ? texts.even : texts.default;
}

export function placeRunningText(
  blocks: Block[] | undefined,
  kind: "header" | "footer",
  section: Section,
  sheet: Sheet,
): PlacedRunningText {
  if (!blocks) return NONE;
  const { margins, width, height } = sheet;
  const distance = kind === "header" ? section.headerDistance : section.footerDistance;
  const key = [kind, distance, width, height, ...Object.values(margins), sheet.isEven].join();
  const known = unchanging.get(blocks);
  if (known?.key === key) return known.placed;

  let isChanging = false;
  const watched: Sheet = {
    ...sheet,
    fieldText(field) {
      isChanging = true;
      return sheet.fieldText(field);
    },
    warn(warning) {
      isChanging = true;
      sheet.warn(warning);
    },
  };
  const fillAt = (top: number): ReturnType<typeof fillBox> =>
    fillBox(
      blocks,
      START,
      () => new Area("other", watched, margins.left, top, width - margins.left - margins.right, Infinity),
    );
  // A footer's top is known only from its height, and the places of its floats depend on that.
  let filled = fillAt(kind === "header" ? distance : height - distance);
  const top = kind === "header" ? distance : height - distance - filled.height;
  if (kind === "footer" && filled.area.floats.length > 0) filled = fillAt(top);

  const { items, floats, surroundings } = filled.area;
  const placed = {
    items: layered([{ type: "frame", x: margins.left, y: top, items }], floats),
    height: filled.height,
    obstacles: surroundings?.obstacles ?? NONE.obstacles,
  };
  if (!isChanging) unchanging.set(blocks, { key, placed });
  return placed;
}
