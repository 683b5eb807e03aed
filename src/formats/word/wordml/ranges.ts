import type { XmlElement } from "../../../package/xml/tree.js";

/** One end of a bookmark, a comment's range or an editing permission. */
export interface RangeMark {
  kind: "bookmark" | "comment" | "permission";
  end: "start" | "end";
  idAttribute: string;
  /** The same for both ends. */
  key: string;
}

const MARKS: Record<string, [RangeMark["kind"], RangeMark["end"]]> = {
  "w:bookmarkStart": ["bookmark", "start"],
  "w:bookmarkEnd": ["bookmark", "end"],
  "w:commentRangeStart": ["comment", "start"],
  "w:commentRangeEnd": ["comment", "end"],
  "w:permStart": ["permission", "start"],
  "w:permEnd": ["permission", "end"],
  "Word.Bookmark.Start": ["bookmark", "start"],
  "Word.Bookmark.End": ["bookmark", "end"],
  "Word.Comment.Start": ["comment", "start"],
  "Word.Comment.End": ["comment", "end"],
};

/** Word 2003 writes bookmarks, comments and revisions as one element with a type. */
export function annotationType({ name, attributes }: XmlElement): string | undefined {
  return name === "aml:annotation" ? attributes["w:type"] : undefined;
}

export function rangeMarkOf(node: XmlElement): RangeMark | undefined {
  const type = annotationType(node);
  if (!Object.hasOwn(MARKS, type ?? node.name)) return undefined;
  const [kind, end] = MARKS[type ?? node.name]!;
  const idAttribute = type ? "aml:id" : "w:id";
  return { kind, end, idAttribute, key: `${kind} ${node.attributes[idAttribute]}` };
}

export const LONGEST_BOOKMARK_NAME = 40;

/** For a link within the document: the attribute that names its bookmark. */
export function anchorAttributeOf({ name, attributes }: XmlElement): string | undefined {
  if (name === "w:hyperlink" && !attributes["r:id"]) return "w:anchor";
  return name === "w:hlink" && !attributes["w:dest"] ? "w:bookmark" : undefined;
}

/** The key of the range that a comment's reference belongs to. */
export function commentKeyOf(node: XmlElement): string | undefined {
  if (node.name === "w:commentReference") return `comment ${node.attributes["w:id"]}`;
  return annotationType(node) === "Word.Comment" ? `comment ${node.attributes["aml:id"]}` : undefined;
}
