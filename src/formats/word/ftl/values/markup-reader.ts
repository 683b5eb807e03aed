import { DEFAULT_LIMITS } from "../../../../errors/limits.js";
import { DATA_ENTITY_START, DATA_TAG_START, unmarkData } from "../../../../fields/data-markup.js";
import { Failure } from "../../../../language/run/failure.js";
import { escapeAttribute, unescapeXml } from "../../../../package/xml/escape.js";
import { ALLOWED_CHILDREN, ALLOWED_ON_TOP, IGNORED, OFFICE_PREFIX } from "./allowed-markup.js";
import { attributeFormat } from "./attribute-formats.js";

const TAG = String.raw`(?<slash>/?)(?<name>\w+:[\w.-]+)(?<attributes>(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(?<empty>/?)>`;
const MARKUP = new RegExp(
  String.raw`${DATA_TAG_START}(?:${TAG}|!\[CDATA\[(?<cdata>[^]*?)(?:\]\]>|$)|!--[^${DATA_TAG_START}]*?-->|\?xml\s[^>${DATA_TAG_START}]*>)`,
  "g",
);
const ATTRIBUTE = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITY = new RegExp(String.raw`${DATA_ENTITY_START}(#?\w{1,8};)`, "g");
const IDLE_ATTRIBUTE = /^(xmlns\b|wsp:|wx:|w14:|w:rsid)/;
/** What a value may end and start again. */
const ENDABLE = ["w:t", "w:r", "w:p", "w:tc", "w:tr", "w:tbl"];

/** Resolves the entities of a WORD_XML field. Any other `&` stays. */
export function decodeEntities(text: string): string {
  return text.replace(ENTITY, (_, entity: string) => unescapeXml(`&${entity}`));
}

function refuse(reason: string): never {
  throw new Failure(reason, "INVALID_MARKUP");
}

/** Checks the Word XML of one value against the allow-list, and writes it anew. Nothing of it is copied as it is. */
export class MarkupReader {
  readonly #open: string[] = [];
  /** The template's elements that the value has ended. */
  readonly #ended: string[] = [];
  #hasTags = false;

  constructor(
    /** The template's open elements, from the inside out. */
    private readonly around: readonly string[],
    private readonly escape: (text: string) => string,
  ) {}

  read(data: string): string {
    const matches = [...data.matchAll(MARKUP)].filter(({ groups }) => OFFICE_PREFIX.test(groups!.name ?? "w:"));
    this.#hasTags ||= matches.some(({ groups }) => groups!.name);
    let xml = "";
    let at = 0;
    for (const { 0: whole, index, groups } of matches) {
      const { slash, name, attributes = "", empty, cdata } = groups!;
      xml += this.#text(decodeEntities(data.slice(at, index)));
      if (cdata) xml += this.#text(cdata);
      else if (name) xml += slash ? this.#endTag(name) : this.#startTag(name, attributes, empty === "/");
      at = index + whole.length;
    }
    return xml + this.#text(decodeEntities(data.slice(at)));
  }

  /** The value must leave open just what it has ended, so that the template's own tags still match. */
  finish(): void {
    const expected = this.#ended.toReversed();
    const stray = this.#open.find((name, depth) => name !== expected[depth]);
    if (stray) refuse(`<${stray}> is never closed`);
    if (expected.length > this.#open.length)
      refuse(`</${expected[this.#open.length]}> ends an element that the value does not start again`);
  }

  get #isIgnoring(): boolean {
    return this.#open.some((name) => IGNORED.test(name));
  }

  #text(marked: string): string {
    const text = unmarkData(marked);
    if (this.#isIgnoring) return "";
    // Among tags, a line break is indentation, as it is in the template.
    if (!this.#hasTags) return this.escape(text);
    return text.replace(/[^\r\n\t]+/g, this.escape);
  }

  #startTag(name: string, attributes: string, isEmpty: boolean): string {
    const parent = this.#open.at(-1);
    const isIgnored = this.#isIgnoring || IGNORED.test(name);
    const isAllowed = parent ? ALLOWED_CHILDREN.get(parent)?.includes(name) : ALLOWED_ON_TOP.has(name);
    // As in the template, formatting in the wrong parent is dropped when the output is mended.
    const isMended = parent?.endsWith("Pr") && ALLOWED_ON_TOP.has(name) && /^w:(p|r|tc|tbl)Pr$/.test(parent);
    if (!isIgnored && !isAllowed && !isMended) {
      refuse(
        `<${name}> is not allowed${parent ? ` in <${parent}>` : ""}. Data may hold only text, formatting and tables`,
      );
    }
    if (!isEmpty && this.#open.push(name) > DEFAULT_LIMITS.xmlDepth) refuse("the markup is nested too deeply");
    return isIgnored ? "" : `<${name}${checkedAttributes(name, attributes)}${isEmpty ? "/" : ""}>`;
  }

  #endTag(name: string): string {
    const isIgnored = this.#isIgnoring;
    const open = this.#open.pop();
    if (open === undefined) {
      const depth = this.#ended.push(name) - 1;
      if (this.around[depth] !== name || !ENDABLE.includes(name)) refuse(`</${name}> ends nothing here`);
    } else if (open !== name) refuse(`</${name}> does not match <${open}>`);
    return isIgnored ? "" : `</${name}>`;
  }
}

function checkedAttributes(elementName: string, given: string): string {
  const kept = new Map<string, string>();
  for (const [, name = "", double, single] of given.matchAll(ATTRIBUTE)) {
    if (IDLE_ATTRIBUTE.test(name)) continue;
    if (!/^(w:[A-Za-z][\w-]*|xml:space)$/.test(name)) refuse(`the attribute ${name} is not allowed`);
    const format = attributeFormat(elementName, name);
    const text = unmarkData(decodeEntities(double ?? single!));
    const value = format?.tidy?.(text) ?? text;
    if (format && value && !format.pattern.test(value)) refuse(`${name} of <${elementName}> must be ${format.what}`);
    kept.set(name, ` ${name}="${escapeAttribute(value)}"`);
  }
  return [...kept.values()].join("");
}
