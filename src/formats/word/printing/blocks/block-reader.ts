import { Failure } from "../../../../language/run/failure.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import type { Block, Inline, Paragraph } from "../../../../pages/flow.js";
import { listLabel } from "../../wordml/list-counts.js";
import { InlineReader, WRAPPERS } from "../inlines/inline-reader.js";
import { Scanner } from "../parts/scanner.js";
import { Story, type StoryOptions } from "../story.js";
import type { Surroundings } from "../styles/definitions.js";
import { paragraphFormat, type ListItem, type ParagraphFormat } from "../styles/paragraph-format.js";
import { frameFloat, holder, type Frame } from "./frames.js";
import { TableReader, type ReadCell } from "./table-reader.js";

/** The body, a cell or a text box, while its blocks are being read. */
export interface Container {
  name: string;

  place: Surroundings;
  blocks: Block[];
  paragraphs: number;
  tables: number;
  /** Of a paragraph whose mark does not show, so that its inlines wait for the next one's. */
  unfinished: ParagraphFormat | undefined;
  /** The frames that wait for the paragraph that they are anchored to. */
  frames: Frame[] | undefined;
  /** Only the body has sections. */
  endSection?(properties: XmlElement | string): void;
}

/** In points. Letters whose sizes differ by no more stand alike however they are aligned. */
const UNSEEN_DIFFERENCE = 2;

export function container(name: string, place: Surroundings): Container {
  return { name, place, blocks: [], paragraphs: 0, tables: 0, unfinished: undefined, frames: undefined };
}

/** Reads a header, a note or a text box. `source` is the element around its blocks. */
export function readStory(options: StoryOptions, source: string | Scanner, place: Surroundings, name: string): Block[] {
  const scanner = typeof source === "string" ? new Scanner(source, options.limits) : source;
  const whole = container(name, place);
  new BlockReader(new Story(options, name), scanner).readAll(whole);
  return whole.blocks;
}

/** Reads the paragraphs and tables of one story. */
export class BlockReader {
  readonly #inlines: InlineReader;
  #hasFramedCell = false;

  constructor(
    private readonly story: Story,
    private readonly scanner: Scanner,
  ) {
    this.#inlines = new InlineReader(story);
  }

  readAll(into: Container): void {
    this.#readChildren(into);
    this.flush(into);
    this.#inlines.fields.finish();
  }

  /** Places what still waits for a paragraph, where none follows. */
  flush(into: Container): void {
    const { line } = this.#inlines;
    if (into.unfinished && (into.blocks.length === 0 || line.inlines.some(isVisible)))
      this.#endParagraph(into, into.unfinished);
    into.unfinished = undefined;
    if (into.frames) into.blocks.push(holder(into.frames[0]!.blocks[0]!, this.#takeFrames(into)));
  }

  #takeFrames(into: Container): Inline[] {
    const floats = into.frames!.map((frame) => frameFloat(frame, this.story));
    into.frames = undefined;
    return floats;
  }

  #readChildren(into: Container): void {
    while (this.scanner.next()) this.#readBlock(into);
  }

  #readBlock(into: Container): void {
    const { scanner } = this;
    if (scanner.name === "w:p") this.#readParagraph(into);
    else if (scanner.name === "w:tbl") this.#readTable(into);
    else if (scanner.name === "w:sectPr" && into.endSection) into.endSection(scanner.raw());
    else if (WRAPPERS.has(scanner.name)) this.#readChildren(into);
    else {
      this.story.location = into.place.isCell ? into.name : `${into.name}, paragraph ${into.paragraphs + 1}`;
      this.#inlines.readOther(scanner, () => this.#readChildren(into));
    }
  }

  #readParagraph(into: Container): void {
    const { scanner, story } = this;
    const { line, fields } = this.#inlines;
    story.location = into.place.isCell ? into.name : `${into.name}, paragraph ${++into.paragraphs}`;
    let hasChild = scanner.next();
    const markup = hasChild && scanner.name === "w:pPr" ? scanner.raw() : "";
    if (markup) hasChild = scanner.next();
    const format = paragraphFormat(story.definitions, into.place, markup);
    // Text that a hidden mark joins to this paragraph keeps its own paragraph's format.
    const leading = into.unfinished?.runsOn === "hidden" && line.inlines.some(isVisible) ? into.unfinished : format;
    for (; hasChild; hasChild = scanner.next()) this.#inlines.read(scanner, format.runs, into.place);

    if (format.runsOn || fields.hideContent) into.unfinished = leading;
    else this.#endParagraph(into, leading);
    if (format.section && format.runsOn !== "deleted") into.endSection?.(format.section);
  }

  #endParagraph(into: Container, format: ParagraphFormat): void {
    const { story } = this;
    const { line } = this.#inlines;
    const { frame, item } = format;
    story.tellAll(format.unknown);
    if (format.isHyphenated && line.inlines.some(isVisible)) story.tell("automatic hyphenation");
    if (!format.sharesBaseline && mixesHeights(line.inlines)) story.tell("text that is not aligned on its baseline");
    if (into.frames && !frame) line.inlines.unshift(...this.#takeFrames(into));
    if (item) this.#putLabelFirst(item);
    const paragraph: Paragraph = {
      type: "paragraph",
      style: format.style,
      inlines: line.inlines,
      mark: format.mark.style,
    };
    line.inlines = [];
    into.unfinished = undefined;

    // In a cell, a frame only repeats where the table stands. In a text box or a note it has no effect.
    if (frame && !into.place.isCell && /^(body|running)$/.test(story.options.kind)) {
      into.frames ??= [];
      if (into.frames.at(-1)?.attributes !== frame) into.frames.push({ attributes: frame, blocks: [] });
      into.frames.at(-1)!.blocks.push(paragraph);
    } else into.blocks.push(paragraph);
    if (frame && into.place.isCell) this.#hasFramedCell = true;
  }

  #putLabelFirst({ list, level, label, suffix }: ListItem): void {
    const { story } = this;
    const { line } = this.#inlines;
    const counts = story.options.lists.next(list, level);
    const content = line.inlines;
    line.inlines = [];
    line.link = undefined;
    try {
      if (!label.isHidden) line.addText(listLabel(list, counts, level, story.definitions.language ?? "en-US"), label);
    } catch (error) {
      if (!(error instanceof Failure || error instanceof RangeError)) throw error;
      story.tell(`the number format "${list.levels[level]!.format}"`);
    }
    if (suffix === "\t") line.addTab(label);
    else if (suffix) line.addText(suffix, label);
    line.inlines = line.inlines.concat(content);
  }

  #readTable(into: Container): void {
    if (this.#inlines.fields.hideContent) return this.scanner.skip();
    if (into.frames || this.#inlines.line.inlines.some(isVisible)) this.flush(into);
    const location = `${into.name}, table ${++into.tables}`;
    const reader = new TableReader(this.story, this.scanner, this.#inlines, this.#readCell, into.place, location);
    const table = reader.read();
    if (this.#hasFramedCell && !table?.placement) this.story.tell("a table in a frame");
    this.#hasFramedCell = false;
    if (table) into.blocks.push(table);
  }

  readonly #readCell: ReadCell = (location, enter) => {
    const { scanner } = this;
    this.story.location = location;
    let hasChild = scanner.next();
    const markup = hasChild && scanner.name === "w:tcPr" ? scanner.raw() : "";
    if (markup) hasChild = scanner.next();
    const cell = container(location, enter(markup));
    for (; hasChild; hasChild = scanner.next()) this.#readBlock(cell);
    this.flush(cell);
    // A cell must end in a paragraph, but an empty one behind a table takes no room.
    const last = cell.blocks.at(-1);
    if (
      cell.tables > 0 &&
      cell.blocks.at(-2)?.type === "table" &&
      last?.type === "paragraph" &&
      last.inlines.length === 0
    )
      cell.blocks.pop();
    return cell.blocks;
  };
}

const isVisible = ({ type }: Inline): boolean => type !== "bookmark";

function mixesHeights(inlines: Inline[]): boolean {
  const heights = inlines.flatMap((inline) => {
    if (inline.type === "graphic") return inline.graphic.height;
    return inline.type === "text" && inline.text.trim() ? inline.style.size : [];
  });
  return heights.some((height) => Math.abs(height - heights[0]!) > UNSEEN_DIFFERENCE);
}
