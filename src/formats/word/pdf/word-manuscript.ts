import { posix } from "node:path";
import type { OfficePackage } from "../../../package/office-package.js";
import { kindOf } from "../../../package/relationships.js";
import { child, elementsOf, textOf, valueAt, type XmlElement } from "../../../package/xml/tree.js";
import type { Manuscript } from "../../contract/format.js";
import { Styles } from "../wordml/styles.js";

/** They show nothing, or show a value that LibreOffice works out. */
const PASSED_OVER = new Set(["w:pPr", "w:rPr", "w:del", "w:moveFrom", "w:fldSimple", "mc:Fallback"]);
/** What does not part the text before it from the text after it. */
const WITHIN_WORDS = /^w:(r|rPr|t|softHyphen|proofErr|bookmarkStart|bookmarkEnd|lastRenderedPageBreak)$/;
const SYMBOL_FONT = /^(Symbol|Wingdings|Webdings|MT Extra|Marlett)|Dingbats/i;
const isOn = (node: XmlElement | undefined): boolean =>
  node !== undefined && !/^(0|false|off)$/.test(node.attributes["w:val"] ?? "");

export function wordManuscript(wordPackage: OfficePackage): Manuscript {
  const { main } = wordPackage;
  const [styles] = wordPackage.related(main.name, "styles");
  // Parsing the styles takes longer than all the rest, and few of them hide text.
  const mayHide = styles?.bytes.includes("vanish");
  const reader = new TextReader(new Styles(mayHide ? styles!.root : undefined));
  reader.read(main.root);

  for (const kind of ["footnote", "endnote"]) {
    const isWanted = (note: XmlElement): boolean => reader.notes.has(`w:${kind}Reference ${note.attributes["w:id"]}`);
    const parts = reader.notes.size > 0 ? wordPackage.related(main.name, `${kind}s`) : [];
    for (const note of parts.flatMap(({ root }) => elementsOf(root).filter(isWanted))) reader.read(note);
  }
  // Only the first page is sure to exist.
  const links = wordPackage.relationships(main.name);
  const type = isOn(child(reader.firstSection, "w:titlePg")) ? "first" : "default";
  for (const { attributes } of elementsOf(reader.firstSection).filter((node) => node.attributes["w:type"] === type)) {
    const link = links.find(({ id }) => id === attributes["r:id"]);
    const part = link && wordPackage.targetOf(main.name, link);
    if (part) reader.read(part.root);
  }
  const leftOut = links
    .filter((link) => ["aFChunk", "subDocument"].includes(kindOf(link)))
    .map(
      ({ target }) =>
        `the imported file ${posix.basename(target)}. Save the template in Word, or insert the file with ?document`,
    );
  return { lines: reader.lines.map((text) => ({ text })), leftOut, hasEquations: reader.hasEquations };
}

class TextReader {
  readonly lines: string[] = [];
  readonly notes = new Set<string>();
  firstSection: XmlElement | undefined;
  hasEquations = false;
  #line = "";
  #openFields = 0;

  constructor(private readonly styles: Styles) {}

  read(node: XmlElement, paragraph?: XmlElement): void {
    const { name, attributes } = node;
    this.firstSection ??= name === "w:sectPr" ? node : name === "w:pPr" ? child(node, "w:sectPr") : undefined;
    if (name === "m:oMath") this.hasEquations = true;
    if (name === "w:fldChar") this.#openFields += { begin: 1, end: -1 }[attributes["w:fldCharType"] ?? ""] ?? 0;
    if (name.endsWith("noteReference")) this.notes.add(`${name} ${attributes["w:id"]}`);
    if (name === "w:t" && this.#openFields <= 0) this.#line += textOf(node);
    if (!WITHIN_WORDS.test(name)) this.#line += " ";
    if (PASSED_OVER.has(name) || this.#isHidden(node, paragraph)) return;
    if (name !== "w:p") {
      for (const inner of elementsOf(node)) this.read(inner, paragraph);
      return;
    }
    const outer = this.#line;
    this.#line = "";
    for (const inner of elementsOf(node)) this.read(inner, node);
    const text = this.#line.replace(/\s+/g, " ").trim();
    if (text) this.lines.push(text);
    this.#line = outer;
  }

  #isHidden(node: XmlElement, paragraph: XmlElement | undefined): boolean {
    switch (node.name) {
      case "w:r": {
        const properties = child(node, "w:rPr");
        if (!child(node, "w:t") || child(node, "w:fldChar") || !paragraph) return false;
        const isSymbol = SYMBOL_FONT.test(child(properties, "w:rFonts")?.attributes["w:ascii"] ?? "");
        return isSymbol || isOn(this.styles.runProperty(properties, paragraph, "w:vanish"));
      }
      case "w:tc": {
        const merge = child(node, "w:tcPr", "w:vMerge");
        return merge !== undefined && valueAt(merge) !== "restart";
      }
      case "w:tr":
        return child(node, "w:trPr", "w:del") !== undefined;
      case "wp:anchor":
      case "wp:inline":
        return /^(1|true)$/.test(child(node, "wp:docPr")?.attributes.hidden ?? "");
      case "wps:wsp":
        // WordArt is drawn as curves.
        return (child(node, "wps:bodyPr", "a:prstTxWarp")?.attributes.prst ?? "textNoShape") !== "textNoShape";
      default:
        return /visibility:\s*hidden/.test(node.attributes.style ?? "");
    }
  }
}
