import { descendants, type XmlElement } from "../../../package/xml/tree.js";

const [EMPTY, TICKED, CROSSED] = ["25A1", "2611", "2612"];

const BOXES = new Map([
  ["wingdings:6F", EMPTY],
  ["wingdings:A8", EMPTY],
  ["wingdings:FE", TICKED],
  ["wingdings:78", CROSSED],
  ["wingdings:FD", CROSSED],
  ["wingdings 2:2A", EMPTY],
  ["wingdings 2:30", EMPTY],
  ["wingdings 2:A3", EMPTY],
  ["wingdings 2:52", TICKED],
  ["wingdings 2:51", CROSSED],
  ["wingdings 2:53", CROSSED],
  ["wingdings 2:54", CROSSED],
]);

/**
 * Spells Wingdings boxes in Unicode, in the font that comes with every LibreOffice. Left as they are, some are drawn
 * wrongly, and a ticked one is searched, copied and read aloud as "R" or "þ".
 */
export function respellBoxes(root: XmlElement): void {
  for (const { attributes } of descendants(root, "w:sym")) {
    const code = attributes["w:char"]?.toUpperCase().replace(/^[0F]0(?=..$)/, "");
    const box = BOXES.get(`${attributes["w:font"]?.toLowerCase()}:${code}`);
    if (box) Object.assign(attributes, { "w:font": "OpenSymbol", "w:char": box });
  }
}
