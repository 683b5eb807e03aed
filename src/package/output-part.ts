import { RELATIONSHIPS_TYPE, relationshipsPartOf, relationshipsXml, type Relationship } from "./relationships.js";
import type { Packed } from "./zip/entry.js";
import type { TextPiece } from "./zip/fresh-text.js";

/** One file of a document that is being written. */
export interface OutputPart {
  name: string;
  contentType: string;
  /** Packed already, or text that is packed when the zip is written. */
  content: Packed | TextPiece[];
}

export function relationshipsPart(source: string, relationships: readonly Relationship[]): OutputPart {
  const content = [relationshipsXml(relationships)];
  return { name: relationshipsPartOf(source), contentType: RELATIONSHIPS_TYPE, content };
}

/** Unpacked. Fresh text counts in characters, which is near enough to bytes for a limit and far quicker to tell. */
export function sizeOf(content: OutputPart["content"]): number {
  return Array.isArray(content) ? content.reduce((total, piece) => total + piece.length, 0) : content.size;
}
