import type { Limits } from "../../../errors/limits.js";
import type { Block, Inline } from "../../../pages/flow.js";
import type { Link } from "../../../pages/frames.js";
import { isOrdinaryLink } from "../../markers/ordinary-link.js";
import type { ListCounter } from "../wordml/list-counts.js";
import type { Findings, Tell } from "./findings.js";
import type { Parts } from "./parts/parts.js";
import type { Definitions, Surroundings } from "./styles/definitions.js";
import type { SectionFormat } from "./styles/section-format.js";

export type NoteKind = "footnote" | "endnote";

/** What the body, a header, a note or a text box is read with. */
export interface StoryOptions {
  parts: Parts;
  /** The part that its text is in. */
  part: string;
  definitions: Definitions;
  limits: Limits;
  findings: Findings;
  lists: ListCounter;
  /** The one that it is shown in. */
  section: SectionFormat;
  kind: "body" | "running" | "note" | "textBox";
  /** Of a note: its own number. */
  noteLabel?: string;
  /** Returns a note's number, and what must follow its reference. Only the body has notes. */
  addNote?(kind: NoteKind, id: string | undefined, hasOwnMark: boolean): { label: string; inlines: Inline[] };
  /** Reads a story that this one holds. `markup` is the element around its blocks. */
  readInner(options: StoryOptions, markup: string, place: Surroundings, name: string): Block[];
}

/** One continuous text, while it is being read. */
export class Story {
  /** Of what is being read, such as `body, paragraph 3`. */
  location: string;
  readonly definitions: Definitions;

  constructor(
    readonly options: StoryOptions,
    name: string,
  ) {
    this.location = name;
    this.definitions = options.definitions;
  }

  readonly tell: Tell = (what) => this.options.findings.tell(what, this.location);

  tellAll(unknown: readonly string[]): void {
    for (const what of unknown) this.tell(what);
  }

  warn(code: string, message: string): void {
    this.options.findings.warn(code, message, this.location);
  }

  /** The link of a relationship's id, a bookmark's name or both. */
  link(id: string | undefined, bookmark?: string): Link | undefined {
    return linkTo(this.options.parts.relations(this.options.part).get(id ?? "")?.target, bookmark);
  }
}

/** Undefined for an address that a reader of the PDF could not follow without opening a file or a program. */
export function linkTo(address: string | undefined, bookmark: string | undefined): Link | undefined {
  if (!address) return bookmark ? { target: bookmark } : undefined;
  if (address.startsWith("#")) return { target: address.slice(1) };
  return isOrdinaryLink(address) ? { url: bookmark ? `${address}#${bookmark}` : address } : undefined;
}
