import type { Token } from "../../../../language/host.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import { FTL_WHITESPACE } from "../../../program/marks.js";
import { stateSlot, tokenSlot } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import { textElement } from "../../wordml/structure.js";
import { TEXT_START } from "../../wordml/text-runs.js";
import { hasComplexScript, trimIndentation } from "../output/expand-text.js";
import { restoreWhitespace } from "../output/stand-ins.js";
import type { FtlToken } from "../tokens/read-tokens.js";
import type { Island } from "./skeleton.js";

const NEEDS_FINISHING = /[<\u0590-\u109f\u1780-\u17ff\ufb1d-\ufefc]/;
const BREAK = /(?:<\/w:t>\s*)?<w:(br|cr|tab)\s*\/>(?:\s*<w:t(?: xml:space="preserve")?>)?/g;

/** Whether a run has printed something that only the parser can finish. The rest of its output then does not matter. */
export const needsParser = (): { isFound: boolean } => ({ isFound: false });

function giveUp(state: RenderState): string {
  state.recall(needsParser).isFound = true;
  return "";
}

/** Turns the stand-ins and plain breaks in the content of a `w:t` into markup. Any other markup needs the parser. */
function finishText(content: string, state: RenderState): string {
  if (!NEEDS_FINISHING.test(content)) return content;
  const text = content.replace(BREAK, (tag, name) => {
    if (tag.startsWith("</") !== /<w:t[ >]/.test(tag)) return giveUp(state);
    return name === "tab" ? FTL_WHITESPACE.tab : FTL_WHITESPACE.lineBreak;
  });
  if (text.includes("<") || hasComplexScript(text)) return giveUp(state);
  return restoreWhitespace(
    text
      .replaceAll(FTL_WHITESPACE.lineBreak, `</w:t><w:br/>${TEXT_START}`)
      .replaceAll(FTL_WHITESPACE.tab, `</w:t><w:tab/>${TEXT_START}`),
  );
}

export function textIsland({ tokens, keepsSpace }: Island): XmlElement {
  if (tokens.some((token) => token.type === "tag" || (token.type === "fixed" && /[<\r\n]/.test(token.text)))) {
    const trim = (text: string): string =>
      keepsSpace ? text : trimIndentation([text.replace(/\r\n?/g, "\n")]).join("");
    return textElement(
      stateSlot(
        "text",
        (state, body) => finishText(trim(body()), state),
        tokens.map((token) => tokenSlot(withoutState(token))),
      ),
    );
  }
  const finished = tokens
    .map(withoutState)
    .map((token): Token<RenderState> =>
      token.type === "print"
        ? { ...token, write: (text, state) => finishText(token.write(text, state), state) }
        : token,
    );
  return textElement(...finished.map((token) => tokenSlot(token)));
}

const MOST_VARIANTS = 64;

/** Properties come in few variants, such as a merge that starts and one that goes on. Each is mended once. */
export function propertiesIsland({ name, tokens }: Island, mend: (xml: string) => string | undefined): XmlElement {
  const variants = new Map<string, string | undefined>();
  const write = (content: string): string | undefined => {
    if (variants.has(content)) return variants.get(content);
    if (variants.size >= MOST_VARIANTS) variants.clear();
    const mended = mend(`<${name}>${content}</${name}>`);
    variants.set(content, mended);
    return mended;
  };
  return stateSlot(
    "properties",
    (state, body) => write(body()) ?? giveUp(state),
    tokens.map((token) => tokenSlot(withoutState(token))),
  );
}

/** No suited token looks at the state of an .ftl. */
function withoutState(token: FtlToken): Token<RenderState> {
  return token as Token<unknown>;
}
