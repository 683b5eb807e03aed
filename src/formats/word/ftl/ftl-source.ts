import { DocgateError } from "../../../errors/docgate-error.js";
import type { Markup } from "../../../language/host.js";
import type { Tag, Token } from "../../../language/syntax.js";
import { maskFtl, tokenizeFtl } from "../../../language/tokenize-ftl.js";
import { unescapeXml } from "../../../package/xml/escape.js";
import { hasDoctype } from "../../../package/xml/parse.js";
import type { Format } from "../../shared/format.js";
import type { FileSource, SourceContext } from "../../shared/source.js";
import { isPackage, openXml } from "../wordml/open.js";
import { word2003ToPackage } from "../wordml/word2003/to-package.js";
import { finish } from "./finish.js";
import { FtlState } from "./ftl-state.js";
import { healMarkers } from "./heal-markers.js";
import { Includer } from "./includer.js";
import { Lines } from "./lines.js";
import { buildsTag, DATA_IN_TAG, mayHoldMarkup } from "./literals.js";
import { outline } from "./outline.js";
import { parseOutput, type Locator } from "./parse-output.js";
import { pictureTestRewriter } from "./picture-tests.js";
import { isRichText, printToken, unsupported, type Print } from "./print-token.js";
import { siteFinder } from "./sites.js";
import { ORIGIN_MARKS, originMark, restoreWhitespace } from "./stand-ins.js";

type FtlToken = Token<FtlState>;

const MARKUP: Markup = {
  textOf: (output) => unescapeXml(restoreWhitespace(output.replace(ORIGIN_MARKS, "").replace(/<[^>]*>/g, ""))),
  compress: (output) =>
    output.replace(/[ \t\r\n]+/g, (space) => (/[\r\n]/.test(space) ? "\n" : " ")).replace(/^[ \n]|[ \n]$/g, ""),
};

// Tags and pictures as they are typed in Word, which FreeMarker takes for text.
const TYPED_MARKER = /&lt;#(?:if|list|assign)\b|@\{[\p{L}_][\p{L}\p{N}_.!]*\}/u;
const BYTES_PER_CHARACTER = 4;

/** A Word XML file that was edited by hand as a FreeMarker template. */
export async function ftlSource(
  text: string,
  context: SourceContext,
  readWord: Format["read"],
): Promise<FileSource<FtlState>> {
  const { limits, faults, warnings } = context;
  const source = healMarkers(text);
  const masked = maskFtl(source);
  const lines = new Lines(source);
  if (hasDoctype(source)) {
    const location = lines.placeOf(source.search(/<!DOCTYPE/i));
    throw DocgateError.fromProblems("INVALID_TEMPLATE", [
      { code: "DOCTYPE", message: "A DOCTYPE is not allowed. Remove it.", location },
    ]);
  }
  const file = openXml(outline(source, masked, limits), limits);
  const defaultFormat = isPackage(file) ? "DOCX" : "WORD_XML";
  if (!isPackage(file)) warnings.push(...word2003ToPackage(file, limits).warnings);
  const typed = TYPED_MARKER.exec(masked);
  if (typed) {
    const message = `${unescapeXml(typed[0])} was typed in Word, but the file was then edited by hand, so it prints as it is.`;
    warnings.push({ code: "TYPED_MARKER_IN_FTL", message, location: lines.placeOf(typed.index) });
  }

  const { given, prints, locate } = readTokens(source, masked, lines, context);
  const tags = given.filter((token) => token.type === "tag");
  const siteAt = siteFinder(source, masked);
  const includer = new Includer(defaultFormat, context, readWord);
  const rewriteTests = pictureTestRewriter(
    [...prints.values()].filter(({ site }) => site.type === "binary").map(({ expression }) => expression),
  );
  const tokens: FtlToken[] = [];
  for (const token of given) {
    const print = prints.get(token);
    const isCall = token.type === "tag" && (token.name === "call" || token.name === "nested");
    const expressions = print ? [print.expression] : token.type === "tag" ? token.expressions : [];
    if (expressions.some(buildsTag) || (isCall && siteAt(lines.offsetOf(token.place.location)).type === "tag")) {
      faults.push(unsupported((print ?? (token as Tag)).place, DATA_IN_TAG));
    }
    if (print && isRichText(print)) tokens.push(...(await includer.richText(print.place)));
    else if (print) tokens.push(printToken(print, tags, context));
    else if (token.type !== "tag") tokens.push(token);
    else for (const replacement of await tagTokens(rewriteTests(token), includer, context)) tokens.push(replacement);
  }
  // Without logic, every document has the template's own markup, so a fault in it need not wait for data.
  const isFixed = (print: Print): boolean =>
    print.site.type !== "tag" && !isRichText(print) && !mayHoldMarkup(print.expression, tags);
  if (faults.length === 0 && tags.length === 0 && [...prints.values()].every(isFixed)) {
    parseOutput(tokens.map((token) => (token.type === "fixed" ? token.text : "")).join(""), locate, limits);
  }

  return {
    tokens,
    markup: MARKUP,
    literalsAreMarkup: true,
    quick: false,
    weight: source.length * BYTES_PER_CHARACTER,
    defaultFormat,
    includedSettings: includer.settings,
    begin: (previous) => new FtlState(previous),
    prepareRerun: (state) => state.prepareRerun(),
    finish: (output, state, format) => finish(output, state, { format, locate, limits }),
  };
}

/** The tokens with a mark on each stretch of markup, by which `locate` finds a place of the output in the template. */
function readTokens(
  source: string,
  masked: string,
  lines: Lines,
  { faults }: SourceContext,
): { given: FtlToken[]; prints: Map<FtlToken, Print>; locate: Locator } {
  const siteAt = siteFinder(source, masked);
  const prints = new Map<FtlToken, Print>();
  const stretches: { offset: number; length: number }[] = [];
  const given = tokenizeFtl<FtlState>(source, faults, {
    print(expression, place, offset) {
      // How it is written depends on assignments that may come later.
      const token: FtlToken = { type: "print", expression, place, write: String };
      prints.set(token, { expression, place, site: siteAt(offset) });
      return token;
    },
    fixed(text, offset) {
      const start = text.indexOf("<");
      if (start < 0) return [{ type: "fixed", text }];
      const index = stretches.push({ offset: offset + start, length: text.length - start }) - 1;
      return [{ type: "fixed", text: text.slice(0, start) + originMark(index) + text.slice(start) }];
    },
  });
  const locate: Locator = (index, distance) => {
    const { offset = 0, length = 0 } = stretches[index] ?? {};
    return lines.placeOf(offset + Math.min(distance, length));
  };
  return { given, prints, locate };
}

async function tagTokens(tag: Tag, includer: Includer, context: SourceContext): Promise<FtlToken[]> {
  if (tag.name === "include") return includer.include(tag);
  if (tag.name === "pagebreak") return [{ type: "fixed", text: '<w:br w:type="page"/>' }];
  if (tag.name !== "columns") return [tag];
  if (tag.role === "open") context.faults.push(unsupported(tag.place, "In an .ftl, put a <#list> around the w:tc."));
  return [{ ...tag, name: "list" }];
}
