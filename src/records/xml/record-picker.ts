import { localName } from "../../package/xml/tree.js";
import type { FileWarnings } from "../file-warnings.js";
import { membersOf } from "./element-reader.js";
import { childElements, type XmlElement } from "./stream-xml.js";

/** Picks the records of a file that may hold them in several groups, and tells of what else looks like one. */
export class RecordPicker {
  private readonly name: string;

  /** `usual` is the path from the root to the elements that name the most fields. */
  constructor(
    private readonly usual: readonly string[],
    private readonly isField: (name: string) => boolean,
    private readonly warnings: FileWarnings,
  ) {
    this.name = usual.at(-1)!;
  }

  /** Is asked about each element that lies in no wanted one. */
  wants(path: readonly string[], attributes: Record<string, string>, line: number): boolean {
    const { usual } = this;
    if (path.length === 1) return usual.length === 1;
    const [name, parent] = [path.at(-1)!, path.at(-2)!];
    if (path.length === usual.length && (name === this.name || parent === usual.at(-2))) return true;
    // What lies on the way to the records may share their name.
    if (name === this.name && usual[path.length - 1] !== name) return true;

    if (this.isField(name) && path.length >= usual.length) this.warnUnread(parent, line);
    const hasField = Object.keys(attributes).some((each) => this.isField(localName(each)));
    if (hasField && path.length >= usual.length) this.warnUnread(name, line);
    return false;
  }

  *recordsIn(element: XmlElement): Generator<XmlElement> {
    const fields = this.fieldCount(element);
    const others = childElements(element).filter(({ name }) => !this.isField(name));
    const isNamed = this.usual.length === 1 || element.name === this.name;
    // An element of another name is a record too if it holds fields, so that a slip of the pen loses none.
    if (!isNamed && (fields === 0 || others.some(({ name }) => name === this.name))) {
      for (const child of others) yield* this.recordsIn(child);
      return;
    }
    const unread = others.find((other) => this.holdsRecord(other, Math.max(fields, 1)));
    if (unread) this.warnUnread(unread.name, unread.line);
    yield element;
  }

  private fieldCount(element: XmlElement): number {
    return new Set(membersOf(element).flatMap(({ name }) => (this.isField(name) ? name : []))).size;
  }

  private holdsRecord(element: XmlElement, fields: number): boolean {
    if (this.fieldCount(element) >= fields) return true;
    return childElements(element).some((child) => this.holdsRecord(child, fields));
  }

  private warnUnread(name: string, line: number): void {
    const advice = "If it holds records, put them all side by side, under one name.";
    const message = `<${name}> holds fields of the template, but is not read. ${advice}`;
    this.warnings.add({ code: "UNREAD_RECORDS", message, location: `line ${line}` }, name);
  }
}
