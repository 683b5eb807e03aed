import type { FieldSettings } from "../../../../fields/field.js";
import type { Token } from "../../../../language/host.js";
import { mapTokenExpressions } from "../../../../language/map-expression.js";
import { lexFtl } from "../../../../language/parse/lex-ftl.js";
import type { Expression, Place } from "../../../../language/syntax.js";
import { decodeXml } from "../../../../package/xml/decode.js";
import { isZip } from "../../../../package/zip/read-zip.js";
import type { Inclusion, SourceContext } from "../../../contract/source.js";
import { isFragment } from "../../wordml/is-hand-edited.js";
import { wholeFile, type Excerpt } from "./ftl-text.js";
import { healMarkers } from "./heal-markers.js";

/** Puts each included fragment in the place of its tag, as FreeMarker does. Whole documents are left to `Includer`. */
export async function withFragments(
  given: string,
  prefix: string,
  context: SourceContext,
  settings: FieldSettings[],
): Promise<Excerpt[]> {
  const file = wholeFile(healMarkers(given), prefix);
  const excerpts: Excerpt[] = [];
  let at = 0;
  for (const piece of /#include/i.test(given) ? lexFtl(file.text, []) : []) {
    const [name] = piece.type === "tag" && piece.tag.name === "include" ? piece.tag.expressions : [];
    if (name?.type !== "string") continue;
    const inclusion = await context.include(name.value, prefix + file.lines.placeOf(piece.start));
    const fragment = inclusion ? fragmentIn(inclusion) : "";
    if (fragment === undefined) continue;
    excerpts.push({ ...file, text: file.text.slice(at, piece.start), offset: at });
    at = piece.end;
    if (!inclusion) continue;
    settings.push(...(inclusion.template.fields ?? []));
    excerpts.push(...(await withFragments(fragment, `included "${name.value}", `, inclusion.context, settings)));
  }
  return [...excerpts, { ...file, text: file.text.slice(at), offset: at }];
}

/** The text of an included template, if it is a fragment. */
export function fragmentIn({ template }: Inclusion): string | undefined {
  const bytes = Buffer.from(template.bytes);
  if (isZip(bytes)) return undefined;
  const text = decodeXml(bytes, "an included file");
  return isFragment(text) ? text : undefined;
}

/** A fragment may call the macros of the template that includes it. Shown alone, it goes without them. */
export function withoutForeignCalls<State>(tokens: Token<State>[], { warnings }: SourceContext): Token<State>[] {
  const own = new Set(tokens.map((token) => token.type === "tag" && token.name === "macro" && token.macro));
  const isForeign = (name: string, { location, source }: Place): boolean => {
    if (own.has(name) || name === "compress") return false;
    warnings.push({
      code: "FRAGMENT",
      message: `${source}: the template that includes this must define ${name}.`,
      location,
    });
    return true;
  };
  const open: boolean[] = [];
  return tokens.flatMap((token) => {
    if (token.type === "tag" && token.name === "call") {
      const isDropped = token.role === "close" ? open.pop() : isForeign(token.macro ?? "", token.place);
      if (token.role === "open") open.push(isDropped!);
      if (isDropped) return [];
    }
    if (!("place" in token)) return token;
    const nothing: Expression = {
      type: "default",
      target: { type: "member", target: { type: "hash", entries: [] }, name: "none" },
    };
    return mapTokenExpressions(token, (node) =>
      node.type === "call" && isForeign(node.name, token.place) ? nothing : undefined,
    );
  });
}
