import type { Token } from "../../../../language/syntax.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { stateSlot, tokenSlot } from "../../../program/nodes.js";
import { Unsuited } from "../../../contract/source.js";
import { RenderState } from "../../../program/render-state.js";
import { textElement } from "../../wordml/structure.js";
import { TEXT_START } from "../../wordml/text-runs.js";
import { hasRightToLeft, trimIndentation } from "../output/expand-text.js";
import type { FtlToken } from "../tokens/read-tokens.js";
import { LINE_BREAK, restoreWhitespace, TAB } from "../output/stand-ins.js";
import type { Island } from "./skeleton.js";

const NEEDS_FINISHING = /[<\u0590-\u08ff\ufb1d-\ufefc]/;
const BREAK = /(?:<\/w:t>\s*)?<w:(br|cr|tab)\s*\/>(?:\s*<w:t(?: xml:space="preserve")?>)?/g;

/** Turns the stand-ins and plain breaks in the content of a `w:t` into markup. Any other markup needs the parser. */
function finishText(content: string): string {
  if (!NEEDS_FINISHING.test(content)) return content;
  const text = content.replace(BREAK, (tag, name) => {
    if (tag.startsWith("</") !== /<w:t[ >]/.test(tag)) throw new Unsuited();
    return name === "tab" ? TAB : LINE_BREAK;
  });
  if (text.includes("<") || hasRightToLeft(text)) throw new Unsuited();
  return restoreWhitespace(
    text.replaceAll(LINE_BREAK, `</w:t><w:br/>${TEXT_START}`).replaceAll(TAB, `</w:t><w:tab/>${TEXT_START}`),
  );
}

export function textIsland({ tokens, keepsSpace }: Island): XmlElement {
  if (tokens.some((token) => token.type === "tag" || (token.type === "fixed" && /[<\r\n]/.test(token.text)))) {
    const trim = (text: string): string =>
      keepsSpace ? text : trimIndentation([text.replace(/\r\n?/g, "\n")]).join("");
    return textElement(
      stateSlot(
        "text",
        (_, body) => finishText(trim(body())),
        tokens.map((token) => tokenSlot(withoutState(token))),
      ),
    );
  }
  const finished = tokens.map((token): FtlToken =>
    token.type === "print" ? { ...token, write: (text, state) => finishText(token.write(text, state)) } : token,
  );
  return textElement(...finished.map((token) => tokenSlot(withoutState(token))));
}

const MOST_VARIANTS = 64;

/** Properties come in few variants, such as a merge that starts and one that goes on. Each is mended once. */
export function propertiesIsland({ name, tokens }: Island, mend: (xml: string) => string): XmlElement {
  const variants = new Map<string, string>();
  const write = (content: string): string => {
    let mended = variants.get(content);
    if (mended === undefined) {
      if (variants.size >= MOST_VARIANTS) variants.clear();
      variants.set(content, (mended = mend(`<${name}>${content}</${name}>`)));
    }
    return mended;
  };
  return stateSlot(
    "properties",
    (_, body) => write(body()),
    tokens.map((token) => tokenSlot(withoutState(token))),
  );
}

/** No suited token looks at the state of an .ftl. */
function withoutState(token: FtlToken): Token<RenderState> {
  return token as Token<unknown>;
}
