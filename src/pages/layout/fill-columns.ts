import type { Paragraph, Section } from "../flow.js";
import { Area, type Cursor, type Sheet, type Surroundings } from "./area.js";

/** The part of a page that one section may fill. */
export interface Band {
  sheet: Sheet;
  surroundings: Surroundings;
  top: number;
  bottom: number;
  /** The height of the footnotes so far. */
  reserved: number;
  isAtPageTop: boolean;
  keepsSpaceAtTop: boolean;
  spaceAbove: number;
  /** The last paragraph of a section above it on the page. */
  previous: Paragraph | undefined;
}

export interface FilledColumns {
  areas: Area[];
  rest: Cursor | undefined;
}

/** Halving the height this often finds it to within a point. */
const BALANCING_STEPS = 10;

/** Fills a section's columns from left to right. */
export function fillColumns(section: Section, from: Cursor, band: Band): FilledColumns {
  const { sheet, top, bottom } = band;
  const areas: Area[] = [];
  let rest: Cursor | undefined = from;
  for (const { x, width } of section.columns) {
    const before = areas.at(-1);
    if (!rest || before?.endedBy === "page") break;
    const area = new Area("column", sheet, sheet.margins.left + x, top, width, bottom - top);
    area.surroundings = band.surroundings;
    area.reserved = before?.reserved ?? band.reserved;
    area.mustAdvance = band.isAtPageTop;
    area.keepsSpaceAtTop = before ? before.endedBy !== undefined : band.keepsSpaceAtTop;
    area.spaceAbove = before ? 0 : band.spaceAbove;
    area.previous = before ? undefined : band.previous;
    rest = sheet.fill(section.blocks, area, rest);
    areas.push(area);
  }
  return { areas, rest };
}

/** The same, with the columns as short as they can be, for a section that the next one follows on the page. */
export function balanceColumns(section: Section, from: Cursor, band: Band): FilledColumns {
  let best = fillColumns(section, from, band);
  if (best.rest || section.columns.length === 1) return best;
  let [short, long] = [band.top, band.bottom];
  for (let step = 0; step < BALANCING_STEPS; step++) {
    const bottom = (short + long) / 2;
    const attempt = fillColumns(section, from, { ...band, bottom, isAtPageTop: false });
    if (attempt.rest) short = bottom;
    else [best, long] = [attempt, bottom];
  }
  return best;
}
