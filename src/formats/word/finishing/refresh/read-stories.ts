import { elementsOf, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Annotated } from "../../../program/nodes.js";
import { rangeMarkOf } from "../../wordml/ranges.js";
import { STORIES } from "../../wordml/structure.js";

/** A run, or a paragraph for the mark at its end. */
export interface Leaf {
  node: XmlElement;
  text: string;
  /** The innermost field in whose instruction it stands. */
  hiddenIn: WordField | undefined;
}

/** The leaves of one story from `from` up to, but without, `to`. */
export interface StoryRange {
  leaves: Leaf[];
  from: number;
  to: number;
}

export interface Paragraph extends StoryRange {
  node: Annotated;
  /** The part's root that it stands in. */
  root: XmlElement;
  cell?: { table: XmlElement; row: XmlElement; node: XmlElement };
  /** True in the second spelling of a text box, which old readers show in place of the first. */
  isFallback: boolean;
}

/** Its first and last leaves are its marks. */
export interface WordField extends StoryRange {
  separator?: number;
  paragraph: Paragraph;
  lastParagraph: Paragraph;
  hiddenIn: WordField | undefined;
  /** The fields that stand directly in its instruction. */
  inner: WordField[];
  /** What it is to show, once that is worked out. */
  value?: string;
}

export interface Bookmark extends StoryRange {
  name: string;
  paragraph: Paragraph;
}

const CHARACTERS: Record<string, string> = { "w:tab": "\t", "w:br": "\n", "w:cr": "\n", "w:noBreakHyphen": "\u2011" };

export function textIn({ leaves, from, to }: StoryRange, hiddenIn?: WordField): string {
  return leaves
    .slice(from, to)
    .filter((leaf) => leaf.hiddenIn === hiddenIn)
    .map(({ text }) => text)
    .join("");
}

export function resultOf({ leaves, separator, to }: WordField): StoryRange {
  return { leaves, from: separator ?? to - 1, to };
}

export const shownBy = (field: WordField): string => textIn(resultOf(field), field.hiddenIn);

/** The paragraphs, fields and bookmarks of a document. Each mark of a field must have a run of its own. */
export class Stories {
  readonly paragraphs: Paragraph[] = [];
  /** Inner ones first. */
  readonly fields: WordField[] = [];
  /** By name in lower case. */
  readonly bookmarks = new Map<string, Bookmark>();

  constructor(readonly roots: readonly XmlElement[]) {
    for (const root of roots) new StoryReader(this, root).read(root, { isFallback: false });
  }
}

type Surroundings = Pick<Paragraph, "cell" | "isFallback"> & { table?: XmlElement; row?: XmlElement };

class StoryReader {
  readonly #leaves: Leaf[] = [];
  readonly #openFields: WordField[] = [];
  readonly #openBookmarks = new Map<string, Bookmark>();
  /** Bookmarks that start between paragraphs belong to the next. */
  #unplaced: Bookmark[] = [];
  #paragraph: Paragraph | undefined;

  constructor(
    private readonly stories: Stories,
    private readonly root: XmlElement,
  ) {}

  read(parent: XmlElement, around: Surroundings): void {
    for (const node of elementsOf(parent)) {
      if (STORIES.has(node.name))
        new StoryReader(this.stories, this.root).read(node, { isFallback: around.isFallback });
      else if (node.name === "w:p") this.#readParagraph(node, around);
      else if (rangeMarkOf(node)?.kind === "bookmark") this.#readBookmark(node);
      else {
        if (node.name === "w:r" && this.#paragraph) this.#readRun(node, this.#paragraph);
        this.read(node, within(node, around));
      }
    }
  }

  get #hiddenIn(): WordField | undefined {
    return this.#openFields.findLast(({ separator }) => separator === undefined);
  }

  get #here(): StoryRange {
    return { leaves: this.#leaves, from: this.#leaves.length, to: this.#leaves.length };
  }

  #readParagraph(node: XmlElement, around: Surroundings): void {
    const paragraph = { ...this.#here, node, root: this.root, cell: around.cell, isFallback: around.isFallback };
    this.#paragraph = paragraph;
    this.stories.paragraphs.push(paragraph);
    for (const bookmark of this.#unplaced) bookmark.paragraph = paragraph;
    this.#unplaced = [];
    this.read(node, around);
    paragraph.to = this.#leaves.length;
    this.#leaves.push({ node, text: "\n", hiddenIn: this.#hiddenIn });
    this.#paragraph = undefined;
  }

  #readBookmark(node: XmlElement): void {
    const { key, end } = rangeMarkOf(node)!;
    const started = this.#openBookmarks.get(key);
    if (end === "end") {
      if (started) started.to = this.#leaves.length;
      return;
    }
    const name = node.attributes["w:name"] ?? "";
    const bookmark = { ...this.#here, name, paragraph: this.#paragraph ?? this.stories.paragraphs.at(-1)! };
    if (!this.#paragraph) this.#unplaced.push(bookmark);
    this.#openBookmarks.set(key, bookmark);
    if (!this.stories.bookmarks.has(name.toLowerCase())) this.stories.bookmarks.set(name.toLowerCase(), bookmark);
  }

  #readRun(node: XmlElement, paragraph: Paragraph): void {
    const mark = elementsOf(node, "w:fldChar")[0]?.attributes["w:fldCharType"];
    const field = this.#openFields.at(-1);
    if (mark === "begin") {
      this.#openFields.push({
        ...this.#here,
        paragraph,
        lastParagraph: paragraph,
        hiddenIn: this.#hiddenIn,
        inner: [],
      });
    } else if (mark === "separate" && field) field.separator = this.#leaves.length;
    else if (mark === "end" && field) {
      this.#openFields.pop();
      Object.assign(field, { to: this.#leaves.length + 1, lastParagraph: paragraph });
      if (field.hiddenIn === this.#openFields.at(-1)) field.hiddenIn?.inner.push(field);
      this.stories.fields.push(field);
    }
    this.#leaves.push({ node, text: textOfRun(node), hiddenIn: this.#hiddenIn });
  }
}

function within(node: XmlElement, around: Surroundings): Surroundings {
  if (node.name === "mc:Fallback") return { ...around, isFallback: true };
  if (node.name === "w:tbl") return { ...around, table: node };
  if (node.name === "w:tr") return { ...around, row: node };
  if (node.name === "w:tc") return { ...around, cell: { table: around.table!, row: around.row!, node } };
  return around;
}

function textOfRun(run: XmlElement): string {
  const textOfChild = (node: XmlElement): string =>
    node.name === "w:t" || node.name === "w:instrText" ? textOf(node) : (CHARACTERS[node.name] ?? "");
  return elementsOf(run).map(textOfChild).join("");
}
