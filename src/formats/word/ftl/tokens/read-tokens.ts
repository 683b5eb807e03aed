import type { Problem } from "../../../../errors/docgate-error.js";
import type { Token } from "../../../../language/host.js";
import type { Tag } from "../../../../language/syntax.js";
import { maskFtl, tokenizeFtl, type FtlHost } from "../../../../language/tokenize-ftl.js";
import type { SourceContext } from "../../../contract/source.js";
import { readMarker } from "../../../markers/read-marker.js";
import { fragmentIn, withFragments } from "../assembling/fragments.js";
import { FtlText } from "../assembling/ftl-text.js";
import type { FtlState } from "../output/ftl-state.js";
import type { Locator } from "../output/parse-output.js";
import { originMark } from "../output/stand-ins.js";
import { siteFinder } from "../values/sites.js";
import { asLibrary, withLibraries } from "./import-library.js";
import type { Includer } from "./includer.js";
import { buildsTag, DATA_IN_TAG, mayHoldMarkup } from "./literals.js";
import { pictureFinder, pictureTestRewriter } from "./picture-tests.js";
import { printTokens, unsupported, withCodeNamed, type Print } from "./print-token.js";

export type FtlToken = Token<FtlState>;

/** Turns the texts of one template into tokens. */
export class TokenReader {
  /** True while every document has the template's own markup. */
  isFixed = true;
  /** Each stretch of markup carries its number, by which `locate` finds a place of the output in the template. */
  readonly #stretches: { text: FtlText; offset: number; length: number }[] = [];

  constructor(private readonly includer: Includer) {}

  readonly locate: Locator = (index, distance) => {
    const { text, offset, length } = this.#stretches[index] ?? this.#stretches[0]!;
    return text.placeOf(offset + Math.min(distance, length));
  };

  async read(text: FtlText, masked: string, context: SourceContext): Promise<FtlToken[]> {
    const { given, prints } = this.#tokenize(text, masked, context);
    const tags = given.filter((token) => token.type === "tag");
    const pictures = [...prints.values()].flatMap(({ marker }) => (marker.kind === "picture" ? marker.value : []));
    const rewriteTests = pictureTestRewriter(pictures);
    const isPicture = pictureFinder(pictures);
    const libraries = new Set(tags.flatMap(({ name, labels }) => (name === "import" ? (labels ?? []) : [])));
    const tokens: FtlToken[] = [];
    for (const token of given) {
      const print = prints.get(token);
      let replacements = [token];
      if (token.type === "tag") replacements = await this.#tagTokens(rewriteTests(token), context);
      // Word made a picture's alt text of its marker, and FreeMarker filled that with base64 too.
      else if (print?.site.type === "attribute" && isPicture(print.marker.value)) replacements = [];
      else if (print) replacements = await printTokens({ print, tags, context, includer: this.includer });
      for (const replacement of replacements) tokens.push(withLibraries(replacement, libraries));
    }
    const keepsMarkup = (print: Print): boolean =>
      print.site.type !== "tag" && print.marker.kind !== "rich" && !mayHoldMarkup(print.marker.value, tags);
    this.isFixed &&= tags.length === 0 && [...prints.values()].every(keepsMarkup);
    return tokens;
  }

  #tokenize(
    text: FtlText,
    masked: string,
    context: SourceContext,
  ): { given: FtlToken[]; prints: Map<FtlToken, Print> } {
    const siteAt = siteFinder(text.text, masked);
    const prints = new Map<FtlToken, Print>();
    const faults: Problem[] = [];
    const host: FtlHost<FtlState> = {
      print(expression, place, offset) {
        // How it is written depends on assignments that may come later.
        const token: FtlToken = { type: "print", expression, place, write: String };
        const site = siteAt(offset);
        // FreeMarker has no sign for a picture, so the place tells.
        const type = site.type === "binary" ? "picture" : "print";
        prints.set(token, { marker: readMarker({ type, expression: withCodeNamed(expression), place }, faults), site });
        return token;
      },
      fixed: (fixed, offset) => {
        const start = fixed.indexOf("<");
        if (start < 0) return [{ type: "fixed", text: fixed }];
        const index = this.#stretches.push({ text, offset: offset + start, length: fixed.length - start }) - 1;
        return [{ type: "fixed", text: fixed.slice(0, start) + originMark(index) + fixed.slice(start) }];
      },
    };
    const given = tokenizeFtl(text.text, faults, host, context.asFreeMarker);
    const siteOfCall = siteFinder(text.text, masked);
    for (const token of given) {
      if (token.type !== "print" && token.type !== "tag") continue;
      const isCall = token.type === "tag" && (token.name === "call" || token.name === "nested");
      const isInTag = isCall && siteOfCall(text.lines.offsetOf(token.place.location)).type === "tag";
      const expressions = token.type === "tag" ? token.expressions : [token.expression];
      if (isInTag || expressions.some(buildsTag)) faults.push(unsupported(token.place, DATA_IN_TAG));
      text.relocate(token.place);
    }
    for (const fault of faults) text.relocate(fault);
    context.faults.push(...faults);
    return { given, prints };
  }

  async #tagTokens(tag: Tag, context: SourceContext): Promise<FtlToken[]> {
    if (tag.name === "include") return this.includer.include(tag);
    if (tag.name === "import") return this.#library(tag, context);
    if (tag.name === "pagebreak") return [{ type: "fixed", text: '<w:br w:type="page"/>' }];
    if (tag.name !== "columns") return [tag];
    if (tag.role === "open") context.faults.push(unsupported(tag.place, "In an .ftl, put a <#list> around the w:tc."));
    return [{ ...tag, name: "list" }];
  }

  async #library(tag: Tag, context: SourceContext): Promise<FtlToken[]> {
    const [name] = tag.expressions;
    const inclusion = name?.type === "string" && (await context.include(name.value, tag.place.location));
    if (!inclusion) return [];
    const fragment = fragmentIn(inclusion);
    if (fragment === undefined) {
      context.faults.push(unsupported(tag.place, "Only a file of macros and functions can be imported."));
      return [];
    }
    const text = new FtlText(await withFragments(fragment, `imported "${name.value}", `, inclusion.context, []));
    return asLibrary(await this.read(text, maskFtl(text.text), inclusion.context), tag.labels![0]!, tag);
  }
}
