import { Failure } from "../../../../language/run/failure.js";
import { append } from "../../../../package/xml/editing.js";
import { element, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { idsIn } from "../../wordml/ids.js";
import { styleIdOf, type Styles } from "../../wordml/styles.js";
import type { ContentsEntry } from "./contents.js";
import { instructionOf, textOf, type Instruction } from "./instruction.js";
import type { ParagraphNumbers } from "./paragraph-numbers.js";
import { textIn, type Paragraph, type Stories, type WordField } from "./read-stories.js";

interface Listed {
  paragraph: Paragraph;
  level: number;
  text: string;
  isNumbered: boolean;
}

const ALL_LEVELS = "1-9";

/** Word counts the captions of the label "Table no." as SEQ Table_no. */
const sequenceOf = (label: string | undefined): string | undefined => label?.toLowerCase().replaceAll(" ", "_");

function isWithin(level: number, range: string): boolean {
  const [first, last = first] = (range || ALL_LEVELS).split("-").map(Number);
  return level >= first! && level <= last!;
}

/** Finds what a table of contents or of figures lists, and gives each such paragraph a bookmark. */
export class ContentsEntries {
  readonly #bookmarks = new Map<Paragraph, string>();
  readonly #fields = new Map<Paragraph, WordField[]>();
  #lastId: number;

  constructor(
    private readonly stories: Stories,
    private readonly styles: Styles,
    private readonly numbers: () => ParagraphNumbers,
  ) {
    for (const { name, paragraph } of stories.bookmarks.values())
      if (name.startsWith("_Toc")) this.#bookmarks.set(paragraph, name);
    for (const field of stories.fields) append(this.#fields, field.paragraph, field);
    this.#lastId = stories.roots.flatMap(idsIn).reduce((most, id) => (id < 2 ** 30 ? Math.max(most, id) : most), 0);
  }

  of(contents: WordField): ContentsEntry[] {
    const instruction = instructionOf(contents);
    if (instruction.has("\\s")) throw new Failure("its page numbers have chapter numbers");
    const isOfFigures = instruction.has("\\c") || instruction.has("\\a");
    const [withoutPages] = instruction.all("\\n");
    return this.#candidates(contents, instruction)
      .flatMap((paragraph) => this.#listed(paragraph, instruction))
      .map((listed) => ({ ...listed, text: listed.text.replace(/[\n\t]+/g, " ").trim() }))
      .filter(({ text }) => text)
      .map(({ paragraph, level, text, isNumbered }) => ({
        style: isOfFigures ? "table of figures" : `toc ${level}`,
        level,
        number: isNumbered ? this.numbers().labelOf(paragraph) : "",
        text,
        bookmark: this.#bookmarkOf(paragraph),
        pageSeparator:
          withoutPages !== undefined && isWithin(level, withoutPages) ? undefined : instruction.all("\\p")[0] || "\t",
        isLink: instruction.has("\\h"),
      }));
  }

  #candidates(contents: WordField, instruction: Instruction): Paragraph[] {
    const [name] = instruction.all("\\b");
    const range = name && this.stories.bookmarks.get(name.toLowerCase());
    const overlaps = ({ leaves, from, to }: Paragraph, other: Pick<Paragraph, "leaves" | "from" | "to">): boolean =>
      leaves === other.leaves && to > other.from && from < other.to;
    return this.stories.paragraphs.filter(
      (paragraph) =>
        paragraph.root === this.stories.roots[0] &&
        !paragraph.isFallback &&
        !overlaps(paragraph, contents) &&
        (!name || (range && overlaps(paragraph, range))),
    );
  }

  #listed(paragraph: Paragraph, instruction: Instruction): Listed[] {
    const own = (keyword: string): WordField[] =>
      (this.#fields.get(paragraph) ?? []).filter((field) => instructionOf(field).keyword === keyword);
    const label = sequenceOf(instruction.all("\\c")[0] ?? instruction.all("\\a")[0]);
    const caption = own("SEQ").find((field) => sequenceOf(textOf(instructionOf(field).operands[0])) === label);
    if (caption) {
      const behind = textIn({ ...paragraph, from: caption.to }).replace(/^[\s:.–—-]+/, "");
      return [{ paragraph, level: 1, text: instruction.has("\\a") ? behind : textIn(paragraph), isNumbered: false }];
    }
    const marked = own("TC").flatMap((field): Listed[] => {
      const mark = instructionOf(field);
      const level = Number(mark.all("\\l")[0] ?? 1);
      const table = (named: Instruction): string => (named.all("\\f")[0] || "C").toUpperCase();
      const isWanted = (instruction.has("\\f") || instruction.has("\\l")) && table(mark) === table(instruction);
      if (!isWanted || !isWithin(level, instruction.all("\\l")[0] ?? "")) return [];
      return [{ paragraph, level, text: textOf(mark.operands[0]), isNumbered: false }];
    });
    const level = this.#levelOf(paragraph.node, instruction);
    return level ? [{ paragraph, level, text: textIn(paragraph), isNumbered: true }, ...marked] : marked;
  }

  #levelOf(paragraph: XmlElement, instruction: Instruction): number | undefined {
    const style = this.styles.nameOf(styleIdOf(paragraph));
    const named = (instruction.all("\\t")[0] ?? "").split(/[,;]/).map((part) => part.trim().toLowerCase());
    if (style && named.includes(style)) return Number(named[named.indexOf(style) + 1]) || 1;
    const namesSources = ["\\t", "\\c", "\\a", "\\f", "\\l", "\\u"].some((flag) => instruction.has(flag));
    const range = instruction.all("\\o")[0] ?? (namesSources ? undefined : "");
    const heading = range === undefined ? 0 : Number(/^heading (\d)$/.exec(style)?.[1]);
    // In Word, \o takes any style with an outline level, and \u also a level set on the paragraph itself.
    const ofStyle = range === undefined ? undefined : this.styles.inherited(paragraph, "w:outlineLvl");
    const outline = instruction.has("\\u") ? this.styles.property(paragraph, "w:outlineLvl") : ofStyle;
    const level = heading || Number(outline) + 1;
    return isWithin(level, range ?? "") ? level : undefined;
  }

  #bookmarkOf(paragraph: Paragraph): string {
    const known = this.#bookmarks.get(paragraph);
    if (known) return known;
    do this.#lastId++;
    while (this.stories.bookmarks.has(`_toc${this.#lastId}`));
    const [id, name] = [String(this.#lastId), `_Toc${this.#lastId}`];
    const { children } = paragraph.node;
    children.splice(
      elementsOf(paragraph.node, "w:pPr").length,
      0,
      element("w:bookmarkStart", { "w:id": id, "w:name": name }),
    );
    children.push(element("w:bookmarkEnd", { "w:id": id }));
    this.#bookmarks.set(paragraph, name);
    return name;
  }
}
