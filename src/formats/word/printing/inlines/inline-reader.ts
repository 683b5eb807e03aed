import { element } from "../../../../package/xml/tree.js";
import type { Break, Inline } from "../../../../pages/flow.js";
import type { Link } from "../../../../pages/frames.js";
import { readDrawing } from "../drawings/drawing.js";
import { readVml } from "../drawings/vml.js";
import { inWords, lookUp, words } from "../findings.js";
import type { Scanner } from "../parts/scanner.js";
import { isTrue } from "../properties/measures.js";
import type { NoteKind, Story } from "../story.js";
import type { Surroundings } from "../styles/definitions.js";
import { LEADERS } from "../styles/paragraph-style.js";
import type { RunFormat, RunFormats } from "../styles/run-format.js";
import { Fields } from "./fields.js";
import { Line } from "./line.js";

/** These only wrap content, among paragraphs, rows, cells or runs. Tracked changes are shown as accepted. */
export const WRAPPERS = words("w:sdt w:sdtContent w:customXml w:smartTag w:ins w:moveTo");

/** These show nothing, wherever they stand. */
export const IDLE = words(`w:proofErr w:bookmarkEnd w:permStart w:permEnd w:commentRangeStart w:commentRangeEnd
  w:sdtPr w:sdtEndPr w:customXmlPr w:smartTagPr w:del w:moveFrom w:moveFromRangeStart w:moveFromRangeEnd
  w:moveToRangeStart w:moveToRangeEnd w:customXmlInsRangeStart w:customXmlInsRangeEnd w:customXmlDelRangeStart
  w:customXmlDelRangeEnd w:customXmlMoveFromRangeStart w:customXmlMoveFromRangeEnd w:customXmlMoveToRangeStart
  w:customXmlMoveToRangeEnd w:lastRenderedPageBreak w:commentReference w:annotationRef w:delText w:delInstrText
  w:fldData`);

const BREAKS = { textWrapping: "line", page: "page", column: "column" } as const;
const TAB_ALIGNMENTS = { left: "left", center: "center", right: "right" } as const;
const CHARACTER_STYLE = /<w:rStyle [^>]*\/>/;
const OUTER_SPACE = /^[ \t\r\n]+|[ \t\r\n]+$/g;
const SEPARATOR_WIDTH = 144;

/** Reads what stands in the paragraphs of one story. */
export class InlineReader {
  readonly line: Line;
  readonly fields: Fields;
  #hyperlink: Link | undefined;

  constructor(private readonly story: Story) {
    this.line = new Line(story);
    this.fields = new Fields(story, this.line);
  }

  /** Reads the child of a paragraph that the scanner has just entered. */
  read(scanner: Scanner, runs: RunFormats, place: Surroundings): void {
    const { name } = scanner;
    if (name === "w:r") return this.#readRun(scanner, runs, place);
    const readChildren = (): void => {
      while (scanner.next()) this.read(scanner, runs, place);
    };
    if (WRAPPERS.has(name)) readChildren();
    else if (name === "w:hyperlink") {
      const { "r:id": id, "w:anchor": anchor } = scanner.attributes();
      const outer = this.#hyperlink;
      this.#hyperlink = this.story.link(id, anchor);
      readChildren();
      this.#hyperlink = outer;
    } else if (name === "w:fldSimple") {
      const start = element(name, scanner.attributes());
      this.fields.begin(runs.of(""), start);
      this.fields.instruct(start.attributes["w:instr"] ?? "");
      this.fields.separate();
      readChildren();
      this.fields.end();
    } else this.readOther(scanner, readChildren);
  }

  /** Takes an element that may stand anywhere, and tells of one that is not known. */
  readOther(scanner: Scanner, readChildren: () => void): void {
    const { name } = scanner;
    if (name === "mc:AlternateContent") {
      if (!scanner.choose(readChildren)) this.story.tell("content that only a newer Word shows");
      return;
    }
    if (name === "w:bookmarkStart") {
      const bookmark = scanner.attributes()["w:name"];
      if (bookmark && bookmark !== "_GoBack") this.line.add({ type: "bookmark", name: bookmark });
    } else if (!IDLE.has(name)) this.story.tell(inWords(name));
    scanner.skip();
  }

  #readRun(scanner: Scanner, runs: RunFormats, place: Surroundings): void {
    let format: RunFormat | undefined;
    while (scanner.next()) {
      if (scanner.name === "w:rPr") {
        // The entries of a table of contents do not look like links.
        const markup = this.fields.areInContents ? withoutLinkStyle(scanner.raw()) : scanner.raw();
        format = runs.of(markup);
      } else this.#readInRun(scanner, format ?? runs.of(""), place);
    }
  }

  #readInRun(scanner: Scanner, format: RunFormat, place: Surroundings): void {
    const { fields, line } = this;
    line.link = this.#hyperlink ?? fields.link;
    if (scanner.name === "w:t") {
      const keepsSpace = scanner.hasInTag("preserve");
      const text = keepsSpace ? scanner.text() : trimmed(scanner.text());
      if (fields.hideContent) fields.passOver(text, format);
      else if (!format.isHidden) line.addText(text, format);
    } else if (scanner.name === "w:instrText") fields.instruct(scanner.text());
    else if (scanner.name === "w:fldChar") this.#readFieldMark(scanner, format);
    else if (fields.hideContent || format.isHidden) scanner.skip();
    else this.#readSpecial(scanner, format, place);
  }

  #readFieldMark(scanner: Scanner, format: RunFormat): void {
    const mark = scanner.element();
    const type = mark.attributes["w:fldCharType"];
    if (type === "begin") this.fields.begin(format, mark);
    else if (type === "separate") this.fields.separate();
    else this.fields.end();
  }

  #readSpecial(scanner: Scanner, format: RunFormat, place: Surroundings): void {
    const { line, story } = this;
    const { style } = format;
    switch (scanner.name) {
      case "w:drawing":
        return this.#addAll(readDrawing(scanner.element(), { story, place, style, link: line.link }));
      case "w:pict":
      case "w:object":
        return this.#addAll(readVml(scanner.element(), { story, place, style, link: line.link }));
      case "w:tab":
        story.tellAll(format.unknown);
        line.addTab(format);
        break;
      case "w:ptab":
        line.add(this.#alignmentTab(scanner.attributes(), format));
        break;
      case "w:br":
      case "w:cr":
        line.add({ type: "break", kind: this.#breakKind(scanner.attributes()), style });
        break;
      case "w:sym":
        this.#addSymbol(scanner.attributes(), format);
        break;
      case "w:noBreakHyphen":
        line.addText("\u2011", format);
        break;
      case "w:softHyphen":
        line.addText("\u00ad", format);
        break;
      case "w:pgNum":
        line.add({ type: "pageField", counts: "page", fallback: "", style, link: line.link });
        break;
      case "w:footnoteReference":
        this.#addNote("footnote", scanner.attributes(), format);
        break;
      case "w:endnoteReference":
        this.#addNote("endnote", scanner.attributes(), format);
        break;
      case "w:footnoteRef":
      case "w:endnoteRef":
        line.addText(story.options.noteLabel ?? "", format);
        break;
      case "w:separator":
      case "w:continuationSeparator":
        line.add(separator(format));
        break;
      default:
        return this.readOther(scanner, () => {
          while (scanner.next()) this.#readInRun(scanner, format, place);
        });
    }
    scanner.skip();
  }

  #addAll(inlines: Inline[]): void {
    for (const inline of inlines) this.line.add(inline);
  }

  #breakKind({ "w:type": type, "w:clear": clear = "none" }: Record<string, string>): Break["kind"] {
    const kind = lookUp(BREAKS, type, "the break", this.story.tell) ?? "line";
    return kind === "line" && clear !== "none" ? "clear" : kind;
  }

  #alignmentTab(attributes: Record<string, string>, { style }: RunFormat): Inline {
    const { tell } = this.story;
    const align = lookUp(TAB_ALIGNMENTS, attributes["w:alignment"], "the tab stop", tell) ?? "left";
    const leader = lookUp(LEADERS, attributes["w:leader"], "the leader", tell);
    const between = attributes["w:relativeTo"] === "indent" ? "indents" : "margins";
    return { type: "tab", style, link: this.line.link, to: { align, leader, between } };
  }

  #addSymbol({ "w:font": family, "w:char": code = "" }: Record<string, string>, format: RunFormat): void {
    const sign = String.fromCharCode(parseInt(code, 16) || 0x20);
    this.story.tellAll(format.unknown);
    this.line.addInFont(sign, format, family ? format.requestFor(family) : format.request("hAnsi"));
  }

  #addNote(kind: NoteKind, attributes: Record<string, string>, format: RunFormat): void {
    const note = this.story.options.addNote?.(kind, attributes["w:id"], isTrue(attributes["w:customMarkFollows"]));
    if (!note) return this.story.tell("a footnote or endnote outside the body");
    this.line.addText(note.label, format);
    this.#addAll(note.inlines);
  }
}

const withoutLinkStyle = (markup: string): string => markup.replace(CHARACTER_STYLE, "");

function trimmed(text: string): string {
  const hasOuterSpace = text.charCodeAt(0) <= 32 || text.charCodeAt(text.length - 1) <= 32;
  return hasOuterSpace ? text.replace(OUTER_SPACE, "") : text;
}

/** The short line above the notes, which stands where a line through the text would. */
function separator({ style }: RunFormat): Inline {
  const stroke = { width: 0.6, colour: style.colour };
  const rule = { type: "rule", x1: 0, y1: 0, x2: SEPARATOR_WIDTH, y2: 0, stroke } as const;
  return { type: "graphic", graphic: { width: SEPARATOR_WIDTH, height: style.size / 4, parts: [rule] }, style };
}
