import { SaxesParser } from "saxes";
import { DEFAULT_LIMITS, limitExceeded } from "../../errors/limits.js";
import { localName } from "../../package/xml/tree.js";
import { unreadable } from "../record-file.js";
import type { RecordLimits } from "../record-limits.js";

export interface XmlElement {
  /** Without its prefix. */
  name: string;
  /** By name as written. */
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
  line: number;
}

export interface XmlSelection {
  /** True for an element to be yielded whole. `path` holds the names from the root down to it. */
  wanted(path: readonly string[], attributes: Record<string, string>, line: number): boolean;
  limits: RecordLimits;
  /** Says where a fault lies, given its line. */
  locate(line: number): string;
}

export function childElements({ children }: XmlElement, name?: string): XmlElement[] {
  return children.filter((child): child is XmlElement => typeof child !== "string" && (!name || child.name === name));
}

export function ownText({ children }: XmlElement): string {
  return children.filter((child) => typeof child === "string").join("");
}

/** Yields the wanted elements of a document of any size, and holds no more than a chunk's worth of them. */
export async function* streamXml(
  chunks: AsyncIterable<string>,
  { wanted, limits, locate }: XmlSelection,
): AsyncGenerator<XmlElement> {
  const parser = new SaxesParser();
  const path: string[] = [];
  const open: XmlElement[] = [];
  const complete: XmlElement[] = [];
  let skippedLines = 0;
  const refuse = (message: string): never => {
    throw unreadable("MALFORMED_FILE", message, locate(parser.line + skippedLines));
  };
  const addText = (text: string): void => void open.at(-1)?.children.push(text);

  parser.on("error", ({ message }) =>
    refuse(`This is not well-formed XML: ${message.replace(/^\d+:\d+: |\.$/g, "")}.`),
  );
  parser.on("doctype", () => refuse("XML with a DOCTYPE is refused. Remove that declaration."));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    if (path.push(localName(name)) > DEFAULT_LIMITS.xmlDepth)
      refuse(`The XML is nested over ${DEFAULT_LIMITS.xmlDepth} deep.`);
    const line = parser.line + skippedLines;
    if (open.length === 0 && !wanted(path, attributes, line)) return;
    const element: XmlElement = { name: path.at(-1)!, attributes, children: [], line };
    open.at(-1)?.children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => {
    path.pop();
    const element = open.pop();
    if (element && open.length === 0) complete.push(element);
  });

  let started = false;
  let held = 0;
  for await (const chunk of chunks) {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    const text: string = started ? chunk : chunk.trimStart();
    if (!started) skippedLines += chunk.slice(0, chunk.length - text.length).split("\n").length - 1;
    started ||= text !== "";
    parser.write(text);
    held = complete.length > 0 ? 0 : held + text.length;
    if (held > limits.recordBytes) {
      const start = locate(open[0]?.line ?? parser.line);
      throw limitExceeded(limits, "recordBytes", `The record in ${start} is too large`);
    }
    yield* complete.splice(0);
  }
  parser.close();
}
