// Every property is in one of three lists, or it is unknown.
import { inWords, words, type Tell } from "../findings.js";
import { isFalse } from "./measures.js";
import type { Properties } from "./properties.js";

export interface Vocabulary {
  drawn: ReadonlySet<string>;
  /** These have no bearing on a page, or shift text by less than a reader would see. */
  idle: ReadonlySet<string>;
}

const sides = (group: string, more = ""): string =>
  `top left bottom right ${more}`.trim().replace(/\w+/g, `${group}/$&`);

export const RUN: Vocabulary = {
  drawn: words(`rStyle rFonts b bCs i iCs caps smallCaps strike dstrike vanish specVanish color spacing w kern position
    sz szCs highlight u bdr shd vertAlign cs w14:ligatures del moveFrom`),
  idle: words("noProof lang webHidden snapToGrid effect oMath ins moveTo rPrChange"),
};

export const PARAGRAPH: Vocabulary = {
  drawn: words(`pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr/ilvl numPr/numId shd tabs spacing
    ind contextualSpacing jc outlineLvl snapToGrid autoSpaceDE autoSpaceDN suppressAutoHyphens textAlignment
    ${sides("pBdr", "between")}`),
  idle: words(`suppressLineNumbers kinsoku wordWrap overflowPunct topLinePunct adjustRightInd suppressOverlap divId
    textboxTightWrap textDirection cnfStyle pPrChange numPr/ins numPr/numberingChange pBdr/bar w15:collapsed`),
};

export const TABLE: Vocabulary = {
  drawn: words(`tblStyle tblpPr tblStyleRowBandSize tblStyleColBandSize tblW jc tblInd shd tblLayout tblLook
    ${sides("tblBorders", "insideH insideV")} ${sides("tblCellMar")}`),
  idle: words("tblOverlap tblCaption tblDescription tblPrChange tblPrExChange"),
};

export const ROW: Vocabulary = {
  drawn: words("gridBefore gridAfter wBefore wAfter cantSplit trHeight tblHeader jc hidden del"),
  idle: words("cnfStyle divId ins trPrChange"),
};

export const CELL: Vocabulary = {
  drawn: words(`tcW gridSpan hMerge vMerge shd noWrap textDirection vAlign hideMark
    ${sides("tcBorders", "insideH insideV tl2br tr2bl")} ${sides("tcMar")}`),
  idle: words("cnfStyle headers cellIns tcPrChange"),
};

const notes = (group: string): string => "pos numFmt numStart numRestart".replace(/\w+/g, `${group}/$&`);

export const SECTION: Vocabulary = {
  drawn:
    words(`headerReference footerReference type pgSz pgMar pgNumType cols vAlign titlePg rtlGutter textDirection docGrid
    ${sides("pgBorders")} ${notes("footnotePr")} ${notes("endnotePr")}`),
  idle: words("paperSrc formProt noEndnote printerSettings sectPrChange"),
};

/** These stand among a paragraph's properties, but have vocabularies of their own. */
const READ_APART = words("rPr sectPr");
const THEMED = "themeColor themeTint themeShade";
const BORDER = words(`val sz space color frame ${THEMED}`);
const WIDTH = words("w type");
const VALUE = words("val w14:val");

/** By the name of a property or its group. Any other has only a value. */
const ATTRIBUTES = new Map<string, ReadonlySet<string>>([
  ["rFonts", words("ascii hAnsi eastAsia cs asciiTheme hAnsiTheme eastAsiaTheme cstheme hint")],
  ["color", words(`val ${THEMED}`)],
  ["u", words(`val color ${THEMED}`)],
  ["shd", words(`val color fill themeFill themeFillTint themeFillShade ${THEMED}`)],
  ["spacing", words("val before after line lineRule beforeLines afterLines beforeAutospacing afterAutospacing")],
  ["ind", words("left right firstLine hanging leftChars rightChars firstLineChars hangingChars")],
  ["tabs", words("val pos leader")],
  ["framePr", words("w h hRule x y xAlign yAlign hAnchor vAnchor hSpace vSpace wrap anchorLock dropCap lines")],
  [
    "tblpPr",
    words(`leftFromText rightFromText topFromText bottomFromText vertAnchor horzAnchor tblpX tblpY tblpXSpec
      tblpYSpec`),
  ],
  ["tblLook", words("val firstRow lastRow firstColumn lastColumn noHBand noVBand")],
  ["trHeight", words("val hRule")],
  ["pgSz", words("w h orient code")],
  ["pgMar", words("top right bottom left header footer gutter")],
  ["pgNumType", words("fmt start chapSep")],
  ["cols", words("num space sep equalWidth")],
  ["docGrid", words("type linePitch charSpace")],
  ...each("headerReference footerReference", words("type r:id")),
  ...each("del moveFrom", words("id author date w16du:dateUtc")),
  ...each("bdr pBdr tblBorders tcBorders pgBorders", BORDER),
  ...each("tblW tblInd tblLayout tcW wBefore wAfter tblCellMar tcMar", WIDTH),
]);

function each(names: string, attributes: ReadonlySet<string>): [string, ReadonlySet<string>][] {
  return [...words(names)].map((name) => [name, attributes]);
}

/** Tells of the properties and attributes that are neither drawn nor idle, unless they are switched off. */
export function checkProperties(properties: Properties, { drawn, idle }: Vocabulary, tell: Tell): void {
  for (const [name, attributes] of properties) {
    if (idle.has(name) || READ_APART.has(name)) continue;
    const group = name.split("/")[0]!;
    if (drawn.has(name) || drawn.has(group)) {
      const known = ATTRIBUTES.get(group) ?? VALUE;
      for (const [key, value] of Object.entries(attributes))
        if (!known.has(key) && !isFalse(value))
          tell(key === "shadow" ? "a shadow" : `the attribute ${key} of w:${name}`);
    } else if (!isSwitchedOff(attributes.val ?? attributes["w14:val"] ?? attributes.w ?? attributes.countBy))
      tell(inWords(name.includes(":") ? name : `w:${name}`));
  }
}

const isSwitchedOff = (value: string | undefined): boolean => isFalse(value) || value === "none" || value === "default";
