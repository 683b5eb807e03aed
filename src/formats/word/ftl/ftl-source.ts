import { DocgateError, type Problem } from "../../../errors/docgate-error.js";
import type { Markup } from "../../../language/host.js";
import { maskFtl } from "../../../language/tokenize-ftl.js";
import { unescapeXml } from "../../../package/xml/escape.js";
import { hasDoctype } from "../../../package/xml/parse.js";
import type { Format } from "../../contract/format.js";
import { refusal } from "../../contract/refusal.js";
import type { FileSource, SourceContext } from "../../contract/source.js";
import type { WordSource } from "../finishing/with-finishing.js";
import { isPackage, openXml } from "../wordml/open.js";
import { word2003ToPackage } from "../wordml/word2003/to-package.js";
import type { Assembly } from "./assembling/assemble.js";
import { withoutForeignCalls } from "./assembling/fragments.js";
import { FtlText } from "./assembling/ftl-text.js";
import { outline } from "./assembling/outline.js";
import { finish } from "./output/finish.js";
import { FtlState } from "./output/ftl-state.js";
import { parseOutput } from "./output/parse-output.js";
import { ORIGIN_MARKS, restoreWhitespace } from "./output/stand-ins.js";
import { premendedSource } from "./premend/premended-source.js";
import { Includer } from "./tokens/includer.js";
import { TokenReader } from "./tokens/read-tokens.js";

const FTL_MARKUP: Markup = {
  textOf: (output) => unescapeXml(restoreWhitespace(output.replace(ORIGIN_MARKS, "").replace(/<[^>]*>/g, ""))),
  compress: (output) =>
    output.replace(/[ \t\r\n]+/g, (space) => (/[\r\n]/.test(space) ? "\n" : " ")).replace(/^[ \n]|[ \n]$/g, ""),
};

// Tags and pictures as they are typed in Word, which FreeMarker takes for text.
const TYPED_MARKER = /&lt;#(?:if|list|assign)\b|@\{[\p{L}_][\p{L}\p{N}_.!]*\}/u;
const HEAD_OR_TAIL =
  "This is the head or the tail of a document. Another .ftl can include it, but alone it generates nothing.";
const BYTES_PER_CHARACTER = 4;

/** Word XML that was edited by hand as a FreeMarker template. */
export async function ftlSource(
  assembly: Assembly,
  context: SourceContext,
  readWord: Format["read"],
): Promise<FileSource<FtlState> & Pick<WordSource, "includesPageNumbers">> {
  const { limits, faults } = context;
  const { otherParts } = assembly;
  const text = new FtlText(assembly.excerpts);
  const masked = maskFtl(text.text);
  if (hasDoctype(text.text)) {
    const location = text.placeOf(text.text.search(/<!DOCTYPE/i));
    throw refusal([{ code: "DOCTYPE", message: "A DOCTYPE is not allowed. Remove it.", location }]);
  }
  // Without a fragment that it includes, the text may be no document at all.
  if (faults.length > 0 && assembly.isFragment) throw refusal(faults);
  const file = assembly.isHeadOrTail ? undefined : openXml(outline(text.text, masked, limits), limits, otherParts);
  const defaultFormat = !file || isPackage(file) ? "DOCX" : "WORD_XML";
  if (file && !isPackage(file)) context.warnings.push(...word2003ToPackage(file, limits).warnings);
  context.warnings.push(...likelyMistakes(assembly, text, masked));

  const includer = new Includer(defaultFormat, context, readWord);
  const reader = new TokenReader(includer);
  const all = await reader.read(text, masked, context);
  const tokens = assembly.isFragment ? withoutForeignCalls(all, context) : all;
  const { locate } = reader;
  // Without logic, every document has the template's own markup, so a fault in it need not wait for data.
  if (faults.length === 0 && reader.isFixed && !assembly.isFragment) {
    parseOutput(tokens.map((token) => (token.type === "fixed" ? token.text : "")).join(""), locate, limits);
  }

  return {
    tokens,
    markup: FTL_MARKUP,
    literalsAreMarkup: true,
    quick: false,
    weight: otherParts.reduce((total, { bytes }) => total + bytes.length, text.text.length * BYTES_PER_CHARACTER),
    defaultFormat,
    includedSettings: [...assembly.settings, ...includer.settings],
    begin: (previous, _, options) => new FtlState(previous, options && { ...options, picturePpi: undefined }),
    prepareRerun: (state) => state.prepareRerun(),
    includesPageNumbers: (state: FtlState) => state.includesPageNumbers,
    finish(output, state, format) {
      if (assembly.isHeadOrTail) throw new DocgateError("UNSUPPORTED_FORMAT", HEAD_OR_TAIL);
      return finish(output, state, { format, locate, limits, otherParts });
    },
    sourceFor: async (format, later) => premendedSource(tokens, { format, otherParts, markup: FTL_MARKUP }, later),
  };
}

function likelyMistakes({ isHeadOrTail, isMainPart }: Assembly, text: FtlText, masked: string): Problem[] {
  const warnings: Problem[] = [];
  const warn = (code: string, offset: number, message: string): void =>
    void warnings.push({ code, message, location: text.placeOf(offset) });
  const typed = TYPED_MARKER.exec(masked);
  if (typed) {
    warn(
      "TYPED_MARKER_IN_FTL",
      typed.index,
      `${unescapeXml(typed[0])} was typed in Word, but the file was then edited by hand, so it prints as it is.`,
    );
  }
  const reference = isMainPart && /\sr:(id|embed)=|<w:(pStyle|tblStyle|numId)\b/.exec(masked);
  if (reference) {
    warn(
      "MISSING_BASE",
      reference.index,
      "This document.xml uses styles, lists, headers or pictures of its .docx, which are left out. Give that file as its base.",
    );
  }
  if (isHeadOrTail) warn("FRAGMENT", 0, HEAD_OR_TAIL);
  return warnings;
}
