import type { TextFormat } from "../../../html/text-format.js";
import type { BlockFormat } from "./block-format.js";
import { isPlain, paragraphProperties } from "./paragraph-properties.js";
import type { RichBlock, RichHost } from "./rich-host.js";
import { runProperties } from "./run-properties.js";

/** Text, or with `isXml` a finished run. */
interface InlineContent {
  content: string;
  format: TextFormat;
  isXml?: boolean;
}

const SPACES = /[ \t\n\r\f]+/g;
const SPACES_IN_LINE = /[ \t\r\f]+/g;
const RULE = '<w:pPr><w:pBdr><w:bottom w:val="single" w:sz="6" w:space="1" w:color="BFBFBF"/></w:pBdr></w:pPr>';

/** Gathers inline content into the paragraphs of one story or cell, by HTML's rules for whitespace. */
export class BlockWriter {
  readonly blocks: RichBlock[] = [];
  #pieces: InlineContent[] = [];
  /** What came last: nothing on this line yet, a space that may still be dropped, or content. */
  #last: "lineStart" | "space" | "content" = "lineStart";
  #box: string | undefined;

  constructor(private readonly host: RichHost) {}

  text(written: string, format: TextFormat): void {
    if (format.preserve === "all") {
      this.#add({ content: written, format });
      this.#last = written.endsWith("\n") ? "lineStart" : "content";
    } else if (format.preserve === "lines") {
      written.split("\n").forEach((line, index) => {
        if (index > 0) this.lineBreak(format);
        this.#collapsed(line.replace(SPACES_IN_LINE, " "), format);
      });
    } else this.#collapsed(written.replace(SPACES, " "), format);
  }

  lineBreak(format: TextFormat): void {
    this.#dropSpace();
    this.#add({ content: "\n", format });
    this.#last = "lineStart";
  }

  run(content: string, format: TextFormat): void {
    this.#add({ content: `<w:r>${content}</w:r>`, format, isXml: true });
    this.#last = "content";
  }

  /** A run in a paragraph of its own, above the one that is being gathered. */
  runAbove(content: string, format: TextFormat, block: BlockFormat): void {
    const [pieces, last] = [this.#pieces, this.#last];
    this.#pieces = [];
    this.run(content, format);
    this.endParagraph(block);
    [this.#pieces, this.#last] = [pieces, last];
  }

  /** Puts a box before the next content, which some editors hold in a paragraph of its own. */
  checkbox(ticked: boolean): void {
    this.#box = ticked ? "☑ " : "☐ ";
  }

  /** Ends the paragraph if it has content, or in any case with `always`. */
  endParagraph(format: BlockFormat, always = false): void {
    this.#dropSpace();
    if (this.#pieces.length === 0 && !always) return;
    this.#flushBox();
    // A break at the end of a block starts no further line.
    const last = this.#pieces.at(-1);
    if (last?.content.endsWith("\n")) last.content = last.content.slice(0, -1);
    const previous = this.blocks.at(-1);
    const position = !previous ? "first" : previous.type === "table" ? "afterTable" : "later";
    const properties = paragraphProperties(format, position, this.host);
    this.blocks.push({ type: "paragraph", properties, runs: this.#runs(format.style), plain: isPlain(format) });
    if (format.item) format.item.listId = undefined;
    this.#pieces = [];
    this.#last = "lineStart";
  }

  /** Ends a list item or cell, whose number or box must show even with no text. */
  endContainer(format: BlockFormat): void {
    this.endParagraph(format, format.item?.listId !== undefined || this.#box !== undefined);
  }

  rule(): void {
    this.#bare(RULE, "");
  }

  pageBreak(): void {
    this.#bare("", '<w:r><w:br w:type="page"/></w:r>');
  }

  table(xml: string): void {
    this.#separateFromTable();
    this.blocks.push({ type: "table", xml });
  }

  /** The blocks as the content of a cell, which Word wants to end in a paragraph. */
  cellXml(format: BlockFormat): string {
    this.endContainer(format);
    if (this.blocks.length === 0) this.endParagraph(format, true);
    this.#separateFromTable();
    return this.blocks
      .map((block) => (block.type === "table" ? block.xml : `<w:p>${block.properties}${block.runs}</w:p>`))
      .join("");
  }

  // Word would join two tables that touch.
  #separateFromTable(): void {
    if (this.blocks.at(-1)?.type === "table") this.#bare("", "");
  }

  #bare(properties: string, runs: string): void {
    this.blocks.push({ type: "paragraph", properties, runs, plain: false });
  }

  #collapsed(text: string, format: TextFormat): void {
    const followsSpace = this.#last !== "content" || this.#box !== undefined;
    const content = followsSpace && text.startsWith(" ") ? text.slice(1) : text;
    if (content === "") return;
    this.#add({ content, format });
    this.#last = content.endsWith(" ") ? "space" : "content";
  }

  #add(piece: InlineContent): void {
    this.#flushBox();
    const last = this.#pieces.at(-1);
    if (last && !last.isXml && !piece.isXml && last.format === piece.format) last.content += piece.content;
    else this.#pieces.push(piece);
  }

  #flushBox(): void {
    if (this.#box) this.#pieces.push({ content: this.#box, format: {} });
    this.#box = undefined;
  }

  #dropSpace(): void {
    if (this.#last !== "space") return;
    const last = this.#pieces.at(-1)!;
    last.content = last.content.slice(0, -1);
    this.#last = "content";
  }

  #runs(style: string | undefined): string {
    const { host } = this;
    const write = (pieces: InlineContent[], override?: TextFormat): string =>
      pieces
        .map(({ content, format, isXml }) =>
          isXml || content === ""
            ? content
            : host.runs(content, runProperties({ ...format, ...override }, style, host)),
        )
        .join("");
    const groups: InlineContent[][] = [];
    for (const piece of this.#pieces) {
      const group = groups.at(-1);
      if (group && group[0]!.format.link === piece.format.link) group.push(piece);
      else groups.push([piece]);
    }
    return groups
      .map((group) => {
        const url = group[0]!.format.link;
        const runs = write(group);
        if (!url || runs === "") return runs;
        const linked = host.link(url, runs);
        // A link that the host refuses must not look like one.
        return linked === runs ? write(group, { link: undefined }) : linked;
      })
      .join("");
  }
}
