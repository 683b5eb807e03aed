import { child, descendants, removeChildren, rewrite, type XmlElement } from "../../../package/xml/tree.js";
import type { PdfRules } from "../../contract/format.js";
import { freezeFields } from "./freeze-fields.js";
import { nestLongTables } from "./nest-long-tables.js";
import { orderNumbers } from "./order-numbers.js";
import { respellBoxes } from "./respell-boxes.js";
import { followRunningHeaders } from "./running-headers.js";
import { countSectionPages } from "./section-pages.js";
import { showAsWord } from "./show-as-word.js";
import { addLinkStyle, styleLinks } from "./style-links.js";
import { wordManuscript } from "./word-manuscript.js";

const PART_KINDS = `officeDocument styles numbering settings fontTable theme themeOverride header footer footnotes
  endnotes comments chart chartUserShapes diagramData diagramLayout diagramQuickStyle diagramColors diagramDrawing
  customXml customXmlProps core-properties extended-properties custom-properties extendedProperties customProperties`;

export const WORD_PDF: PdfRules = {
  application: "Writer",
  importFilter: "MS Word 2007 XML",
  exportFilter: "writer_pdf_Export",
  partKinds: new Set(PART_KINDS.split(/\s+/)),
  mayNeedChanges: /[<:](fldChar|fldSimple|hyperlink|sym|footnotes|endnotes|rtl|bidi)[\s/>]/,
  adaptPart(root) {
    unwrapNoteControls(root);
    showAsWord(root);
    freezeFields(root);
    dropFontsNamedAsPaths(root);
    respellBoxes(root);
    styleLinks(root);
    orderNumbers(root);
  },
  manuscriptOf: wordManuscript,
  adaptPackage(wordPackage, { tagged }) {
    addLinkStyle(wordPackage);
    followRunningHeaders(wordPackage);
    countSectionPages(wordPackage);
    // A screen reader must find the table as it is.
    if (!tagged) nestLongTables(wordPackage);
  },
};

/** LibreOffice 7.4 cannot load a file whose notes start with content controls. */
function unwrapNoteControls(root: XmlElement): void {
  if (root.name !== "w:footnotes" && root.name !== "w:endnotes") return;
  rewrite(root, (node) => (node.name === "w:sdt" ? (child(node, "w:sdtContent")?.children ?? []) : undefined));
}

/** LibreOffice writes an embedded font to a file of the font's name. */
function dropFontsNamedAsPaths(root: XmlElement): void {
  for (const font of descendants(root, "w:font")) {
    if (/[/\\%]|\.\./.test(font.attributes["w:name"] ?? "")) {
      removeChildren(font, "w:embedRegular", "w:embedBold", "w:embedItalic", "w:embedBoldItalic");
    }
  }
}
