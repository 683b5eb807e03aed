import type { Operand } from "../../../../language/host.js";
import { parseExpression } from "../../../../language/parse-expression.js";
import { dropForbidden, escapeAttribute, escapeText, unescapeXml } from "../../../../package/xml/escape.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { actionSlot, rawSlot, setDynamicAttribute } from "../../../shared/nodes.js";
import type { RenderState } from "../../../shared/writing/render-state.js";
import { MARKER_START, plainTemplate } from "../../../shared/plain-template.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../../../shared/safe-url.js";
import { setInstruction, type FieldCode } from "../../wordml/field-codes.js";
import type { Draft, DraftPart } from "../draft/draft.js";
import { linkTarget } from "../slots/hyperlink.js";

// What Word itself writes for a link that leads nowhere.
const NO_ADDRESS = "about:blank";
/** A value at the start of an address, or in its host name, whose sample must fit there. */
const FIRST_VALUE = /^(https?:\/\/[\w.-]*)?\$\{([^}]*)\}(.*)$/is;
const OTHER_SCHEME = /^(?!https?:|mailto:|tel:)[^$<[]/i;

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
    const slot = address && addressSlot(address, location, draft, (url, state) => linkTarget(state, url, dialect));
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
  const slot = address && addressSlot(address, location, draft, escape);
  return slot ? [rawSlot(escape(before!)), slot, rawSlot(escape(after!))] : undefined;
}

// Word percent-encodes the braces, and anything else unusual, of a marker in an address.
function decodeMarkers(address: string): string {
  return address.replace(/(\$|%24)(\{|%7b).*?(\}|%7d)/gi, (marker) => {
    try {
      return decodeURIComponent(marker);
    } catch {
      return marker;
    }
  });
}

function addressSlot(
  encoded: string,
  location: string,
  draft: Draft,
  finish: (url: string, state: RenderState) => string,
): XmlElement | undefined {
  const address = decodeMarkers(encoded);
  if (!MARKER_START.test(address)) return undefined;
  // A value that starts the address is checked as one. Any other is a piece of it, and can add no structure.
  const [, scheme = "", typed = "", after = ""] = FIRST_VALUE.exec(address) ?? [];
  const first = parseExpression(typed);
  const rest = first ? after : address;
  const keptSigns = /^mailto:/i.test(address) ? /%40/g : /^tel:/i.test(address) ? /%2B/g : /^$/;
  const encode = (text: string): string =>
    encodeURIComponent(dropForbidden(text)).replace(keptSigns, decodeURIComponent);
  const body = plainTemplate(rest, location, { fixed: escapeText, value: encode }, draft.context.faults);
  if (!first && !body) return undefined;
  const sample = scheme ? "example" : SAMPLE_URL;
  const operands: Operand[] = first ? [{ expression: first, use: { as: "text", sample } }] : [];
  const isTheAuthorsOwn = OTHER_SCHEME.test(address);
  return actionSlot(
    {
      name: "address",
      operands,
      run: (context, [value], render) => {
        const start = !first ? "" : scheme ? scheme + encode(String(value)) : String(value);
        const text = start + (body ? unescapeXml(render()) : rest);
        const url = isTheAuthorsOwn ? text : safeUrl(text);
        if (text && !url) context.report("INVALID_FORMAT", BAD_LINK);
        return finish(url || NO_ADDRESS, context.state);
      },
    },
    { location, source: address },
    body,
  );
}
