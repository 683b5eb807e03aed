import { child, element, elementsOf, type XmlElement } from "../../../../../package/xml/tree.js";
import type { Conversion } from "../conversion.js";
import { ENDNOTE_PLACE, FOOTNOTE_PLACE, NOTE_NUMBERING } from "./formatting.js";
import { group, required, shape, toggle, valued, type Children, type ElementConverter } from "./shape.js";
import { integer, keyOf, language, oneOf, onOff, text, unsigned } from "./values.js";

const lenient = (children: Children): ElementConverter => shape({}, children, { lenient: true });

/** Word 2003 names these options by their opposites: one that is absent there is on in OOXML. */
function withOpposites(node: XmlElement, opposites: Record<string, string>): XmlElement {
  const on = elementsOf(node).filter(({ attributes }) => onOff(attributes["w:val"] ?? "") !== "0");
  const present = new Set(on.map(({ name }) => keyOf(name)));
  const implied = Object.entries(opposites).filter(([name]) => !present.has(keyOf(`w:${name}`)));
  return { ...node, children: [...node.children, ...implied.map(([, name]) => element(`w:${name}`))] };
}

const compatibilityOptions = lenient({
  [`useSingleBorderforContiguousCells|origWordTableRules wpJustification noTabHangInd noLeading spaceForUL
    noColumnBalance balanceSingleByteDoubleByteWidth noExtraLineSpacing doNotLeaveBackslashAlone ulTrailSpace
    doNotExpandShiftReturn spacingInWholePoints lineWrapLikeWord6 printBodyTextBeforeHeader printColBlack wpSpaceWidth
    showBreaksInFrames subFontBySize suppressBottomSpacing suppressTopSpacing
    suppressSpacingAtTopOfPage|suppressTopSpacingMac5 suppressTopSpacingWP suppressSpBfAfterPgBrk swapBordersFacingPages
    convMailMergeEsc truncateFontHeightsLikeWP6|truncateFontHeight mwSmallCaps usePrinterMetrics
    doNotSuppressParagraphBorders|ww6BorderRules wrapTrailSpaces footnoteLayoutLikeWW8 shapeLayoutLikeWW8
    alignTablesRowByRow forgetLastTabAlignment adjustLineHeightInTable autoSpaceLikeWord95 noSpaceRaiseLower
    doNotUseHTMLParagraphAutoSpacing layoutRawTableWidth layoutTableRowsApart
    useWord97LineBreakRules|useWord97LineBreakingRules doNotBreakWrappedTables doNotSnapToGridInCell
    selectFldWithFirstOrLastChar|selectEntireFieldWithStartOrEnd applyBreakingRules doNotWrapTextWithPunct
    doNotUseEastAsianBreakRules useWord2002TableStyleRules growAutofit useFELayout`]: toggle,
});

const OPPOSITE_OPTIONS = {
  breakWrappedTables: "doNotBreakWrappedTables",
  snapToGridInCell: "doNotSnapToGridInCell",
  wrapTextWithPunct: "doNotWrapTextWithPunct",
  useAsianBreakRules: "doNotUseEastAsianBreakRules",
  dontGrowAutofit: "growAutofit",
};

// The mode makes later versions of Word lay the pages out as they do for the Word 2003 file.
const compat: ElementConverter = (node, name, conversion) => {
  const options = compatibilityOptions(withOpposites(node, OPPOSITE_OPTIONS), name, conversion)!;
  const mode = { "w:name": "compatibilityMode", "w:uri": "http://schemas.microsoft.com/office/word", "w:val": "11" };
  options.children.push(element("w:compatSetting", mode));
  return options;
};

function noteSettings(place: Children, kind: "footnote" | "endnote"): ElementConverter {
  const convert = lenient({ ...place, ...NOTE_NUMBERING });
  return (node, name, conversion) => {
    const converted = convert(node, name, conversion)!;
    converted.children.push(...conversion.addSeparators(kind, elementsOf(node, `w:${kind}`)));
    return converted;
  };
}

const lineBreaks = shape({ lang: required(language, "ja-JP"), val: required(text) });

// What is not listed concerns the editing window, saving as a web page or attached XML schemas.
const settings = lenient({
  view: valued(oneOf("none print outline masterPages normal web")),
  zoom: shape({ val: oneOf("none fullPage bestFit textFit"), percent: required(unsigned, "100") }),
  [`removePersonalInformation doNotDisplayPageBoundaries|dontDisplayPageBoundaries displayBackgroundShape
    printPostScriptOverText printFractionalCharacterWidth printFormsData embedTrueTypeFonts saveSubsetFonts
    saveFormsData mirrorMargins alignBordersAndEdges bordersDoNotSurroundHeader|bordersDontSurroundHeader
    bordersDoNotSurroundFooter|bordersDontSurroundFooter gutterAtTop hideSpellingErrors hideGrammaticalErrors
    formsDesign linkStyles trackRevisions`]: toggle,
  documentProtection: shape({
    edit: oneOf("none readOnly comments trackedChanges forms"),
    "formatting enforcement": onOff,
  }),
  autoFormatOverride: toggle,
  defaultTabStop: valued(unsigned),
  autoHyphenation: toggle,
  "consecutiveHyphenLimit hyphenationZone": valued(unsigned),
  doNotHyphenateCaps: toggle,
  "clickAndTypeStyle defaultTableStyle": valued(text),
  "evenAndOddHeaders bookFoldRevPrinting bookFoldPrinting": toggle,
  [`bookFoldPrintingSheets drawingGridHorizontalSpacing drawingGridVerticalSpacing displayHorizontalDrawingGridEvery
    displayVerticalDrawingGridEvery`]: valued(integer),
  "doNotUseMarginsForDrawingGridOrigin|useMarginsForDrawingGridOrigin": toggle,
  "drawingGridHorizontalOrigin drawingGridVerticalOrigin": valued(unsigned),
  "doNotShadeFormData noPunctuationKerning": toggle,
  characterSpacingControl: valued(
    oneOf("doNotCompress|DontCompress compressPunctuation compressPunctuationAndJapaneseKana"),
  ),
  "printTwoOnOne strictFirstAndLastChars": toggle,
  "noLineBreaksAfter noLineBreaksBefore": lineBreaks,
  footnotePr: noteSettings(FOOTNOTE_PLACE, "footnote"),
  endnotePr: noteSettings(ENDNOTE_PLACE, "endnote"),
  compat,
  docVars: group({ "docVar*": shape({ "name val": required(text) }) }),
});

/** The children of `w:settings` for a `w:docPr`. */
export function convertSettings(node: XmlElement, conversion: Conversion): XmlElement[] {
  const merge = child(node, "w:mailMerge");
  if (merge) conversion.warn(merge, "The link to a mail merge data source is left out of a .docx.");
  const protection = child(node, "w:documentProtection");
  if (/[^0]/.test(protection?.attributes["w:unprotectPassword"] ?? "")) {
    conversion.warn(protection!, "A .docx keeps the editing restriction, but not its password.");
  }
  const complete = withOpposites(node, { punctuationKerning: "noPunctuationKerning" });
  return elementsOf(settings(complete, "w:settings", conversion));
}
