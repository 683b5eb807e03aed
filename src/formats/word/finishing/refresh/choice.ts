import { become } from "../../../../package/xml/editing.js";
import { child, descendants, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { COMPARISONS } from "../../../../text/comparison-signs.js";
import { acceptRevisions } from "../../wordml/accept-revisions.js";
import { ensureChild } from "../../wordml/child-order.js";
import { readNumber } from "../../wordml/field-amounts.js";
import { instructionOf, textOf, textOfUnit, type Word } from "./instruction.js";
import { resultOf, shownBy, textIn, type Stories, type WordField } from "./read-stories.js";
import { isRun, remove, textRun } from "./show-value.js";

/** These have another value on each page. */
const PAGE_FIELDS = new Set(["PAGE", "NUMPAGES", "SECTION", "SECTIONPAGES", "PAGEREF"]);
const NOTHING: Word = { units: [], isQuoted: true };

function splitCondition(field: WordField): [condition: Word[], texts: Word[]] {
  const { operands, keyword } = instructionOf(field);
  const compares = operands[1] && !operands[1].isQuoted && Object.hasOwn(COMPARISONS, textOf(operands[1]));
  const length = keyword === "IF" ? (compares ? 3 : 1) : operands.length;
  return [operands.slice(0, length), operands.slice(length)];
}

export function dependsOnPages(field: WordField): boolean {
  if (PAGE_FIELDS.has(instructionOf(field).keyword)) return true;
  return splitCondition(field)[0].some(({ units }) => units.some((unit) => unit.field && dependsOnPages(unit.field)));
}

/** Works out `IF`, `COMPARE` and `QUOTE`. A merge field in an instruction has become a `QUOTE` of its value. */
export class Choices {
  constructor(
    private readonly stories: Stories,
    private readonly locale: string,
  ) {}

  holds(field: WordField): boolean {
    const [left, sign, right] = splitCondition(field)[0];
    if (!sign) return !(readNumber(this.#valueOf(left), this.locale)?.isZero() ?? true);
    return COMPARISONS[textOf(sign)]?.(this.#order(this.#valueOf(left), right ?? NOTHING)) ?? false;
  }

  chosenBy(field: WordField): Word {
    const { keyword, operands } = instructionOf(field);
    return (keyword === "QUOTE" ? operands[0] : splitCondition(field)[1][this.holds(field) ? 0 : 1]) ?? NOTHING;
  }

  /**
   * As a mail merge does, replaces each `IF` over data with the text that it chooses, paragraphs and all. The other
   * text does not stay hidden in the file. Returns whether there was any.
   */
  dissolve(): boolean {
    const holdsData = (field: WordField): boolean =>
      field.inner.some((inner) => instructionOf(inner).keyword === "QUOTE" || holdsData(inner));
    const merged = this.stories.fields.filter((field) => !field.hiddenIn && isChoice(field) && holdsData(field));
    for (const field of merged) this.#dissolve(field);
    if (merged.length > 0) this.stories.roots.forEach(dropDeletedParagraphs);
    return merged.length > 0;
  }

  /** A bare word may name a bookmark. */
  #valueOf(word: Word | undefined): string {
    const isBare = word && !word.isQuoted && word.units.every(({ field }) => !field);
    const bookmark = isBare && this.stories.bookmarks.get(textOf(word).toLowerCase());
    return bookmark ? textIn(bookmark) : textOf(word);
  }

  #order(left: string, right: Word): number {
    const other = this.#valueOf(right);
    const [first, second] = [readNumber(left, this.locale), readNumber(other, this.locale)];
    if (first && second) return first.comparedTo(second);
    if (left === other || matchesWildcards(left, right)) return 0;
    return left < other ? -1 : 1;
  }

  #dissolve(field: WordField): void {
    const chosen = this.chosenBy(field);
    // A switch such as \* Upper has changed the text.
    const isRewritten = shownBy(field) !== textOf(chosen);
    const units = isRewritten ? [] : chosen.units;
    for (let index = field.from; index < field.to; index++) {
      const leaf = field.leaves[index]!;
      const kept = units.filter((unit) => unit.leafIndex === index);
      const inner = kept[0]?.field;
      if (inner) {
        this.#reveal(inner);
        index = inner.to - 1;
      } else if (!isRun(leaf)) {
        if (kept.length === 0) ensureChild(leaf.node, "w:pPr", "w:rPr", "w:del");
      } else if (isRewritten && index === field.from + 1) rewriteRun(leaf.node, shownBy(field));
      else if (kept.length === 0) remove(leaf.node);
      else if (child(leaf.node, "w:instrText")) rewriteRun(leaf.node, kept.map(textOfUnit).join(""));
    }
  }

  #reveal(field: WordField): void {
    if (isChoice(field)) return this.#dissolve(field);
    const { leaves, from, to } = resultOf(field);
    const shown = leaves.slice(from, to).filter(({ hiddenIn }) => hiddenIn === field.hiddenIn);
    for (const { node } of shown) for (const text of elementsOf(node, "w:instrText")) text.name = "w:t";
  }
}

function isChoice(field: WordField): boolean {
  return ["IF", "QUOTE"].includes(instructionOf(field).keyword) && !dependsOnPages(field);
}

/** Only the template's own `*` and `?` stand for other characters. */
function matchesWildcards(text: string, { units }: Word): boolean {
  const wildcards: Record<string, string> = { "*": ".*", "?": "." };
  const literal = (typed: string): string => typed.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  if (!units.some(({ character }) => wildcards[character])) return false;
  const pattern = units.map((unit) => wildcards[unit.character] ?? literal(textOfUnit(unit))).join("");
  return new RegExp(`^${pattern}$`, "s").test(text);
}

function rewriteRun(run: XmlElement, text: string): void {
  become(run, (former) => textRun(text, child(former, "w:rPr")));
}

function dropDeletedParagraphs(root: XmlElement): void {
  for (const row of descendants(root, "w:tr")) {
    if (descendants(row, "w:p").every((paragraph) => child(paragraph, "w:pPr", "w:rPr", "w:del")))
      ensureChild(row, "w:trPr", "w:del");
  }
  acceptRevisions(root);
}
