import type { FieldSettings } from "../../../../fields/field.js";
import type { OfficePackage } from "../../../../package/office-package.js";
import type { Part } from "../../../../package/part.js";
import { kindOf } from "../../../../package/relationships.js";
import { shareDeclarations } from "../../../../package/xml/namespaces.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { child, descendants, type XmlElement } from "../../../../package/xml/tree.js";
import type { SourceContext } from "../../../contract/source.js";
import { isDynamic } from "../../../program/nodes.js";
import { ensureChild } from "../../wordml/child-order.js";
import { dialectOf, type Dialect } from "../../wordml/dialect.js";
import { contentKey } from "../../wordml/import/left-behind.js";
import { isPackage, type WordFile } from "../../wordml/open.js";
import { ensureRelated, STORY_KINDS } from "../../wordml/word-parts.js";

/** One XML tree that the engine may change: a part of a package, or a whole Word 2003 file. */
export interface DraftPart {
  /** The part's name in the package; "" for a Word 2003 file. */
  name: string;
  /** `main`, `header`, `footnotes`, `numbering`, … */
  kind: string;
  root: XmlElement;
  /** The tree as it was read. A part that still reads the same keeps its bytes. */
  original: string;
}

/** A template on its way from a Word file to tokens. */
export class Draft {
  readonly dialect: Dialect;
  /** Undefined for Word 2003 XML. */
  readonly package: OfficePackage | undefined;
  readonly main: DraftPart;
  /** The field settings of included templates. */
  readonly includedSettings: FieldSettings[] = [];
  /** False once something is found that may take long on small data. */
  quick = true;
  readonly #retired: string[] = [];
  readonly #parts = new Map<string, DraftPart>();

  constructor(
    readonly file: WordFile,
    readonly context: SourceContext,
  ) {
    this.package = isPackage(file) ? file : undefined;
    this.main = isPackage(file) ? this.open(file.main, "main") : this.#add("", "main", file);
    this.dialect = dialectOf(this.main.root);
  }

  /** Every part that has been opened, the main part first. */
  get parts(): DraftPart[] {
    return [...this.#parts.values()];
  }

  /** The parts that hold paragraphs. An include can add to them. */
  get stories(): DraftPart[] {
    return [this.main, ...STORY_KINDS.flatMap((kind) => this.related(kind))];
  }

  /** What its headers and footers show. */
  get headerContents(): Set<string> {
    const stories = [...this.related("header"), ...this.related("footer")].map(({ root }) => root);
    return new Set((this.package ? stories : descendants(this.main.root, "w:hdr", "w:ftr")).map(contentKey));
  }

  /** For reading only. */
  get styles(): XmlElement | undefined {
    return this.package ? this.package.related(this.main.name, "styles")[0]?.root : child(this.main.root, "w:styles");
  }

  open(part: Part, kind: string): DraftPart {
    return this.#parts.get(part.name) ?? this.#add(part.name, kind, part.root);
  }

  /** The root of the part of that kind, or in Word 2003 the element of that name. It is created if missing. */
  ensure(kind: string, word2003Name: string): XmlElement {
    if (!this.package) return ensureChild(this.main.root, word2003Name);
    return this.open(ensureRelated(this.package, kind), kind).root;
  }

  /** Opens the parts that the main part refers to as `kind`. */
  related(kind: string): DraftPart[] {
    return this.package?.related(this.main.name, kind).map((part) => this.open(part, kind)) ?? [];
  }

  /** Opens the part that the main part refers to by a relationship id. */
  partAt(id: string | undefined): DraftPart | undefined {
    const link = this.package?.relationships(this.main.name).find((relationship) => relationship.id === id);
    const part = link && this.package!.targetOf(this.main.name, link);
    return part && this.open(part, kindOf(link));
  }

  isChanged({ root, original }: DraftPart): boolean {
    return isDynamic(root) || serialize(root) !== original;
  }

  /** Drops a part whose tree has moved elsewhere. Its relationships can be read until `removeRetired`. */
  retire(part: DraftPart): void {
    const owner = this.package!;
    const target = owner.part(part.name);
    const kept = owner.relationships(this.main.name).filter((link) => owner.targetOf(this.main.name, link) !== target);
    owner.setRelationships(this.main.name, kept);
    this.#parts.delete(part.name);
    this.#retired.push(part.name);
  }

  /** Returns whether there was any. */
  removeRetired(): boolean {
    for (const name of this.#retired) this.package!.remove(name);
    return this.#retired.length > 0;
  }

  fault(code: string, location: string, message: string): void {
    this.context.faults.push({ code, message, location });
  }

  warn(code: string, location: string, message: string, path?: string): void {
    this.context.warnings.push({ code, message, location, ...(path !== undefined && { path }) });
  }

  #add(name: string, kind: string, root: XmlElement): DraftPart {
    if (kind === "main" || STORY_KINDS.includes(kind)) shareDeclarations(root);
    const part = { name, kind, root, original: serialize(root) };
    this.#parts.set(name, part);
    return part;
  }
}
