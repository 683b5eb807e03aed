import type { Problem } from "../../errors/docgate-error.js";
import { Warnings } from "../../errors/warnings.js";
import type { Flow, PageField, Section } from "../flow.js";
import type { Item, Page } from "../frames.js";
import { START, type Sheet } from "./area.js";
import { drawBox } from "./draw-borders.js";
import { fillAlone } from "./fill-box.js";
import { fillPage, type Body, type Progress } from "./fill-page.js";
import { fill } from "./fill.js";
import { warnOfOffPage } from "./hidden-text.js";
import { chooseRunningText, placeRunningText, type PlacedRunningText } from "./running-text.js";

export interface LaidOut {
  pageCount: number;
  /** The number of each bookmark's page, as its section writes it. */
  pageOf: ReadonlyMap<string, string>;
  /** Of text that passes the edge of its page, or that a row or a box of fixed height hides. */
  warnings: Problem[];
  /** Each page gets its header and footer only when it is asked for. */
  pages(): Iterable<Page>;
}

/** A page whose body is filled. */
interface NumberedPage {
  section: Section;
  number: number;
  isFirstOfSection: boolean;
  /** Undefined for the blank page that lets a section start on an odd or an even one. */
  items: Item[] | undefined;
}

/** What page fields show. It is known only once all pages are filled. */
interface Totals {
  pages: NumberedPage[];
  sectionPages: Map<Section, number>;
  bookmarks: Map<string, NumberedPage>;
}

/** A new page number seldom moves a line, so the second run is nearly always the last. */
const MOST_RUNS = 4;
/** The share of a page that its body keeps, however tall the header and the footer are. */
const LEAST_BODY = 0.1;

/** Breaks a flow into pages. It runs again while a page field in the body shows a number that has changed. */
export function layOut(flow: Flow): LaidOut {
  let run = new Run(flow, { pages: [], sectionPages: new Map(), bookmarks: new Map() });
  for (let count = 1; count < MOST_RUNS && run.isOutdated; count++) run = new Run(flow, run.totals);
  const { pages, bookmarks } = run.totals;
  return {
    pageCount: pages.length,
    pageOf: new Map([...bookmarks].map(([name, { section, number }]) => [name, section.formatPageNumber(number)])),
    warnings: run.warnings.all,
    *pages() {
      for (const page of pages) yield run.finish(page);
    },
  };
}

function fieldText(field: PageField, page: NumberedPage, totals: Totals): string {
  const { counts, bookmark, format = String } = field;
  if (counts === "pages") return format(totals.pages.length || 1);
  if (counts === "sectionPages") return format(totals.sectionPages.get(page.section) ?? 1);
  const meant = bookmark === undefined ? page : totals.bookmarks.get(bookmark);
  return meant ? (field.format ?? meant.section.formatPageNumber)(meant.number) : field.fallback;
}

/** One pass through the flow, with the totals of the pass before. */
class Run {
  readonly totals: Totals = { pages: [], sectionPages: new Map(), bookmarks: new Map() };
  readonly warnings = new Warnings();
  /** What the fields of the body have shown. */
  readonly #shown: { field: PageField; page: NumberedPage; text: string }[] = [];

  constructor(
    private readonly flow: Flow,
    private readonly earlier: Totals,
  ) {
    let progress: Progress = { section: 0, cursor: START, isOverflow: false, spaceAbove: 0, notes: undefined };
    while (progress.section < flow.sections.length || progress.notes) {
      const page = this.#addPage(progress);
      const body = this.#bodyOf(page);
      const { items, bookmarks, next } = fillPage(flow, progress, body);
      warnOfOffPage(items, body.sheet, `page ${this.totals.pages.length}`);
      page.items = items;
      for (const name of bookmarks) if (!this.totals.bookmarks.has(name)) this.totals.bookmarks.set(name, page);
      progress = next;
    }
  }

  get isOutdated(): boolean {
    return this.#shown.some(({ field, page, text }) => fieldText(field, page, this.totals) !== text);
  }

  finish(page: NumberedPage): Page {
    const { section, items = [] } = page;
    const { width, height } = section;
    const { background } = this.flow;
    const sheet = this.#sheetOf(page, (field) => fieldText(field, page, this.totals));
    const below: Item[] = background ? [{ type: "rectangle", x: 0, y: 0, width, height, colour: background }] : [];
    if (page.items) for (const text of this.#runningTexts(page, sheet)) below.push(...text.items);
    return { width, height, items: [...below, ...items, ...pageBorders(page, sheet)] };
  }

  #addPage({ section: index, cursor }: Progress): NumberedPage {
    const { pages, sectionPages } = this.totals;
    const section = this.flow.sections[index] ?? this.flow.sections.at(-1)!;
    const isFirstOfSection = cursor === START && index < this.flow.sections.length;
    const last = pages.at(-1);
    const restart = isFirstOfSection ? section.firstPageNumber : undefined;
    let number = restart ?? (last?.number ?? 0) + 1;
    const wrongStart = number % 2 === 0 ? "oddPage" : "evenPage";
    if (last && isFirstOfSection && restart === undefined && section.start === wrongStart)
      pages.push({ section: last.section, number: number++, isFirstOfSection: false, items: undefined });
    const page = { section, number, isFirstOfSection, items: [] };
    pages.push(page);
    sectionPages.set(section, (sectionPages.get(section) ?? 0) + 1);
    return page;
  }

  #bodyOf(page: NumberedPage): Body {
    const { margins, height, headerDistance, footerDistance } = page.section;
    const [header, footer] = this.#runningTexts(
      page,
      this.#sheetOf(page, (field) => fieldText(field, page, this.earlier)),
    );
    const room = (margin: number, distance: number, text: PlacedRunningText): number =>
      margin < 0 ? -margin : Math.max(margin, text.height > 0 ? distance + text.height : 0);
    const top = Math.min(room(margins.top, headerDistance, header), height * (1 - LEAST_BODY));
    const bottom = Math.max(height - room(margins.bottom, footerDistance, footer), top + height * LEAST_BODY);
    const sheet = this.#sheetOf(page, (field) => {
      const text = fieldText(field, page, this.earlier);
      this.#shown.push({ field, page, text });
      return text;
    });
    sheet.margins = { ...sheet.margins, top, bottom: height - bottom };
    return { sheet, top, bottom, obstacles: new Map([...header.obstacles, ...footer.obstacles]) };
  }

  #runningTexts({ section, isFirstOfSection }: NumberedPage, sheet: Sheet): [PlacedRunningText, PlacedRunningText] {
    const isTitlePage = isFirstOfSection && section.hasTitlePage;
    const place = (kind: "header" | "footer"): PlacedRunningText =>
      placeRunningText(
        chooseRunningText(section[`${kind}s`], isTitlePage, sheet.isEven, sheet.habits),
        kind,
        section,
        sheet,
      );
    return [place("header"), place("footer")];
  }

  #sheetOf({ section, number }: NumberedPage, fieldText: Sheet["fieldText"]): Sheet {
    const { habits, noteSeparator } = this.flow;
    const { width, height } = section;
    const { top, right, bottom, left } = section.margins;
    const isEven = number % 2 === 0;
    const sides = isEven && habits.mirrorsMargins ? { left: right, right: left } : { left, right };
    const sheet: Sheet = {
      width,
      height,
      margins: { top: Math.abs(top), bottom: Math.abs(bottom), ...sides },
      isEven,
      habits,
      fieldText,
      fill,
      warn: this.warnings.add,
      noteHeight: ({ blocks }, isFirst) =>
        fillAlone(blocks, width - left - right, sheet).height +
        (isFirst ? fillAlone(noteSeparator, width, sheet).height : 0),
    };
    return sheet;
  }
}

function pageBorders({ section, isFirstOfSection }: NumberedPage, { width, height, margins }: Sheet): Item[] {
  const { borders, headerDistance, footerDistance, headers, footers } = section;
  if (!borders || borders.on === (isFirstOfSection ? "notFirst" : "first")) return [];
  const text = { ...margins };
  if (!borders.isBodyOnly && headers.default) text.top = Math.min(text.top, headerDistance);
  if (!borders.isBodyOnly && footers.default) text.bottom = Math.min(text.bottom, footerDistance);
  const [top, right, bottom, left] = (["top", "right", "bottom", "left"] as const).map((side) => {
    const { space = 0, width: own = 0 } = borders[side] ?? {};
    return borders.from === "page" ? space + own : text[side] - space;
  }) as [number, number, number, number];
  const items: Item[] = [];
  drawBox({ x: left, y: top, width: width - left - right, height: height - top - bottom }, borders, items);
  return items;
}
