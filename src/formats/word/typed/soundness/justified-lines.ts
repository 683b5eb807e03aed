import { contains } from "../../../../package/xml/editing.js";
import { child, descendants, element, removeChildren, valueAt, type XmlElement } from "../../../../package/xml/tree.js";
import { isMarker, isRichMarker, isSlot } from "../../../program/nodes.js";
import { insertBefore } from "../../wordml/child-order.js";
import { styleIdOf, Styles } from "../../wordml/styles.js";
import type { Draft } from "../draft/draft.js";

const OPTION = "w:doNotExpandShiftReturn";
const JUSTIFIED = /^(both|(low|medium|high)Kashida|thaiDistribute)$/;
/** What the schema puts before the option in `w:compat`, and behind `w:compat` in the settings. */
const EARLIER_OPTIONS =
  /^w:(useSingleBorderforContiguousCells|origWordTableRules|wpJustification|noTabHangInd|noLeading|spaceForUL|noColumnBalance|balanceSingleByteDoubleByteWidth|transparentMetafiles|noExtraLineSpacing|doNotLeaveBackslashAlone|ulTrailSpace)$/;
const LATER_SETTINGS =
  /^(?!w:)|^w:(docVars|rsids|attachedSchema|themeFontLang|clrSchemeMapping|doNotIncludeSubdocsInStats|doNotAutoCompressPictures|forceUpgrade|captions|readModeInkLockDown|smartTagType|shapeDefaults|doNotEmbedSmartTags|decimalSymbol|listSeparator)$/;

/**
 * Word stretches a justified line that ends in a line break across the page, as it would each line of an address.
 * Turns that off where a value may land in justified text. Rich text can justify itself.
 */
export function keepLinesUnstretched(draft: Draft): void {
  const paragraphs = draft.stories.flatMap(({ root }) => descendants(root, "w:p"));
  const filled = paragraphs.filter((paragraph) => contains(paragraph, isValue));
  if (filled.length === 0) return;
  const isJustified = justificationReader(draft);
  if (!filled.some((paragraph) => isJustified(paragraph) || contains(paragraph, isRichMarker))) return;

  const settings = draft.ensure("settings", "w:docPr");
  const options =
    child(settings, "w:compat") ?? insertBefore(settings, element("w:compat"), ({ name }) => LATER_SETTINGS.test(name));
  removeChildren(options, OPTION);
  insertBefore(options, element(OPTION), ({ name }) => !EARLIER_OPTIONS.test(name));
}

/** A form field has become a slot by now. */
function isValue(node: XmlElement): boolean {
  return isMarker(node) ? node.sign === "$" : isSlot(node);
}

function justificationReader({ styles: root }: Draft): (paragraph: XmlElement) => boolean {
  const styles = new Styles(root);

  const ofNormal = valueAt(styles.normal, "w:pPr", "w:jc");
  const ofDocument = valueAt(root, "w:docDefaults", "w:pPrDefault", "w:pPr", "w:jc");
  return (paragraph) => {
    const alignment = styles.property(paragraph, "w:jc") ?? (styleIdOf(paragraph) ? undefined : ofNormal) ?? ofDocument;
    return JUSTIFIED.test(alignment ?? "");
  };
}
