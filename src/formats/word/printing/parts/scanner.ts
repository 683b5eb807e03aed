import { getOrAdd } from "../../../../collections/get-or-add.js";
import { DEFAULT_LIMITS, limitExceeded, type Limits } from "../../../../errors/limits.js";
import { unescapeXml } from "../../../../package/xml/escape.js";
import { malformed } from "../../../../package/xml/parse.js";
import { element, type XmlElement } from "../../../../package/xml/tree.js";

const [SPACE, QUOTE, APOSTROPHE, SLASH, GREATER] = [...` "'/>`].map((character) => character.charCodeAt(0));
const ATTRIBUTE = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const MOST_PATTERNS = 500;
const TAG_PATTERNS = new Map<string, RegExp>();

/** The extensions whose markup is read in place of the older markup that Word saves beside it. */
const PREFERRED = new Set(["wps", "wpg", "wpc"]);

/**
 * Reads XML text from start to end without building a tree. The text has canonical prefixes and no comments.
 * After `next` has found an element, the caller uses it up: by `next` until that is false, or by `skip`, `raw`, `text`
 * or `element`.
 */
export class Scanner {
  name = "";
  #tagStart = 0;
  #at = 0;
  #closesItself = false;
  #depth = 0;

  /** Starts in the root element. */
  constructor(
    private readonly xml: string,
    private readonly limits: Limits = DEFAULT_LIMITS,
  ) {
    this.next();
  }

  /** Enters the next child of the element that it is in. At the end it leaves that element, and returns false. */
  next(): boolean {
    if (this.#closesItself) return this.#leave(this.#at);
    const { xml } = this;
    const start = xml.indexOf("<", this.#at);
    if (start < 0) throw cutOff();
    if (xml.charCodeAt(start + 1) === SLASH) return this.#leave(this.#endOfTag(start));
    let nameEnd = start + 1;
    while (isInName(xml.charCodeAt(nameEnd))) nameEnd++;
    this.name = xml.slice(start + 1, nameEnd);
    this.#tagStart = start;
    this.#at = this.#endOfTag(nameEnd);
    this.#closesItself = xml.charCodeAt(this.#at - 2) === SLASH;
    if (++this.#depth > this.limits.xmlDepth)
      throw limitExceeded(this.limits, "xmlDepth", "The XML is nested too deeply");
    return true;
  }

  /** Of the element that it has just entered. */
  attributes(): Record<string, string> {
    const attributes: Record<string, string> = {};
    const listed = this.xml.slice(this.#tagStart + 1 + this.name.length, this.#at);
    for (let found = ATTRIBUTE.exec(listed); found; found = ATTRIBUTE.exec(listed))
      attributes[found[1]!] = unescapeXml(found[2] ?? found[3]!);
    return attributes;
  }

  /** A quick test for a word among those attributes. */
  hasInTag(word: string): boolean {
    return (
      this.#at - this.#tagStart > this.name.length + word.length &&
      this.xml.slice(this.#tagStart, this.#at).includes(word)
    );
  }

  skip(): void {
    this.#leave(this.#endOfElement());
  }

  /** The whole element as it is written. */
  raw(): string {
    this.skip();
    return this.xml.slice(this.#tagStart, this.#at);
  }

  text(): string {
    const start = this.#at;
    const end = this.#closesItself ? start : this.xml.indexOf("<", start);
    while (this.next()) this.skip();
    return unescapeXml(this.xml.slice(start, end));
  }

  /** The element as a tree, with its alternatives chosen. The content of a text box stays one string of XML. */
  element(): XmlElement {
    const node = element(this.name, this.attributes());
    if (this.name === "w:txbxContent") node.children.push(this.raw());
    else if (this.#closesItself || this.xml[this.#at] === "<") this.#addChildren(node);
    else {
      const text = this.xml.slice(this.#at, this.xml.indexOf("<", this.#at));
      this.#addChildren(node);
      if (node.children.length === 0) node.children.push(unescapeXml(text));
    }
    return node;
  }

  /** In an `mc:AlternateContent`, has one branch read. Returns false if none suits. */
  choose(read: () => void): boolean {
    let isChosen = false;
    while (this.next()) {
      const needs = this.attributes().Requires?.split(" ") ?? [];
      if (!isChosen && needs.every((prefix) => PREFERRED.has(prefix))) {
        isChosen = true;
        read();
      } else this.skip();
    }
    return isChosen;
  }

  /** True when no more elements of its name follow the one that it has just entered, before `parent` ends. */
  isLastIn(parent: string): boolean {
    const end = this.#endOfElement();
    const sibling = this.#find(this.name, end);
    return sibling < 0 || this.xml.slice(end, sibling).includes(`</${parent}>`);
  }

  /** A scanner in the next element of that name, at any depth. This one stays where it is. */
  ahead(name: string): Scanner | undefined {
    const start = this.#find(name, this.#at);
    return start < 0 ? undefined : new Scanner(this.xml.slice(start), this.limits);
  }

  #addChildren(node: XmlElement): void {
    while (this.next()) {
      if (this.name !== "mc:AlternateContent") node.children.push(this.element());
      else if (!this.choose(() => this.#addChildren(node))) node.children.push(element("mc:AlternateContent"));
    }
  }

  #leave(end: number): false {
    this.#at = end;
    this.#closesItself = false;
    this.#depth--;
    return false;
  }

  /** The start of the next start or end tag of that name, or -1. */
  #find(name: string, from: number): number {
    if (TAG_PATTERNS.size > MOST_PATTERNS) TAG_PATTERNS.clear();
    const pattern = getOrAdd(TAG_PATTERNS, name, tagPattern);
    pattern.lastIndex = from;
    if (!pattern.test(this.xml)) return -1;
    const beforeName = pattern.lastIndex - name.length - 2;
    return this.xml.charCodeAt(beforeName) === SLASH ? beforeName - 1 : beforeName;
  }

  #endOfElement(): number {
    let end = this.#at;
    let open = this.#closesItself ? 0 : 1;
    while (open > 0) {
      const start = this.#find(this.name, end);
      if (start < 0) throw cutOff();
      end = this.#endOfTag(start + this.name.length);
      if (this.xml.charCodeAt(start + 1) === SLASH) open--;
      else if (this.xml.charCodeAt(end - 2) !== SLASH) open++;
    }
    return end;
  }

  #endOfTag(from: number): number {
    const { xml } = this;
    for (let at = from; at < xml.length; at++) {
      const code = xml.charCodeAt(at);
      if (code === GREATER) return at + 1;
      if (code === QUOTE || code === APOSTROPHE) at = xml.indexOf(xml[at]!, at + 1);
      if (at < 0) break;
    }
    throw cutOff();
  }
}

const isInName = (code: number): boolean => code > SPACE! && code !== SLASH && code !== GREATER;
const tagPattern = (name: string): RegExp => new RegExp(`</?${name.replace(/\W/g, "\\$&")}[\\s/>]`, "g");
const cutOff = (): Error => malformed("document", "MALFORMED_XML", "The XML is not well-formed: it ends too early.");

export function treeOf(xml: string): XmlElement {
  return new Scanner(xml).element();
}
