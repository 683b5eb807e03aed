import { Decimal } from "decimal.js";
import type { Problem } from "../../../../errors/docgate-error.js";
import { Failure } from "../../../../language/run/failure.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { dissolveGroups } from "../../../program/split-runs.js";
import { sectionWidth } from "../../wordml/column-width.js";
import { formatByPicture, readAmount } from "../../wordml/field-amounts.js";
import { expandSimpleFields, isLocked } from "../../wordml/field-codes.js";
import { applySwitches, isKnownSwitch } from "../../wordml/field-switches.js";
import type { WordFile } from "../../wordml/open.js";
import { keepCaptions } from "../../wordml/sequences.js";
import { Styles } from "../../wordml/styles.js";
import { explodeRuns } from "../../wordml/text-runs.js";
import { Choices, dependsOnPages } from "./choice.js";
import { ContentsEntries } from "./contents-entries.js";
import { ContentsWriter } from "./contents.js";
import { Formula } from "./formula.js";
import { instructionOf, textOf, textOfUnit } from "./instruction.js";
import { ParagraphNumbers } from "./paragraph-numbers.js";
import { Stories, type Paragraph, type WordField } from "./read-stories.js";
import { References } from "./references.js";
import { noteValue, showValue } from "./show-value.js";
import { TableCells } from "./table-cells.js";
import { documentOf, type WordDocument } from "./word-document.js";

export interface Refresh {
  locale: string;
  /** The template's bookmarks, in lower case. A reference to any other was broken all along, and is left alone. */
  bookmarks: ReadonlySet<string>;
  warn(warning: Problem): void;
}

/** The fields that are worked out here. */
export const REFRESHED = /^\s*(=|(TOC|REF|NOTEREF|STYLEREF|SEQ|IF|COMPARE|QUOTE)\b)/i;
const LOST_TARGET = "Error! Reference source not found.";

/** Makes the fields show what Word would after Ctrl+A, F9, as far as that needs no pages. */
export function refreshFields(file: WordFile, refresh: Refresh): void {
  const document = documentOf(file);
  for (const root of document.roots) separateMarks(root);
  let fields = new Fields(document, refresh);
  // What an IF chooses may be headings or numbered paragraphs, so the rest is worked out again.
  if (fields.choices.dissolve()) fields = new Fields(document, refresh);
  fields.write();
  document.roots.forEach(dissolveGroups);
  keepCaptions(document.roots[0]!);
}

function separateMarks(root: XmlElement): void {
  expandSimpleFields(root, (instruction) => REFRESHED.test(instruction));
  explodeRuns(root, (run) => Boolean(child(run, "w:fldChar") ?? child(run, "w:instrText")));
}

class Fields {
  readonly choices: Choices;
  readonly #stories: Stories;
  readonly #styles: Styles;
  readonly #cells: TableCells;
  readonly #references: References;
  readonly #captions: Map<WordField, number>;
  readonly #failures = new Map<WordField, string>();
  #numbers: ParagraphNumbers | undefined;
  #sections: Map<string | undefined, [Paragraph, Paragraph]> | undefined;

  constructor(
    private readonly document: WordDocument,
    private readonly refresh: Refresh,
  ) {
    document.roots.forEach(dissolveGroups);
    this.#stories = new Stories(document.roots);
    this.#styles = new Styles(document.styles);
    this.#cells = new TableCells(this.#stories.paragraphs);
    this.#references = new References(this.#stories, this.#styles, this.#paragraphNumbers);
    this.#captions = this.#references.countSequences();
    this.choices = new Choices(this.#stories, refresh.locale);
    // A field may show one that comes after it, which may in turn show a later one.
    for (let round = 0, changed = true; changed && round < 3; round++) {
      this.#failures.clear();
      changed = this.#stories.fields.filter((field) => this.#attempt(field, () => this.#evaluate(field))).length > 0;
    }
  }

  write(): void {
    const { fields, paragraphs, roots } = this.#stories;
    for (const field of fields) if (field.value !== undefined) showValue(field);
    const tables = this.document.isWord2003 ? [] : fields.filter((field) => instructionOf(field).keyword === "TOC");
    const entries = tables.length > 0 && new ContentsEntries(this.#stories, this.#styles, this.#paragraphNumbers);
    const width = sectionWidth(descendants(roots[0]!, "w:sectPr").at(-1));
    for (const table of tables)
      this.#attempt(
        table,
        () => entries && new ContentsWriter(table, paragraphs, this.#styles, width).write(entries.of(table)),
      );
    for (const [field, message] of this.#failures) {
      const { keyword, rest } = instructionOf(field);
      const code = `${keyword}${rest.map(textOfUnit).join("")}`.trim().slice(0, 60);
      this.refresh.warn({ code: "STALE_FIELD", message: `The field {${code}} ${message}.` });
    }
  }

  #attempt<Result>(field: WordField, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.#failures.set(field, `keeps the template's result, because ${error.reason}`);
      return undefined;
    }
  }

  readonly #paragraphNumbers = (): ParagraphNumbers => {
    if (this.document.isWord2003) throw new Failure("numbered paragraphs are followed only in DOCX and PDF");
    this.#numbers ??= new ParagraphNumbers(
      this.#stories.paragraphs.filter(({ root, isFallback }) => root === this.document.roots[0] && !isFallback),
      this.document.numbering,
      this.#styles,
      this.refresh.locale,
    );
    return this.#numbers;
  };

  /** Returns whether the field now shows something else. */
  #evaluate(field: WordField): boolean {
    const isFixed = isLocked(child(field.leaves[field.from]!.node, "w:fldChar")!) || dependsOnPages(field);
    const value = isFixed ? undefined : this.#valueOf(field);
    if (value === undefined) return false;
    const { locale } = this.refresh;
    const instruction = instructionOf(field);
    const [picture] = instruction.all("\\#");
    const number = value instanceof Decimal ? value : picture && readAmount(value, locale)?.number;
    const text = picture && number ? formatByPicture(number, picture, locale) : value.toString();
    const report = (why: string): void => void this.#failures.set(field, `is incomplete: ${why}`);
    for (const name of instruction.all("\\*")) if (!isKnownSwitch(name)) report(`\\* ${name} is not applied`);
    return noteValue(field, applySwitches(text, instruction.all("\\*"), locale, report));
  }

  #valueOf(field: WordField): string | Decimal | undefined {
    const instruction = instructionOf(field);
    switch (instruction.keyword) {
      case "IF":
      case "QUOTE":
        return textOf(this.choices.chosenBy(field));
      case "COMPARE":
        return this.choices.holds(field) ? "1" : "0";
      case "=": {
        const formula = new Formula(field, { stories: this.#stories, cells: this.#cells, locale: this.refresh.locale });
        const result = formula.evaluate();
        return instruction.has("\\#") ? result : formula.print(result);
      }
      case "SEQ":
        return instruction.has("\\h") ? undefined : this.#captions.get(field)?.toString();
      case "STYLEREF": {
        const target = this.#references.nearestInStyle(field, (root) => this.#sectionShowing(root));
        return target && this.#references.show(target, field);
      }
      case "REF":
      case "NOTEREF":
        return this.#follow(field, textOf(instruction.operands[0]).toLowerCase());
      default:
        return undefined;
    }
  }

  #follow(field: WordField, name: string): string | undefined {
    const target = this.#stories.bookmarks.get(name);
    if (target && instructionOf(field).keyword === "NOTEREF") return this.#references.noteIn(target, field);
    if (target) return this.#references.show(target, field);
    if (!this.refresh.bookmarks.has(name)) return undefined;
    this.#failures.set(field, `shows "${LOST_TARGET}", because this data leaves out what it refers to`);
    return LOST_TARGET;
  }

  /** The first and last paragraph of the first section that names the header or footer. */
  #sectionShowing(root: XmlElement): [Paragraph, Paragraph] {
    this.#sections ??= sectionsByReference(
      this.#stories.paragraphs.filter((own) => own.root === this.document.roots[0]),
    );
    return this.#sections.get(this.document.ids.get(root)) ?? this.#sections.get(undefined)!;
  }
}

/** The last section, which any other header may belong to, has no id. */
function sectionsByReference(inBody: Paragraph[]): Map<string | undefined, [Paragraph, Paragraph]> {
  const sections = new Map<string | undefined, [Paragraph, Paragraph]>();
  let first = inBody[0]!;
  for (const [index, paragraph] of inBody.entries()) {
    const section = child(paragraph.node, "w:pPr", "w:sectPr");
    for (const { attributes } of elementsOf(section))
      if (!sections.has(attributes["r:id"])) sections.set(attributes["r:id"], [first, paragraph]);
    if (section) first = inBody[index + 1] ?? paragraph;
  }
  return sections.set(undefined, [first, inBody.at(-1)!]);
}
