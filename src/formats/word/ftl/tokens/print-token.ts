import { DocgateError, type Problem } from "../../../../errors/docgate-error.js";
import { splitPath } from "../../../../fields/field-tree.js";
import { quote } from "../../../../fields/quote.js";
import type { Action, Token } from "../../../../language/host.js";
import { plain } from "../../../../language/literal-markup.js";
import { ungroup } from "../../../../language/map-expression.js";
import type { Expression, Place, Tag } from "../../../../language/syntax.js";
import { drawCode, sampleCode } from "../../../../pictures/draw-code.js";
import { Picture } from "../../../../pictures/picture.js";
import type { SourceContext } from "../../../contract/source.js";
import type { Marker } from "../../../markers/marker.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../../../markers/safe-url.js";
import { writeMarker, type Advice, type Writers } from "../../../markers/writers.js";
import { pathOf, subjectOf } from "../../../program/expressions.js";
import { PICTURE_SLOT, slot, type FtlState } from "../output/ftl-state.js";
import type { AttributeFormat } from "../values/attribute-formats.js";
import type { ValueSite } from "../values/sites.js";
import { dataText, writeText, writeValue } from "../values/write-value.js";
import { DATA_IN_TAG, literalsOf, mayHoldMarkup } from "./literals.js";
import { untidied } from "./picture-tests.js";

export interface Print {
  marker: Marker;
  site: ValueSite;
}

const SAMPLE_PARAGRAPH = "<w:p><w:r><w:t>A sample paragraph</w:t></w:r></w:p>";
const IN_BINARY = "In an .ftl it must stand alone in a w:binData or pkg:binaryData, whose frame gives its size.";
const IN_TEXT = "Rich text must stand in a w:t or between paragraphs.";
const TYPED_ONLY = "It works only in markers typed in Word.";

/** Where a marker stands. `tags` are all those of the template. */
export interface FtlPlace {
  print: Print;
  tags: readonly Tag[];
  context: SourceContext;
  includer: { richText(place: Place): Promise<Tokens> };
}

type Tokens = Token<FtlState>[];

const FTL_WRITERS: Writers<Marker, FtlPlace, Tokens | Promise<Tokens>> = {
  text: (_, place) => [textToken(place)],
  checkbox: `${TYPED_ONLY} In an .ftl, choose the box with an <#if>.`,
  link: `${TYPED_ONLY} In an .ftl, put the address in the w:dest of a w:hlink or in a relationship's Target.`,
  picture: ({ value, place }) => [{ type: "action", action: pictureAction(untidied(value)), place }],
  code(marker, host) {
    if (host.print.site.type !== "binary") return refuse(marker, host, IN_BINARY);
    return [{ type: "action", action: codeAction(marker), place: marker.place }];
  },
  rich(marker, host) {
    const { type } = host.print.site;
    return type === "text" || type === "between" ? host.includer.richText(marker.place) : refuse(marker, host, IN_TEXT);
  },
  document: `${TYPED_ONLY} In an .ftl, <#include> a stored template.`,
  fill: `${TYPED_ONLY} In an .ftl, print the colour in the w:fill of a w:shd.`,
  color: `${TYPED_ONLY} In an .ftl, print the colour in the w:val of a w:color.`,
  mergeLeft: `${TYPED_ONLY} In an .ftl, write w:gridSpan.`,
  merge: `${TYPED_ONLY} In an .ftl, write w:vmerge or w:vMerge under an <#if>.`,
  size: `${TYPED_ONLY} In an .ftl, the picture's frame gives its size.`,
  refuse,
};

function refuse({ place }: Marker, { context }: FtlPlace, advice: Advice): Tokens {
  context.faults.push(unsupported(place, advice));
  return [];
}

export function unsupported({ location, source }: Place, message: string): Problem {
  return { code: "UNSUPPORTED_IN_FTL", message: `${source}: ${message}`, location };
}

/** The tokens for a `${…}`, which is written according to where it stands. */
export function printTokens(place: FtlPlace): Tokens | Promise<Tokens> {
  return writeMarker(FTL_WRITERS, place.print.marker, place);
}

function textToken({ print, tags, context }: FtlPlace): Token<FtlState> {
  const { site } = print;
  const { value: expression, place } = print.marker;
  if (site.type === "tag") {
    const literals = literalsOf(expression, tags);
    if (!literals) context.faults.push(unsupported(place, DATA_IN_TAG));
    return literalToken(print.marker, literals ?? []);
  }
  if (site.type === "link" && site.isStart) return { type: "action", action: linkAction(expression), place };
  if (site.type === "attribute" && site.format)
    return { type: "action", action: checkedAction(expression, site.format), place };
  if (
    site.type === "between" &&
    !mayHoldMarkup(withoutFallback(expression), tags) &&
    !takesMarkup(expression, context)
  ) {
    const message = `${place.source} stands outside any w:t, but its value is text. For data that holds Word XML, turn on asFreeMarker.`;
    context.warnings.push({ code: "VALUE_OUTSIDE_TEXT", message, location: place.location });
  }
  const { asFreeMarker } = context;
  const markupSample = site.type === "between" ? sampleIn(site.around[0]) : undefined;
  return { type: "print", expression, place, markupSample, write: (text) => writeValue(site, text, asFreeMarker) };
}

function sampleIn(parent: string | undefined): string {
  return parent === "w:tbl" ? `<w:tr><w:tc>${SAMPLE_PARAGRAPH}</w:tc></w:tr>` : SAMPLE_PARAGRAPH;
}

function withoutFallback(expression: Expression): Expression {
  const outer = ungroup(expression);
  return outer.type === "default" ? outer.target : outer;
}

/** A loop's variable hides the path of a field, so its last name has to do. */
function takesMarkup(expression: Expression, { asFreeMarker, settings }: SourceContext): boolean {
  const name = pathOf(subjectOf(expression))?.at(-1);
  const isMeant = (path: string): boolean => path.endsWith("[]") || splitPath(path).name === name;
  return asFreeMarker || settings.some(({ path, kind }) => kind === "WORD_XML" && isMeant(path));
}

function pictureAction(expression: Expression): Action<FtlState> {
  return {
    name: "picture",
    operands: [{ expression, use: { as: "kind", kind: "IMAGE" } }],
    run({ state }, [value]) {
      // A text is the template's own: nothing, or the base64 of a default picture.
      if (!(value instanceof Picture)) return typeof value === "string" ? writeText(plain(value)) : "";
      return slot(PICTURE_SLOT, state.pictures.push(() => value) - 1);
    },
  };
}

/** In an .ftl, `?barcode` without a kind draws a QR code, which takes any text. Stored templates rely on that. */
export function withCodeNamed(expression: Expression): Expression {
  const outer = ungroup(expression);
  const isBare = outer.type === "builtin" && outer.name === "barcode" && outer.args.length === 0;
  return isBare ? { ...outer, name: "qr" } : expression;
}

function codeAction({ symbology: kind = "qr", value: expression, place: { location } }: Marker): Action<FtlState> {
  const draw = (text: string): Promise<Picture> =>
    drawCode(kind, text).catch((error: unknown) => {
      if (!(error instanceof DocgateError)) throw error;
      throw DocgateError.fromProblems(error.code, [{ code: "INVALID_CODE", message: error.message, location }]);
    });
  return {
    name: kind,
    operands: [{ expression, use: { as: "text", sample: sampleCode(kind) } }],
    run: ({ state }, [text]) =>
      text ? slot(PICTURE_SLOT, state.pictures.push(() => draw(dataText(text as string))) - 1) : "",
  };
}

function linkAction(expression: Expression): Action<FtlState> {
  return {
    name: "link",
    operands: [{ expression, use: { as: "text", sample: SAMPLE_URL } }],
    run(context, [text]) {
      const url = text ? safeUrl(dataText(text as string)) : "";
      if (url === undefined) context.report("INVALID_FORMAT", BAD_LINK);
      return writeText(url ?? "");
    },
  };
}

function checkedAction(
  expression: Expression,
  { pattern, what, sample, tidy = String }: AttributeFormat,
): Action<FtlState> {
  return {
    name: "attribute",
    operands: [{ expression, use: { as: "text", sample } }],
    run(context, [value]) {
      const text = tidy(dataText(value as string).trim());
      if (text !== "" && !pattern.test(text))
        context.report("INVALID_FORMAT", `The value must be ${what}, not ${quote(text)}.`);
      return writeText(text);
    },
  };
}

function literalToken({ value: expression, place }: Marker, literals: string[]): Token<FtlState> {
  // A name that is read before it is assigned falls back on the data, so the text is checked again.
  const write = (text: string): string => {
    if (literals.includes(plain(text))) return plain(text);
    throw DocgateError.fromProblems("INVALID_TEMPLATE", [unsupported(place, DATA_IN_TAG)]);
  };
  return { type: "print", expression, place, write };
}
