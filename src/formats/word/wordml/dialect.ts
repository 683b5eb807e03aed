import { NAMESPACES, STRICT_NAMESPACES, WORD_2003_NAMESPACE, type Prefix } from "../../../package/xml/namespaces.js";
import type { XmlElement } from "../../../package/xml/tree.js";

/** What differs between the vocabularies that Word writes. */
export interface Dialect {
  name: "transitional" | "strict" | "word2003";
  namespaces: Readonly<Record<Prefix, string>>;
  verticalMerge: string;
  /** The paragraph property that makes a list item, and its child that names the list. */
  listProperty: string;
  listId: string;
  /** Run properties for complex scripts. */
  complexBold: string;
  complexItalic: string;
  complexSize: string;
  /** Side names in `w:ind`, `w:jc` and borders. */
  left: string;
  right: string;
}

export const TRANSITIONAL: Dialect = {
  name: "transitional",
  namespaces: NAMESPACES,
  verticalMerge: "w:vMerge",
  listProperty: "w:numPr",
  listId: "w:numId",
  complexBold: "w:bCs",
  complexItalic: "w:iCs",
  complexSize: "w:szCs",
  left: "left",
  right: "right",
};

export const STRICT: Dialect = {
  ...TRANSITIONAL,
  name: "strict",
  namespaces: { ...NAMESPACES, ...STRICT_NAMESPACES },
  left: "start",
  right: "end",
};

export const WORD_2003: Dialect = {
  ...TRANSITIONAL,
  name: "word2003",
  namespaces: { ...NAMESPACES, w: WORD_2003_NAMESPACE },
  verticalMerge: "w:vmerge",
  listProperty: "w:listPr",
  listId: "w:ilfo",
  complexBold: "w:b-cs",
  complexItalic: "w:i-cs",
  complexSize: "w:sz-cs",
};

export function dialectOf(root: XmlElement): Dialect {
  return [STRICT, WORD_2003].find(({ namespaces }) => namespaces.w === root.attributes["xmlns:w"]) ?? TRANSITIONAL;
}
