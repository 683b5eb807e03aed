import { Failure } from "../../../../language/run/failure.js";
import { child, descendants, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { COUNTS } from "../../wordml/field-switches.js";
import { styleIdOf, styleNamedBy, type Styles } from "../../wordml/styles.js";
import { instructionOf, textOf, type Instruction } from "./instruction.js";
import type { ParagraphNumbers } from "./paragraph-numbers.js";
import { textIn, type Leaf, type Paragraph, type Stories, type StoryRange, type WordField } from "./read-stories.js";

/** A stretch of text, with the paragraph that it starts in. */
export type Target = StoryRange & { paragraph: Paragraph };

interface Notes {
  /** Of each run that refers to a footnote or an endnote. */
  counts: Map<Leaf, number>;
  restarts: boolean;
}

function countNotes({ roots, paragraphs }: Stories): Notes {
  const leaves = paragraphs[0]?.leaves ?? [];
  const counts = ["w:footnoteReference", "w:endnoteReference"].flatMap((name) =>
    leaves.filter(({ node }) => child(node, name)).map((leaf, index) => [leaf, index + 1] as const),
  );
  const starts = descendants(roots[0]!, "w:numRestart", "w:numStart");
  return { counts: new Map(counts), restarts: starts.some((start) => !/^(1|continuous)$/.test(valueAt(start) ?? "")) };
}

/** Works out the fields that point at another place: `REF`, `NOTEREF`, `STYLEREF` and `SEQ`. */
export class References {
  readonly #order: Map<Paragraph, number>;
  readonly #styled = new Map<string, Target[]>();
  #notes: Notes | undefined;

  constructor(
    private readonly stories: Stories,
    private readonly styles: Styles,
    private readonly numbers: () => ParagraphNumbers,
  ) {
    this.#order = new Map(stories.paragraphs.map((paragraph, index) => [paragraph, index]));
  }

  /** Undefined where the stored result is better than plain text could be. */
  show(target: Target, field: WordField): string | undefined {
    const instruction = instructionOf(field);
    const number = this.#numberOf(target.paragraph, field, instruction);
    if (instruction.has("\\p")) {
      const side = this.#precedes(target.paragraph, field.paragraph) ? "above" : "below";
      // The word is in the language of its author's Word.
      return /(above|below)$/.test(textIn(field)) ? [number, side].filter(Boolean).join(" ") : undefined;
    }
    if (number !== undefined) return number;
    const holdsPicture = target.leaves.slice(target.from, target.to).some(({ node }) => child(node, "w:drawing"));
    const text = textIn(target).replace(/\n+$/, "");
    if (!holdsPicture && field.paragraph === field.lastParagraph) return text;
    if (text.trim() === textIn(field).trim()) return undefined;
    throw new Failure("it repeats pictures or several paragraphs");
  }

  /** The number of the note in the bookmark, where notes count through the document in digits or Roman numerals. */
  noteIn({ leaves, from, to }: Target, field: WordField): string | undefined {
    this.#notes ??= countNotes(this.stories);
    const counts = leaves.slice(from, to).flatMap((leaf) => this.#notes!.counts.get(leaf) ?? []);
    const shown = textIn(field);
    const count = counts.at(-1);
    // A mark of the author's own stays as it is.
    if (count === undefined || !/^[\p{L}\d]+$/u.test(shown)) return undefined;
    if (this.#notes.restarts) throw new Failure("the notes do not count from 1 through the whole document");
    if (/^\d+$/.test(shown)) return String(count);
    if (/^[ivxl]+$/.test(shown)) return COUNTS.roman(count);
    throw new Failure("its note counts neither in digits nor in small Roman numerals");
  }

  /** The texts in the style that a `STYLEREF` names. */
  inStyleOf(field: WordField): Target[] {
    const name = styleNamedBy(textOf(instructionOf(field).operands[0]));
    if (!this.#styled.has(name)) this.#styled.set(name, this.#findStyled(name));
    return this.#styled.get(name)!;
  }

  /** The nearest one before the field. A header starts with the first one of its section. */
  nearestInStyle(field: WordField, sectionOf: (root: XmlElement) => [Paragraph, Paragraph]): Target | undefined {
    const targets = this.inStyleOf(field);
    const isInBody = field.paragraph.root === this.stories.roots[0];
    const [first, last] = isInBody ? [field.paragraph, field.paragraph] : sectionOf(field.paragraph.root);
    const before = this.#countBefore(targets, first);
    const next = targets[before];
    return next && !this.#precedes(last, next.paragraph) ? next : (targets[before - 1] ?? next);
  }

  /** The number of each caption. */
  countSequences(): Map<WordField, number> {
    const numbers = new Map<WordField, number>();
    const last = new Map<string, { count: number; chapter: Target | undefined }>();
    for (const field of this.stories.fields) {
      const instruction = instructionOf(field);
      const { root, isFallback } = field.paragraph;
      if (instruction.keyword !== "SEQ" || root !== this.stories.roots[0] || instruction.operands.length > 1) continue;
      const name = textOf(instruction.operands[0]).toLowerCase();
      const chapter = this.#chapterOf(field.paragraph, instruction.all("\\s")[0]);
      const before = chapter && chapter !== last.get(name)?.chapter ? 0 : (last.get(name)?.count ?? 0);
      const step = isFallback || instruction.has("\\c") ? 0 : 1;
      const count = parseInt(instruction.all("\\r")[0] ?? "") || before + step;
      last.set(name, { count, chapter: chapter ?? last.get(name)?.chapter });
      numbers.set(field, count);
    }
    return numbers;
  }

  #chapterOf(caption: Paragraph, level: string | undefined): Target | undefined {
    if (!level) return undefined;
    const name = `heading [1-${level}]`;
    const levels = Array.from({ length: Math.min(9, Number(level)) }, (_, index) => `heading ${index + 1}`);
    if (!this.#styled.has(name)) this.#styled.set(name, this.#findStyled(...levels));
    const chapters = this.#styled.get(name)!;
    return chapters[this.#countBefore(chapters, caption) - 1];
  }

  /** How many of the targets, which are in order, precede a paragraph. */
  #countBefore(targets: readonly Target[], paragraph: Paragraph): number {
    let [low, high] = [0, targets.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#precedes(targets[middle]!.paragraph, paragraph)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #precedes(first: Paragraph, second: Paragraph): boolean {
    return this.#order.get(first)! < this.#order.get(second)!;
  }

  #findStyled(...names: string[]): Target[] {
    const isNamed = (id: string | undefined): boolean => id !== undefined && names.includes(this.styles.nameOf(id));
    return this.stories.paragraphs.flatMap((paragraph) => {
      const { root, isFallback, node, leaves, from, to } = paragraph;
      if (root !== this.stories.roots[0] || isFallback) return [];
      if (isNamed(styleIdOf(node))) return { ...paragraph, paragraph };
      const styled = leaves.slice(from, to).map((leaf) => isNamed(valueAt(leaf.node, "w:rPr", "w:rStyle")));
      const first = styled.indexOf(true);
      return first < 0
        ? []
        : { leaves, from: from + first, to: from + [...styled, false].indexOf(false, first), paragraph };
    });
  }

  #numberOf(paragraph: Paragraph, field: WordField, instruction: Instruction): string | undefined {
    const flag = ["\\n", "\\r", "\\w", "\\s"].find((candidate) => instruction.has(candidate));
    if (!flag) return undefined;
    const numbers = this.numbers();
    const seenFrom = flag === "\\r" ? field.paragraph : undefined;
    const label = flag === "\\n" ? numbers.labelOf(paragraph) : numbers.inContext(paragraph, seenFrom);
    const dropsWords = flag === "\\s" || instruction.has("\\t");
    return (dropsWords ? label.replace(/\p{L}{2,}\s+|[第章节節条]/gu, "") : label).trim().replace(/\.$/, "") || "0";
  }
}
