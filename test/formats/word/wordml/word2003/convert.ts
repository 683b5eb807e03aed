import { DEFAULT_LIMITS } from "../../../../../src/errors/limits.js";
import { writeZippedPackage } from "../../../../../src/package/zipped-package.js";
import { word2003ToPackage } from "../../../../../src/formats/word/wordml/word2003/to-package.js";
import { parseXml } from "../../../../../src/package/xml/parse.js";
import { readResult, relationshipsOf } from "../../../../support/read-result.js";
import { word2003 } from "../../../../support/word.js";

export function convert(body, head = "", limits = {}) {
  const root = parseXml(word2003(body, head).toString(), "the file");
  const { wordPackage, warnings } = word2003ToPackage(root, { ...DEFAULT_LIMITS, ...limits });
  const result = readResult(writeZippedPackage(wordPackage));
  /** What a part's root element holds. */
  const inner = (part) => /^<\?.*?>\s*<[^>]*>([^]*)<\//.exec(result.files[part].toString())[1];
  return {
    ...result,
    warnings,
    inner,
    body: inner("word/document.xml").replace(/<\/?w:body>| xml:space="preserve"/g, ""),
    links: (part = "word/document.xml") => relationshipsOf(result.files, part),
  };
}

export const text = (content) => `<w:r><w:t>${content}</w:t></w:r>`;
export const paragraph = (content) => `<w:p>${text(content)}</w:p>`;
export const annotation = (type, id, more = "", content = "") =>
  `<aml:annotation aml:id="${id}" w:type="Word.${type}" ${more}>` +
  `${content && `<aml:content>${content}</aml:content>`}</aml:annotation>`;
