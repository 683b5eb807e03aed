import { SaxesParser } from "saxes";
import { DocgateError } from "../../../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { canonicalizePrefixes, NAMESPACES, type Prefix } from "../../../../package/xml/namespaces.js";
import { isElement, type XmlElement } from "../../../../package/xml/tree.js";
import { INCLUSION_SLOT } from "./ftl-state.js";
import { ORIGIN_MARKS, restoreWhitespace } from "./stand-ins.js";

/** Returns the place in the template of what stands `distance` characters into its numbered stretch. */
export type Locator = (stretch: number, distance: number) => string;

// Whitespace, comments and declarations in any order, and includes that are there for their macros. The declared
// encoding is void once the text is decoded.
const PROLOG = new RegExp(String.raw`^(?:\s+|<\?[^]*?\?>|<!--[^]*?-->|<${INCLUSION_SLOT} [^>]*>)*`);
const TEXT_ELEMENT = /:(t|delText|instrText)$/;

/** The root of a rendered .ftl. Unlike a template's own XML this has never been checked, so the parser is strict. */
export function parseOutput(output: string, locate: Locator, limits: Limits): XmlElement {
  const text = output.replace(ORIGIN_MARKS, "");
  const start = PROLOG.exec(text)![0].length;
  const parser = new SaxesParser({ position: false });
  const top: XmlElement = { name: "", attributes: {}, children: [] };
  const open = [{ node: top, at: 0, prefixes: new Set(["xml", "xmlns"]) }];
  let closed = open[0]!;
  const undeclared: Record<string, string> = {};

  const tagStart = (): number => text.lastIndexOf("<", start + parser.position - 1);
  const placeOf = (at: number): string => locate(...originOf(output, at));
  const fail = (at: number, message: string): never => {
    const problem = { code: "MALFORMED_XML", message: `The XML is not well-formed: ${message}`, location: placeOf(at) };
    throw DocgateError.fromProblems("INVALID_TEMPLATE", [problem]);
  };

  const checkPrefix = (qualified: string, prefixes: Set<string>): void => {
    if (qualified.startsWith("w:") && prefixes.has("w")) return;
    const prefix = qualified.slice(0, Math.max(qualified.indexOf(":"), 0));
    if (!prefix || prefixes.has(prefix)) return;
    // Markup that was pasted in from another file lacks that file's declarations.
    const known = prefix !== "w" && Object.hasOwn(NAMESPACES, prefix) && NAMESPACES[prefix as Prefix];
    if (!known) fail(tagStart(), `${qualified} needs an xmlns:${prefix} on the root element.`);
    else undeclared[`xmlns:${prefix}`] = known;
  };

  parser.on("opentag", ({ name, attributes: given }) => {
    if (open.length > limits.xmlDepth) throw limitExceeded(limits, "xmlDepth", "The XML is nested too deeply");
    const parent = open.at(-1)!;
    let { prefixes } = parent;
    const attributes: XmlElement["attributes"] = {};
    for (const key in given) {
      attributes[key] = restoreWhitespace(given[key] as string);
      if (key.startsWith("xmlns:")) prefixes = new Set(prefixes).add(key.slice("xmlns:".length));
    }
    checkPrefix(name, prefixes);
    for (const key in given) {
      // Word 2003's ids of editing sessions mean nothing.
      if (key.startsWith("wsp:") && !prefixes.has("wsp")) delete attributes[key];
      else checkPrefix(key, prefixes);
    }
    const node = { name, attributes, children: [] };
    dropIndentation(parent.node);
    parent.node.children.push(node);
    open.push({ node, at: parser.position, prefixes });
  });
  parser.on("closetag", () => {
    closed = open.pop()!;
    const { node } = closed;
    if (node.children.length > 1) dropIndentation(node);
    // An array that grew by push has room for many more, which adds up over a long table.
    if (node.children.length > 0) node.children = node.children.slice();
  });
  const addText = (content: string): void => {
    const { children } = open.at(-1)!.node;
    if (typeof children.at(-1) === "string") children[children.length - 1] += content;
    else children.push(content);
  };
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("doctype", () => fail(start, "a DOCTYPE is not allowed."));
  parser.on("error", ({ message }) => {
    const startOf = ({ at }: typeof closed): number => text.lastIndexOf("<", start + at - 1);
    if (message.startsWith("unexpected close tag")) {
      const tag = text.slice(tagStart(), start + parser.position);
      fail(tagStart(), `${tag} does not match <${closed.node.name}> at ${placeOf(startOf(closed))}.`);
    }
    if (message.startsWith("unclosed tag")) fail(startOf(open.at(-1)!), `<${open.at(-1)!.node.name}> is never closed.`);
    fail(Math.min(start + parser.position, text.length) - 1, message);
  });
  parser.write(text.slice(start)).close();

  const root = top.children.find(isElement)!;
  root.attributes = { ...undeclared, ...root.attributes };
  canonicalizePrefixes(root);
  return root;
}

function dropIndentation({ name, children }: XmlElement): void {
  const last = children.at(-1);
  if (typeof last === "string" && !/[^ \t\r\n]/.test(last) && !TEXT_ELEMENT.test(name)) children.pop();
}

/** The stretch that wrote the character at an offset of the output without its marks, and the distance into it. */
function originOf(output: string, offset: number): [stretch: number, distance: number] {
  let origin: [number, number] = [0, 0];
  let marked = 0;
  for (const { 0: mark, 1: stretch, index } of output.matchAll(ORIGIN_MARKS)) {
    if (index - marked > offset) break;
    origin = [Number(stretch), offset - (index - marked)];
    marked += mark.length;
  }
  return origin;
}
