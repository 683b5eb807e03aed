import { contains } from "../../../../package/xml/editing.js";
import {
  child,
  descendants,
  element,
  elementsOf,
  isElement,
  removeChildren,
  valueAt,
  type XmlElement,
} from "../../../../package/xml/tree.js";
import { isMarker, isRichMarker, isSlot } from "../../../program/nodes.js";
import { ensureChild } from "../../wordml/child-order.js";
import { isDefaultStyle } from "../../wordml/rich/rich-styles.js";
import { ensureRelated } from "../../wordml/word-parts.js";
import type { Draft } from "../draft/draft.js";
import { styleIdOf, Styles } from "../../wordml/styles.js";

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

  const settings = draft.package
    ? draft.open(ensureRelated(draft.package, "settings"), "settings").root
    : ensureChild(draft.main.root, "w:docPr");
  const options = child(settings, "w:compat") ?? insert(settings, "w:compat", (name) => LATER_SETTINGS.test(name));
  removeChildren(options, OPTION);
  insert(options, OPTION, (name) => !EARLIER_OPTIONS.test(name));
}

/** A form field has become a slot by now. */
function isValue(node: XmlElement): boolean {
  return isMarker(node) ? node.sign === "$" : isSlot(node);
}

function justificationReader({ styles: root }: Draft): (paragraph: XmlElement) => boolean {
  const styles = new Styles(root);
  const normal = elementsOf(root, "w:style").find(
    (style) => style.attributes["w:type"] === "paragraph" && isDefaultStyle(style),
  );
  const ofNormal = valueAt(normal, "w:pPr", "w:jc");
  const ofDocument = valueAt(root, "w:docDefaults", "w:pPrDefault", "w:pPr", "w:jc");
  return (paragraph) => {
    const alignment = styles.property(paragraph, "w:jc") ?? (styleIdOf(paragraph) ? undefined : ofNormal) ?? ofDocument;
    return JUSTIFIED.test(alignment ?? "");
  };
}

function insert(parent: XmlElement, name: string, isLater: (name: string) => boolean): XmlElement {
  const node = element(name);
  const later = parent.children.findIndex((other) => isElement(other) && isLater(other.name));
  parent.children.splice(later < 0 ? parent.children.length : later, 0, node);
  return node;
}
