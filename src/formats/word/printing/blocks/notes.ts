import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { Block, Inline } from "../../../../pages/flow.js";
import { lookUp } from "../findings.js";
import type { StoredPart } from "../parts/parts.js";
import { integer } from "../properties/measures.js";
import { valueOf } from "../properties/properties.js";
import type { NoteKind, Story } from "../story.js";
import { numberWriter, type SectionFormat } from "../styles/section-format.js";
import { readStory } from "./block-reader.js";

const USUAL_FORMATS = { footnote: "decimal", endnote: "lowerRoman" };
const PLACES = { footnote: { pageBottom: true }, endnote: { docEnd: true } };
const RESTARTS = { continuous: false, eachSect: true };
const SEPARATOR = "separator";
const MARKUP = new WeakMap<StoredPart, Map<string | undefined, string>>();

/** The footnotes or the endnotes of a document, numbered as the body refers to them. */
export class Notes {
  /** Of all endnotes so far. */
  readonly blocks: Block[] = [];
  #read = 0;
  #numbered = 0;
  #section: SectionFormat | undefined;

  constructor(
    private readonly kind: NoteKind,
    private readonly body: Story,
  ) {}

  add(id: string | undefined, hasOwnMark: boolean): { label: string; inlines: Inline[] } {
    const label = hasOwnMark ? "" : this.#nextLabel(this.body.options.section);
    const blocks = this.#readNote(id, `${this.kind} ${++this.#read}`, label);
    if (this.kind === "footnote") return { label, inlines: [{ type: "footnote", blocks }] };
    this.blocks.push(...blocks);
    return { label, inlines: [] };
  }

  /** What stands above them, if there are any. */
  separator(): Block[] {
    return this.#read > 0 ? this.#readNote(SEPARATOR, `${this.kind} separator`, "") : [];
  }

  #nextLabel(section: SectionFormat): string {
    const { kind, body } = this;
    const setting = (name: string): string | undefined => valueOf(section.properties, `${kind}Pr/${name}`);
    lookUp<boolean>(PLACES[kind], setting("pos"), `${kind}s placed at`, body.tell);
    const restarts = lookUp(RESTARTS, setting("numRestart"), `${kind}s numbered anew on`, body.tell);
    if (restarts && section !== this.#section) this.#numbered = 0;
    this.#section = section;
    const write = numberWriter(setting("numFmt") ?? USUAL_FORMATS[kind], body.definitions.language, body.tell);
    return write((integer(setting("numStart")) ?? 1) + this.#numbered++);
  }

  #readNote(id: string | undefined, name: string, noteLabel: string): Block[] {
    const { options, definitions } = this.body;
    const part = options.parts.related(options.part, `${this.kind}s`);
    const stored = options.parts.stored(part);
    const markup = stored && getOrAdd(MARKUP, stored, notesIn).get(id);
    if (!markup) return [];
    const own = { ...options, part: part!, kind: "note", noteLabel, addNote: undefined } as const;
    return readStory(own, markup, definitions.surroundings({}), name);
  }
}

function notesIn(part: StoredPart): Map<string | undefined, string> {
  const notes = new Map<string | undefined, string>();
  const scanner = part.scan();
  while (scanner.next()) {
    const { "w:id": id, "w:type": type } = scanner.attributes();
    notes.set(type === SEPARATOR ? SEPARATOR : id, scanner.raw());
  }
  return notes;
}
