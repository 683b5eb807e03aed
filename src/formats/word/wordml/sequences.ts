import type { XmlElement } from "../../../package/xml/tree.js";
import { allFieldsIn, keepResults } from "./field-codes.js";

/** The instruction of a caption's number. */
export const SEQUENCE = /^\s*SEQ\s/i;
// Other switches restart the count or write it in letters.
export const PLAIN_SEQUENCE = /^\s*SEQ\s+\S+(\s*\\\*\s*(ARABIC|MERGEFORMAT))*\s*$/i;

/** LibreOffice would count all captions through, also those that start again in each chapter. */
export function keepCaptions(root: XmlElement): void {
  const captions = allFieldsIn(root).filter(({ instruction }) => SEQUENCE.test(instruction));
  if (captions.some(({ instruction }) => !PLAIN_SEQUENCE.test(instruction))) keepResults(root, /^\s*(SEQ|STYLEREF)\s/i);
}
