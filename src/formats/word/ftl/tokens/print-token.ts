import { DocgateError, type Problem } from "../../../../errors/docgate-error.js";
import { splitPath } from "../../../../fields/field-tree.js";
import { quote } from "../../../../fields/quote.js";
import type { Action } from "../../../../language/host.js";
import { plain } from "../../../../language/literal-markup.js";
import { ungroup } from "../../../../language/map-expression.js";
import type { Expression, Place, Tag, Token } from "../../../../language/syntax.js";
import { CODE_KINDS, drawCode, sampleCode } from "../../../../pictures/draw-code.js";
import { Picture } from "../../../../pictures/picture.js";
import { pathOf, subjectOf } from "../../../program/expressions.js";
import { BAD_LINK, safeUrl, SAMPLE_URL } from "../../../markers/safe-url.js";
import type { SourceContext } from "../../../contract/source.js";
import type { AttributeFormat } from "../values/attribute-formats.js";
import { PICTURE_SLOT, slot, type FtlState } from "../output/ftl-state.js";
import { DATA_IN_TAG, literalsOf, mayHoldMarkup } from "./literals.js";
import { untidied } from "./picture-tests.js";
import type { ValueSite } from "../values/sites.js";
import { dataText, writeText, writeValue } from "../values/write-value.js";

export interface Print {
  expression: Expression;
  place: Place;
  site: ValueSite;
}

const SAMPLE_PARAGRAPH = "<w:p><w:r><w:t>A sample paragraph</w:t></w:r></w:p>";
const IN_BINARY = "In an .ftl it must stand alone in a w:binData or pkg:binaryData, whose frame gives its size.";
const IN_TEXT = "It must stand in a w:t or between paragraphs.";
const TYPED_ONLY = "It works only in markers typed in Word.";
const UNAVAILABLE = new Map([
  ["qr", IN_BINARY],
  ["barcode", IN_BINARY],
  ["rich", IN_TEXT],
  ["markdown", IN_TEXT],
  ["link", `${TYPED_ONLY} In an .ftl, put the address in the w:dest of a w:hlink or in a relationship's Target.`],
  ["merge", `${TYPED_ONLY} In an .ftl, write w:vmerge or w:vMerge under an <#if>.`],
]);

export function unsupported({ location, source }: Place, message: string): Problem {
  return { code: "UNSUPPORTED_IN_FTL", message: `${source}: ${message}`, location };
}

export function isRichText({ expression, site }: Print): boolean {
  const outer = ungroup(expression);
  return (
    outer.type === "builtin" &&
    /^(rich|markdown)$/.test(outer.name) &&
    (site.type === "text" || site.type === "between")
  );
}

/** The token for a `${…}`, which is written according to where it stands. `tags` are all those of the template. */
export function printToken(print: Print, tags: readonly Tag[], context: SourceContext): Token<FtlState> {
  const { expression, place, site } = print;
  const refuse = (message: string): Token<FtlState> => {
    context.faults.push(unsupported(place, message));
    return { type: "fixed", text: "" };
  };
  const outer = ungroup(expression);
  const builtin = outer.type === "builtin" ? outer : undefined;
  if (site.type === "binary" && (builtin?.name === "qr" || builtin?.name === "barcode")) {
    const [kind = { type: "string", value: "qr" }] = builtin.args;
    if (kind.type === "string" && CODE_KINDS.includes(kind.value))
      return { type: "action", action: codeAction(kind.value, builtin.target, place), place };
    return refuse(`Name the kind in quotes: ${CODE_KINDS.join(", ")}.`);
  }
  if (builtin && UNAVAILABLE.has(builtin.name))
    return refuse(`?${builtin.name} cannot be used here. ${UNAVAILABLE.get(builtin.name)}`);
  if (site.type === "binary") return { type: "action", action: pictureAction(untidied(outer)), place };
  if (site.type === "tag") {
    const literals = literalsOf(expression, tags);
    return literals ? literalToken(print, literals) : refuse(DATA_IN_TAG);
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

function codeAction(kind: string, expression: Expression, { location }: Place): Action<FtlState> {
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

function literalToken({ expression, place }: Print, literals: string[]): Token<FtlState> {
  // A name that is read before it is assigned falls back on the data, so the text is checked again.
  const write = (text: string): string => {
    if (literals.includes(plain(text))) return plain(text);
    throw DocgateError.fromProblems("INVALID_TEMPLATE", [unsupported(place, DATA_IN_TAG)]);
  };
  return { type: "print", expression, place, write };
}
