import { child, type XmlElement } from "../../../../package/xml/tree.js";
import type { PageField } from "../../../../pages/flow.js";
import type { Link } from "../../../../pages/frames.js";
import { CURRENT_RESULT, instructionWords, isLocked } from "../../wordml/field-codes.js";
import { words } from "../findings.js";
import { linkTo, type Story } from "../story.js";
import type { RunFormat } from "../styles/run-format.js";
import { numberWriter } from "../styles/section-format.js";
import { checkbox, chosenEntry } from "./form-fields.js";
import type { Line } from "./line.js";

interface OpenField {
  instruction: string;
  /** Of the run that begins it. */
  format: RunFormat;
  /** The element that begins it. */
  start: XmlElement;
  /** "replaced" is a result that is worked out anew, so that the stored one is not shown. */
  phase: "instruction" | "result" | "replaced";
  keyword?: string;
  link?: Link;
  pageField?: PageField;
}

const COUNTS = new Map<string, PageField["counts"]>([
  ["PAGE", "page"],
  ["PAGEREF", "page"],
  ["NUMPAGES", "pages"],
  ["SECTIONPAGES", "sectionPages"],
]);
/** By the argument of `\*`, whose first letter's case matters for two of them. */
const PAGE_FORMATS: [RegExp, string][] = [
  [/^arabic$/i, "decimal"],
  [/^arabicdash$/i, "numberInDash"],
  [/^roman$/, "lowerRoman"],
  [/^roman$/i, "upperRoman"],
  [/^alphabetic$/, "lowerLetter"],
  [/^alphabetic$/i, "upperLetter"],
  [/^ordinal$/i, "ordinal"],
];
/** Word draws these itself, and stores no result. */
const UNSTORED = words("EQ ADVANCE AUTONUM AUTONUMLGL AUTONUMOUT LISTNUM BARCODE DISPLAYBARCODE MERGEBARCODE");
/** In a header, these differ from page to page. */
const BY_PAGE = words("STYLEREF SECTION");
/** They are filled where markers are typed, but not in an .ftl. */
const CLOCKS = words("DATE TIME");
const BUTTON_TEXT = /^\s*\S+\s+\S+\s+(.*\S)/s;

/** Follows the fields of a story, which nest and may reach over paragraphs. */
export class Fields {
  /** True within an instruction, or a stored result that is not shown. */
  hideContent = false;
  areInContents = false;
  link: Link | undefined;
  readonly #open: OpenField[] = [];

  constructor(
    private readonly story: Story,
    private readonly line: Line,
  ) {}

  begin(format: RunFormat, start: XmlElement): void {
    if (this.#open.length >= this.story.options.limits.xmlDepth) return this.story.tell("fields nested this deeply");
    this.#open.push({ instruction: "", format, start, phase: "instruction" });
    this.#update();
  }

  instruct(text: string): void {
    const field = this.#open.at(-1);
    if (field?.phase === "instruction") field.instruction += text;
  }

  separate(): void {
    const field = this.#open.at(-1);
    if (field?.phase !== "instruction") return;
    const [keyword = "", ...rest] = instructionWords(field.instruction.replace(/^\s*[a-z]+(?=[\\"])/i, "$& "));
    field.keyword = keyword.toUpperCase();
    field.phase = "result";
    this.#update();
    if (!this.hideContent && !field.format.isHidden) this.#show(field, rest);
    else if (COUNTS.has(field.keyword) && this.#isCalculatedWith(field))
      this.story.tell("a field that calculates with page numbers");
    this.#update();
  }

  end(): void {
    this.separate();
    this.#open.pop();
    this.#update();
  }

  /** Takes text that is not shown. A page field looks like its stored result, and falls back on it. */
  passOver(text: string, format: RunFormat): void {
    const pageField = this.#open.at(-1)?.pageField;
    if (!pageField) return this.instruct(text);
    if (!pageField.fallback) pageField.style = format.style;
    pageField.fallback += text;
  }

  /** At the end of the story. */
  finish(): void {
    if (this.hideContent) this.story.tell("a field that has no end");
  }

  #isCalculatedWith({ format }: OpenField): boolean {
    return !format.isHidden && this.#open.some(({ phase }) => phase === "instruction");
  }

  #update(): void {
    this.hideContent = this.#open.some(({ phase }) => phase !== "result");
    this.areInContents = this.#open.some(({ keyword }) => keyword === "TOC");
    this.link = this.#open.findLast(({ link }) => link)?.link;
  }

  #show(field: OpenField, rest: string[]): void {
    const { keyword = "", format, start } = field;
    const formData = child(start, "w:ffData");
    const { line, story } = this;
    const has = (flag: string): boolean => rest.some((word) => word.toLowerCase() === flag);
    const options = (flag: string): string[] => rest.filter((_, at) => rest[at - 1]?.toLowerCase() === flag);
    const operand = rest.find((word, at) => !word.startsWith("\\") && !/^\\[lot*]$/i.test(rest[at - 1] ?? ""));
    if (keyword === "HYPERLINK") field.link = linkTo(operand, options("\\l")[0]);
    else if (/^(PAGE|NOTE)?REF$/.test(keyword) && has("\\h")) field.link = linkTo(undefined, operand);

    const isCurrent = start.attributes["w:dirty"] === CURRENT_RESULT["w:dirty"] || isLocked(start);
    if (CLOCKS.has(keyword) && !isCurrent)
      story.warn("STALE_FIELD", `The field ${keyword} shows what Word last saved. Print \${.now} in its place.`);

    if (UNSTORED.has(keyword)) return story.tell(keyword === "EQ" ? "an equation" : `the field ${keyword}`);
    if (BY_PAGE.has(keyword) && story.options.kind === "running")
      return story.tell(`the field ${keyword} in a header or footer`);
    if (COUNTS.has(keyword) && !has("\\p")) {
      if (options("\\#").some((picture) => !/^[0#]$/.test(picture))) story.tell("a page number with a number picture");
      field.pageField = {
        type: "pageField",
        counts: COUNTS.get(keyword)!,
        bookmark: keyword === "PAGEREF" ? operand : undefined,
        format: this.#pageFormat(options("\\*")),
        fallback: "",
        style: format.style,
        link: line.link ?? field.link,
      };
      story.tellAll(format.unknown);
      line.add(field.pageField);
    } else if (keyword === "FORMCHECKBOX")
      line.add({ type: "graphic", graphic: checkbox(formData, format.style), style: format.style });
    else if (keyword === "FORMDROPDOWN") line.addText(chosenEntry(formData), format);
    else if (/^(MACRO|GOTO)BUTTON$/.test(keyword)) line.addText(BUTTON_TEXT.exec(field.instruction)?.[1] ?? "", format);
    else if (keyword === "SYMBOL" && Number(operand) >= 32 && Number(operand) <= 0xffff) {
      const request = format.requestFor(options("\\f")[0] ?? format.request("ascii").family);
      line.addInFont(String.fromCharCode(Number(operand)), format, request);
    } else return;
    field.phase = "replaced";
  }

  #pageFormat(switches: string[]): PageField["format"] {
    const name = switches.findLast((each) => !/^(mergeformat|charformat)$/i.test(each));
    if (name === undefined) return undefined;
    const format = PAGE_FORMATS.find(([pattern]) => pattern.test(name))?.[1] ?? name;
    return numberWriter(format, this.story.definitions.language, this.story.tell);
  }
}
