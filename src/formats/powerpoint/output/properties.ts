import { escapeText } from "../../../package/xml/escape.js";
import { serialize, startTag, XML_DECLARATION } from "../../../package/xml/serialize.js";
import { elementsOf, localName, type XmlElement } from "../../../package/xml/tree.js";
import { DRAWING_MARKUP } from "../../drawingml/markup.js";

const TITLE = /<p:ph\b[^>]*\btype="(?:title|ctrTitle)".*?<\/p:(?:sp|pic)>/s;

export function titleOf(slideXml: string): string {
  return DRAWING_MARKUP.textOf(TITLE.exec(slideXml)?.[0] ?? "").replaceAll("\n", " ");
}

/** The extended properties, which repeat each slide's title and link, with the document's titles instead. */
export function propertiesXml(template: XmlElement, titles: () => string[], count: number): string {
  const prefix = template.name.replace(/[^:]*$/, "");
  const vt = Object.keys(template.attributes)
    .find((name) => /VTypes$/.test(template.attributes[name]!))
    ?.slice("xmlns:".length);
  const write = (node: XmlElement): string => {
    const name = localName(node.name);
    if (name === "Slides") return `<${node.name}>${count}</${node.name}>`;
    if (name !== "TitlesOfParts" || !vt || count === 0)
      return /^(HeadingPairs|TitlesOfParts|HLinks|Notes|HiddenSlides|Words|Paragraphs)$/.test(name)
        ? ""
        : serialize(node);
    const vector = (type: string, items: string[]): string =>
      `<${vt}:vector size="${items.length}" baseType="${type}">${items.join("")}</${vt}:vector>`;
    const text = (words: string): string => `<${vt}:lpstr>${escapeText(words)}</${vt}:lpstr>`;
    const pair = [text("Slide Titles"), `<${vt}:i4>${count}</${vt}:i4>`].map(
      (inner) => `<${vt}:variant>${inner}</${vt}:variant>`,
    );
    return `<${prefix}HeadingPairs>${vector("variant", pair)}</${prefix}HeadingPairs><${node.name}>${vector("lpstr", titles().map(text))}</${node.name}>`;
  };
  return `${XML_DECLARATION}${startTag(template)}${elementsOf(template).map(write).join("")}</${template.name}>`;
}
