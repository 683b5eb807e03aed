import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import type { Habits } from "../../../../pages/flow.js";
import { inWords, words } from "../findings.js";
import { isTrue, twips } from "../properties/measures.js";
import { isOn, overlay, readProperties, valueOf, type Properties } from "../properties/properties.js";

export interface Settings {
  habits: Habits;
  /** With those of compatibility. */
  properties: Properties;
  /** False when a table's style prevails over the common size and alignment of the default style. */
  normalOverridesTables: boolean;
  unknown: string[];
}

const DRAWN = words(`defaultTabStop evenAndOddHeaders mirrorMargins gutterAtTop autoHyphenation displayBackgroundShape
  clrSchemeMapping themeFontLang footnotePr endnotePr compat compatSetting doNotExpandShiftReturn
  doNotUseHTMLParagraphAutoSpacing adjustLineHeightInTable`);

/** These concern editing, saving and the screen. */
const IDLE = words(`writeProtection view zoom removePersonalInformation removeDateAndTime doNotDisplayPageBoundaries
  printPostScriptOverText printFractionalCharacterWidth embedTrueTypeFonts embedSystemFonts saveSubsetFonts
  saveFormsData hideSpellingErrors hideGrammaticalErrors activeWritingStyle proofState formsDesign attachedTemplate
  linkStyles stylePaneFormatFilter stylePaneSortMethod documentType mailMerge revisionView trackRevisions
  doNotTrackMoves doNotTrackFormatting documentProtection autoFormatOverride styleLockTheme styleLockQFSet
  consecutiveHyphenLimit hyphenationZone doNotHyphenateCaps showEnvelope summaryLength clickAndTypeStyle
  defaultTableStyle bookFoldPrintingSheets drawingGridHorizontalSpacing drawingGridVerticalSpacing
  displayHorizontalDrawingGridEvery displayVerticalDrawingGridEvery doNotUseMarginsForDrawingGridOrigin
  drawingGridHorizontalOrigin drawingGridVerticalOrigin doNotShadeFormData savePreviewPicture
  doNotValidateAgainstSchema saveInvalidXml ignoreMixedContent alwaysShowPlaceholderText doNotDemarcateInvalidXml
  saveXmlDataOnly useXSLTWhenSaving saveThroughXslt showXMLTags alwaysMergeEmptyNamespace updateFields
  hdrShapeDefaults docVars rsids m:mathPr uiCompat97To2003 attachedSchema doNotIncludeSubdocsInStats
  doNotAutoCompressPictures forceUpgrade captions readModeInkLockDown smartTagType sl:schemaLibrary shapeDefaults
  doNotEmbedSmartTags decimalSymbol listSeparator`);

/** These choose between habits of older programs that differ by a hair, or only in rare cases. */
const SLIGHT = words(`characterSpacingControl noPunctuationKerning strictFirstAndLastChars noLineBreaksAfter
  noLineBreaksBefore alignBordersAndEdges bordersDoNotSurroundHeader bordersDoNotSurroundFooter spaceForUL
  balanceSingleByteDoubleByteWidth doNotLeaveBackslashAlone ulTrailSpace useFELayout applyBreakingRules
  useNormalStyleForList doNotUseIndentAsNumberingTabStop useAltKinsokuLineBreakRules allowSpaceOfSameStyleInTable
  doNotSuppressIndentation doNotAutofitConstrainedTables autofitToFirstFixedWidthCell underlineTabInNumList
  displayHangulFixedWidth splitPgBreakAndParaMark doNotVertAlignCellWithSp doNotBreakConstrainedForcedTable
  doNotVertAlignInTxbx useAnsiKerningPairs cachedColBalance shapeLayoutLikeWW8 footnoteLayoutLikeWW8
  alignTablesRowByRow forgetLastTabAlignment layoutRawTableWidth layoutTableRowsApart useWord97LineBreakRules
  doNotBreakWrappedTables doNotSnapToGridInCell selectFldWithFirstOrLastChar doNotWrapTextWithPunct
  doNotUseEastAsianBreakRules useWord2002TableStyleRules growAutofit usePrinterMetrics showBreaksInFrames
  doNotSuppressParagraphBorders autoSpaceLikeWord95 lineWrapLikeWord6 noSpaceRaiseLower`);

export function readSettings(root: XmlElement | undefined): Settings {
  const compatibility = child(root, "w:compat");
  const properties = overlay(readProperties(root), readProperties(compatibility));
  const named = (name: string): string | undefined =>
    elementsOf(compatibility).find(({ attributes }) => attributes["w:name"] === name)?.attributes["w:val"];
  const isKnown = (name: string): boolean =>
    /^w1\d\w*:/.test(name) || [DRAWN, IDLE, SLIGHT].some((list) => list.has(name.split("/")[0]!));
  const unknown = [...properties.keys()].filter((name) => !isKnown(name) && isOn(properties, name));
  const isWord2013 = Number(named("compatibilityMode")) >= 15;
  return {
    habits: {
      tabWidth: Math.max(1, twips(valueOf(properties, "defaultTabStop")) ?? 36),
      isWord2013,
      addsSpacing: isOn(properties, "doNotUseHTMLParagraphAutoSpacing"),
      stretchesBrokenLines: !isOn(properties, "doNotExpandShiftReturn"),
      hasEvenHeaders: isOn(properties, "evenAndOddHeaders"),
      mirrorsMargins: isOn(properties, "mirrorMargins"),
    },
    properties,
    normalOverridesTables: isWord2013 || isTrue(named("overrideTableStyleFontSizeAndJustification")),
    unknown: unknown.map((name) => inWords(`w:${name}`).replace("the element", "the setting")),
  };
}
