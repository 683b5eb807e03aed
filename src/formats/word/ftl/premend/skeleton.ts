import type { Tag } from "../../../../language/syntax.js";
import { FTL_TOKEN } from "../../../program/marks.js";
import { PLACE_HOLDER } from "../../wordml/word2003/content.js";
import { hasRightToLeft } from "../output/expand-text.js";
import { ORIGIN_MARKS } from "../output/stand-ins.js";
import type { FtlToken } from "../tokens/read-tokens.js";
import { Unsuited } from "./unsuited.js";

/** A text or a set of properties with markers in it. Its tokens are kept as they are, and its output is finished apart. */
export interface Island {
  name: string;
  keepsSpace: boolean;
  tokens: FtlToken[];
}

/** The template as XML, with an element for each tag between elements and for each island. */
export interface Skeleton {
  xml: string;
  /** By the number that the element has in its `PLACE_HOLDER` attribute. */
  places: (Tag | Island)[];
}

const TOKEN = new RegExp(FTL_TOKEN.join("(\\d+)"), "g");
const ISLAND = `<(w:(?:t|pPr|rPr|tcPr|trPr|tblPr|tblGrid))(\\s[^<>${FTL_TOKEN[0]}]*)?(?<!/)>([^]*?)(?:</\\1>|$)`;
const ISLAND_OR_TOKEN = new RegExp(`${ISLAND}|${TOKEN.source}`, "g");
// Their output can stand anywhere, or is read again.
const UNSUITED_TAGS = new Set(["macro", "call", "nested", "compress", "attempt"]);

function isSuited(token: FtlToken): boolean {
  if (token.type === "fixed")
    return !hasRightToLeft(token.text) && !FTL_TOKEN.some((mark) => token.text.includes(mark));
  if (token.type === "tag")
    return (
      !UNSUITED_TAGS.has(token.name) &&
      !(token.binds.length > 0 && token.role === "open" && /assign|global/.test(token.name))
    );
  return token.type === "print" || (token.type === "action" && token.action.name === "attribute");
}

/** Throws `Unsuited` when a value stands outside any text or properties. */
export function skeletonOf(tokens: readonly FtlToken[]): Skeleton {
  if (!tokens.every(isSuited)) throw new Unsuited();
  const text = tokens
    .map((token, index) =>
      token.type === "fixed" ? token.text.replace(ORIGIN_MARKS, "") : FTL_TOKEN.join(String(index)),
    )
    .join("");
  const tokensIn = (content: string): FtlToken[] =>
    content.split(TOKEN).map((piece, index) => (index % 2 ? tokens[Number(piece)]! : { type: "fixed", text: piece }));
  const places: Skeleton["places"] = [];
  const holder = (name: string, place: Tag | Island): string =>
    `<${name} ${PLACE_HOLDER}="${places.push(place) - 1}"/>`;

  const xml = text.replace(ISLAND_OR_TOKEN, (whole, name?: string, attributes = "", content = "", index?: string) => {
    if (name && !content.includes(FTL_TOKEN[0])) return whole;
    if (content.includes("<w:sectPr")) throw new Unsuited();
    if (name) return holder(name, { name, keepsSpace: attributes.includes("preserve"), tokens: tokensIn(content) });
    const token = tokens[Number(index)]!;
    if (token.type !== "tag") throw new Unsuited();
    return holder(PLACE_HOLDER, token);
  });
  return { xml, places };
}
