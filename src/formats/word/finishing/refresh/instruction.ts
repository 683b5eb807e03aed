import { shownBy, type WordField } from "./read-stories.js";

/** A character of an instruction, or a whole field or picture in it. */
export interface Unit {
  /** Its index among the story's leaves. */
  leafIndex: number;
  character: string;
  field?: WordField;
}

export interface Word {
  units: Unit[];
  isQuoted: boolean;
}

const OBJECT = "\ufffc";
const WORD = /"((?:\\.|[^"\\])*)"?|[“„]([^“”"]*)[“”"]?|<>|<=|>=|[=<>]|\\\S|[^\s"=<>\\]+/dgs;
const SWITCHES_WITH_ARGUMENT = /^\\[@#*]$/;

/** The instruction of a field. A field inside it counts as one word or part of one, whatever it shows. */
export class Instruction {
  readonly keyword: string;
  /** Those behind the keyword. */
  readonly words: Word[];
  readonly #units: Unit[];

  constructor(field: WordField) {
    this.#units = unitsOf(field);
    const [first, ...rest] = wordsOf(this.#units);
    this.keyword = first ? textOf(first).toUpperCase() : "";
    this.words = rest;
  }

  /** The words before the first switch. */
  get operands(): Word[] {
    const end = this.words.findIndex(isSwitch);
    return end < 0 ? this.words : this.words.slice(0, end);
  }

  /** What stands between the keyword and the first switch, as typed. */
  get rest(): Unit[] {
    const end = this.words.find(isSwitch)?.units[0];
    const start = this.#units.findIndex(({ character }) => character.trim()) + this.keyword.length;
    return this.#units.slice(start, end && this.#units.indexOf(end));
  }

  has(flag: string): boolean {
    return this.all(flag).length > 0;
  }

  /** The argument of each such switch, or "" where it has none. */
  all(flag: string): string[] {
    return this.words.flatMap((word, index) => {
      if (!isSwitch(word) || textOf(word).toLowerCase() !== flag) return [];
      const next = this.words[index + 1];
      return next && (SWITCHES_WITH_ARGUMENT.test(flag) || !isSwitch(next)) ? textOf(next) : "";
    });
  }
}

const READ = new WeakMap<WordField, Instruction>();

export function instructionOf(field: WordField): Instruction {
  if (!READ.has(field)) READ.set(field, new Instruction(field));
  return READ.get(field)!;
}

export function textOf(word: Word | undefined): string {
  return word?.units.map(textOfUnit).join("") ?? "";
}

export function textOfUnit({ field, character }: Unit): string {
  return field ? shownBy(field) : character.replace(OBJECT, "");
}

function isSwitch({ units, isQuoted }: Word): boolean {
  return !isQuoted && units[0]?.character === "\\";
}

function unitsOf({ leaves, from, to, separator, inner }: WordField): Unit[] {
  const units: Unit[] = [];
  for (let leafIndex = from + 1; leafIndex < (separator ?? to - 1); leafIndex++) {
    const field = inner.find((candidate) => candidate.from === leafIndex);
    const { text, node } = leaves[leafIndex]!;
    const isPicture = node.children.some(
      (part) => typeof part === "object" && /^w:(drawing|pict|sym)$/.test(part.name),
    );
    if (field || isPicture) units.push({ leafIndex, character: OBJECT, field });
    else for (const character of text.split("")) units.push({ leafIndex, character });
    if (field) leafIndex = field.to - 1;
  }
  return units;
}

function wordsOf(units: Unit[]): Word[] {
  const typed = units.map(({ character }) => character).join("");
  return [...typed.matchAll(WORD)].map(({ indices }) => {
    const quoted = indices![1] ?? indices![2];
    const own = units.slice(...(quoted ?? indices![0]!));
    return { units: quoted ? withoutEscapes(own) : own, isQuoted: quoted !== undefined };
  });
}

function withoutEscapes(units: Unit[]): Unit[] {
  let isEscaped = false;
  return units.filter(({ character }, index) => {
    isEscaped = !isEscaped && character === "\\" && /["\\]/.test(units[index + 1]?.character ?? "");
    return !isEscaped;
  });
}
