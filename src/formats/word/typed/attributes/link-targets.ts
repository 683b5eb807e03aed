import { escapeAttribute, escapeText } from "../../../../package/xml/escape.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { addressSlot } from "../../../writers/address-slot.js";
import { rawSlot, setDynamicAttribute } from "../../../program/nodes.js";
import { setInstruction, type FieldCode } from "../../wordml/field-codes.js";
import type { Draft, DraftPart } from "../draft/draft.js";
import { linkTarget } from "../slots/hyperlink.js";

/** Fills the markers in the address of a hyperlink element, or of a linked picture or shape. */
export function fillLinkTarget(node: XmlElement, part: DraftPart, location: string, draft: Draft): void {
  const { dialect } = draft;
  if (node.name === "w:fldSimple") {
    const nodes = instructionNodes(node.attributes["w:instr"] ?? "", escapeAttribute, location, draft);
    if (nodes) setDynamicAttribute(node, "w:instr", ...nodes);
  } else if (["w:hyperlink", "w:hlink", "a:hlinkClick"].includes(node.name)) {
    const attribute = node.name === "w:hlink" ? "w:dest" : "r:id";
    const value = node.attributes[attribute];
    const address = draft.package
      ? draft.package.relationships(part.name).find(({ id }) => id === value)?.target
      : value;
    const slot =
      address && addressSlot(address, location, draft.context.faults, (url, state) => linkTarget(state, url, dialect));
    if (slot) setDynamicAttribute(node, attribute, slot);
  }
}

/** Fills the markers in the address of a HYPERLINK field. */
export function fillLinkField(field: FieldCode, location: string, draft: Draft): void {
  const nodes = instructionNodes(field.instruction, escapeText, location, draft);
  if (nodes) setInstruction(field, nodes);
}

function instructionNodes(
  instruction: string,
  escape: (text: string) => string,
  location: string,
  draft: Draft,
): XmlElement[] | undefined {
  const [, before, address, after] = /^(\s*HYPERLINK\s+")([^"]*)(".*)$/is.exec(instruction) ?? [];
  const slot = address && addressSlot(address, location, draft.context.faults, escape);
  return slot ? [rawSlot(escape(before!)), slot, rawSlot(escape(after!))] : undefined;
}
