import type { Problem } from "../../errors/docgate-error.js";
import type { Operand } from "../../language/host.js";
import { parseExpression } from "../../language/parse-expression.js";
import { dropForbidden, escapeText, unescapeXml } from "../../package/xml/escape.js";
import type { XmlElement } from "../../package/xml/tree.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../markers/safe-url.js";
import { actionSlot } from "../program/nodes.js";
import type { RenderState } from "../program/render-state.js";
import { MARKER_START, plainTemplate } from "./plain-template.js";

// What Word itself writes for a link that leads nowhere.
export const NO_ADDRESS = "about:blank";
/** A value at the start of an address, or in its host name, whose sample must fit there. */
const FIRST_VALUE = /^(https?:\/\/[\w.-]*)?\$\{([^}]*)\}(.*)$/is;
const OTHER_SCHEME = /^(?!https?:|mailto:|tel:)[^$<[]/i;

// Office percent-encodes the braces, and anything else unusual, of a marker in an address.
export function decodeMarkers(address: string): string {
  return address.replace(/(\$|%24)(\{|%7b).*?(\}|%7d)/gi, (marker) => {
    try {
      return decodeURIComponent(marker);
    } catch {
      return marker;
    }
  });
}

/** The slot that fills the markers in a link's address, or undefined when it has none. */
export function addressSlot(
  encoded: string,
  location: string,
  faults: Problem[],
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
  const body = plainTemplate(rest, location, { fixed: escapeText, value: encode }, faults);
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
