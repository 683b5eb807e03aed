// Runs rich text through a host that writes plain, readable markup.
import { DEFAULT_LIMITS } from "../../../../../src/errors/limits.js";
import { readPicture } from "../../../../../src/pictures/read-picture.js";
import { TRANSITIONAL } from "../../../../../src/formats/word/wordml/dialect.js";
import { richBlocks } from "../../../../../src/formats/word/wordml/rich/rich-blocks.js";
import { escapeAttribute, escapeText } from "../../../../../src/package/xml/escape.js";
import { parseFragment } from "../../../../../src/package/xml/parse.js";
import { serialize } from "../../../../../src/package/xml/serialize.js";
import { readResult } from "../../../../support/read-result.js";
import { NAMESPACES } from "../../../../support/word.js";

export function convert(source, { syntax = "html", dialect = TRANSITIONAL, pPr = "", rPr = "" } = {}) {
  const lists = [];
  const told = [];
  const blocks = richBlocks(source, syntax, {
    dialect,
    paragraphProperties: parseFragment(`<w:pPr>${pPr}</w:pPr>`)[0],
    runProperties: parseFragment(`<w:rPr>${rPr}</w:rPr>`)[0],
    tell: (message) => told.push(message),
    columnWidth: 9000,
    styleId: (name) => name,
    startList: (kind, level, start) => String(lists.push({ kind, level, start })),
    link: (url, runs) =>
      url.startsWith("https:") ? `<w:hyperlink r:id="${escapeAttribute(url)}">${runs}</w:hyperlink>` : runs,
    loadPicture: (uri) => readPicture(uri, DEFAULT_LIMITS),
    picture: (_, alt, { width, height }) =>
      `<w:t>[${escapeText(alt)} ${Math.round(width)}×${Math.round(height)}]</w:t>`,
    runs: (text, properties) => `<w:r>${serialize(properties)}<w:t>${escapeText(text)}</w:t></w:r>`,
  });
  const xml = blocks.map((block) => block.xml ?? `<w:p>${block.properties}${block.runs}</w:p>`).join("");
  return { ...readResult(Buffer.from(`<w:body ${NAMESPACES}>${xml}</w:body>`)), blocks, lists, told };
}

/** The properties of a paragraph, run or cell, such as "b bCs color=FF0000". */
export function propertiesOf(node) {
  const describe = ({ name, attributes }) =>
    [name.slice(2), Object.values(attributes).join(",")].filter(Boolean).join("=");
  return (node.children.find(({ name }) => name === `${node.name}Pr`)?.children ?? []).map(describe).join(" ");
}
