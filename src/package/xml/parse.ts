import { XMLParser, XMLValidator } from "fast-xml-parser";
import { DocgateError } from "../../errors/docgate-error.js";
import { DEFAULT_LIMITS, limitExceeded, type Limits } from "../../errors/limits.js";
import { unescapeXml } from "./escape.js";
import { canonicalizePrefixes } from "./namespaces.js";
import { isElement, type XmlElement, type XmlNode } from "./tree.js";

type ParsedNode = { ":@"?: Record<string, string> } & Record<string, ParsedNode[] | string>;

const ATTRIBUTE_MARK = "@";
/** The parser refuses or renames elements that are named like what objects inherit. No XML name holds this mark. */
const RESERVED_MARK = "<";

/**
 * The root element, with canonical prefixes. Comments, processing instructions and the indentation between elements
 * are dropped. `location` names the file or part in errors.
 */
export function parseXml(source: string, location: string, limits: Limits = DEFAULT_LIMITS): XmlElement {
  if (hasDoctype(source)) throw malformed(location, "DOCTYPE", "A DOCTYPE is not allowed. Remove it.");
  const text = withoutProlog(source);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { msg, line, col } = verdict.err;
    const place = `${location}, line ${line}${col ? `, column ${col}` : ""}`;
    throw malformed(place, "MALFORMED_XML", `The XML is not well-formed: ${msg.slice(0, 300)}`);
  }
  const root = convert(parseNodes(text, location, limits), 0, limits).find(isElement);
  if (!root) throw malformed(location, "MALFORMED_XML", "The XML has no element.");
  canonicalizePrefixes(root);
  return root;
}

/** The elements of markup that the engine wrote itself, with canonical prefixes. */
export function parseFragment(markup: string): XmlElement[] {
  return parseXml(`<fragment>${markup}</fragment>`, "markup").children.filter(isElement);
}

export function hasDoctype(source: string): boolean {
  return (
    /<!DOCTYPE/i.test(source) && /<!DOCTYPE/i.test(source.replace(/<!\[CDATA\[[^]*?(\]\]>|$)|<!--[^]*?(-->|$)/g, ""))
  );
}

// Editors leave whitespace and comments before the declaration. Blanking it all keeps the line numbers.
function withoutProlog(source: string): string {
  const prolog = /\s+|<\?[^]*?\?>|<!--[^]*?-->/y;
  let end = 0;
  while (prolog.test(source)) end = prolog.lastIndex;
  return source.slice(0, end).replace(/[^\n]/g, " ") + source.slice(end);
}

function parseNodes(text: string, location: string, limits: Limits): ParsedNode[] {
  // The defaults would trim spaces, turn "1e3" into 1000 and decode only some entities.
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: ATTRIBUTE_MARK,
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    ignorePiTags: true,
    cdataPropName: "#cdata",
    jPath: false,
    transformTagName: (name) => (name in Object.prototype || name === "prototype" ? RESERVED_MARK + name : name),
    maxNestedTags: limits.xmlDepth,
  });
  try {
    return parser.parse(text);
  } catch (error) {
    const { message } = error as Error;
    if (/nested/i.test(message)) throw tooDeep(limits);
    throw malformed(location, "MALFORMED_XML", `The XML cannot be read: ${message.slice(0, 300)}`);
  }
}

function convert(parsed: ParsedNode[], depth: number, limits: Limits): XmlNode[] {
  const nodes: XmlNode[] = [];
  for (const node of parsed) {
    const key = Object.keys(node).find((each) => each !== ":@")!;
    const name = key.startsWith(RESERVED_MARK) ? key.slice(RESERVED_MARK.length) : key;
    const content = node[key]!;
    if (typeof content === "string") nodes.push(unescapeXml(content));
    else if (name === "#cdata") nodes.push(content.map((text) => text["#text"]).join(""));
    else if (depth >= limits.xmlDepth) throw tooDeep(limits);
    else nodes.push({ name, attributes: attributesOf(node), children: convert(content, depth + 1, limits) });
  }
  const isIndentedOnly = nodes.some(isElement) && nodes.every((node) => isElement(node) || /^[ \t\r\n]*$/.test(node));
  return isIndentedOnly ? nodes.filter(isElement) : nodes;
}

function attributesOf({ ":@": parsed }: ParsedNode): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (const name in parsed)
    attributes[name.slice(ATTRIBUTE_MARK.length)] = unescapeXml(parsed[name]!.replace(/[\t\n]/g, " "));
  return attributes;
}

function tooDeep(limits: Limits): DocgateError {
  return limitExceeded(limits, "xmlDepth", "The XML is nested too deeply");
}

export function malformed(location: string, code: string, message: string): DocgateError {
  return DocgateError.fromProblems("INVALID_TEMPLATE", [{ code, message, location }]);
}
