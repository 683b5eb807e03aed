import { child, element, isElement, localName, type XmlElement } from "../../../package/xml/tree.js";

const names = (list: string): string[] => list.trim().split(/\s+/);

const SIDES = names("top start left bottom end right insideH insideV tl2br tr2bl between bar");

/** The properties that hold a border or a margin for each side. */
export const SIDE_HOLDERS = names("w:tcBorders w:tcMar w:tblBorders w:tblCellMar w:pBdr w:pgBorders");

/** The order of children that ISO 29500 prescribes, by local name. Word 2003 spellings stand beside their heirs. */
export const CHILD_ORDER: Readonly<Record<string, readonly string[]>> = {
  "w:document": ["background"],
  "w:p": ["pPr"],
  "w:r": ["rPr"],
  "w:tc": ["tcPr"],
  "w:tr": ["tblPrEx", "trPr"],
  "w:tbl": ["tblPr", "tblGrid"],
  "w:pPr": names(`pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr listPr suppressLineNumbers pBdr
    shd tabs suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi
    adjustRightInd snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection
    textAlignment textboxTightWrap outlineLvl divId cnfStyle rPr sectPr pPrChange`),
  "w:rPr": names(`ins del moveFrom moveTo rStyle rFonts font b bCs b-cs i iCs i-cs caps smallCaps strike dstrike outline
    shadow emboss imprint noProof snapToGrid vanish webHidden color spacing w kern position sz szCs sz-cs highlight u
    effect bdr shd fitText vertAlign rtl cs em lang eastAsianLayout specVanish oMath rPrChange`),
  "w:tcPr": names(`cnfStyle tcW gridSpan hMerge hmerge vMerge vmerge tcBorders shd noWrap tcMar textDirection textFlow
    tcFitText vAlign hideMark headers cellIns cellDel cellMerge tcPrChange`),
  "w:tblPr": names(`tblStyle tblpPr tblOverlap bidiVisual tblStyleRowBandSize tblStyleColBandSize tblW jc
    tblCellSpacing tblInd tblBorders shd tblLayout tblCellMar tblLook tblCaption tblDescription tblPrChange`),
  "w:tblPrEx": names("tblW jc tblCellSpacing tblInd tblBorders shd tblLayout tblCellMar tblLook tblPrExChange"),
  ...Object.fromEntries(SIDE_HOLDERS.map((name) => [name, SIDES])),
  "w:sectPr": names(`headerReference footerReference footnotePr endnotePr type pgSz pgMar paperSrc pgBorders lnNumType
    pgNumType cols formProt vAlign noEndnote titlePg textDirection bidi rtlGutter docGrid printerSettings`),
  "w:numPr": names("ilvl numId numberingChange ins"),
  "w:listPr": names("ilvl ilfo"),
  "w:checkBox": names("size sizeAuto default checked"),
  "w:ddList": names("result default listEntry"),
  "w:sdt": names("sdtPr sdtEndPr sdtContent"),
  "w:numbering": names("numPicBullet abstractNum num numIdMacAtCleanup"),
  "w:lists": names("listPicBullet listDef list ilfoMacAtCleanup"),
  "w:settings": names(`writeProtection view zoom removePersonalInformation removeDateAndTime doNotDisplayPageBoundaries
    displayBackgroundShape printPostScriptOverText printFractionalCharacterWidth printFormsData embedTrueTypeFonts
    embedSystemFonts saveSubsetFonts saveFormsData mirrorMargins alignBordersAndEdges bordersDoNotSurroundHeader
    bordersDoNotSurroundFooter gutterAtTop hideSpellingErrors hideGrammaticalErrors activeWritingStyle proofState
    formsDesign attachedTemplate linkStyles stylePaneFormatFilter stylePaneSortMethod documentType mailMerge revisionView
    trackRevisions doNotTrackMoves doNotTrackFormatting documentProtection autoFormatOverride styleLockTheme
    styleLockQFSet defaultTabStop autoHyphenation consecutiveHyphenLimit hyphenationZone doNotHyphenateCaps showEnvelope
    summaryLength clickAndTypeStyle defaultTableStyle evenAndOddHeaders`),
  "w:wordDocument": names(`SmartTagType schemaLibrary ignoreSubtree ignoreElements DocumentProperties
    CustomDocumentProperties fonts frameset lists styles divs docOleData docSuppData shapeDefaults bgPict docPr body`),
};

/** Adds an element where the schema puts it, after any of the same name. */
export function insertInOrder(parent: XmlElement, node: XmlElement): XmlElement {
  const order = CHILD_ORDER[parent.name] ?? [];
  const rank = ({ name }: XmlElement): number => {
    const index = name.startsWith("w14:") ? -1 : order.indexOf(localName(name));
    return index < 0 ? order.length : index;
  };
  return insertBefore(parent, node, (other) => rank(other) > rank(node));
}

/** Adds an element before the first child that belongs later, or else at the end. */
export function insertBefore(
  parent: XmlElement,
  node: XmlElement,
  isLater: (other: XmlElement) => boolean,
): XmlElement {
  const before = parent.children.findIndex((other) => isElement(other) && isLater(other));
  parent.children.splice(before < 0 ? parent.children.length : before, 0, node);
  return node;
}

/** Puts an element in the place of the one of its name. */
export function setChild(parent: XmlElement, node: XmlElement): XmlElement {
  parent.children = parent.children.filter((other) => !isElement(other) || other.name !== node.name);
  return insertInOrder(parent, node);
}

/** The element along a path of child names, created where it is missing. */
export function ensureChild(parent: XmlElement, ...path: string[]): XmlElement {
  return path.reduce((outer, name) => child(outer, name) ?? insertInOrder(outer, element(name)), parent);
}
