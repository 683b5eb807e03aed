import { setImmediate } from "node:timers/promises";
import { getOrAdd } from "../../../collections/get-or-add.js";
import type { Problem } from "../../../errors/docgate-error.js";
import { quote } from "../../../fields/quote.js";
import type { Manuscript } from "../../../formats/contract/format.js";
import { missingLines, wordsOf } from "./missing-lines.js";
import { readPages, type Letter, type Stretch } from "./read-pages.js";

const MOST_OF_A_KIND = 10;
/** Letters that are further apart, in points, belong to two words. */
const WORD_GAP = 1.5;
const HAS_INK = /[^\s\p{C}\p{Default_Ignorable_Code_Point}\u2800\ufffc]/u;
const ERROR_VALUE =
  /#(?:DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|N\/A|SPILL!|CALC!)|\bErr:\d{3}|(?<!\S)###(?!\S)|Error[:!] (?:Reference source not found|Bookmark not defined)|\*\* Expression is faulty \*\*/g;

interface Hidden {
  stretch: Stretch;
  location: string;
}

/** Compares LibreOffice's PDF with the text of the file that it was made from. Other requests are served between pages. */
export async function readProof(pdf: Buffer, { lines, leftOut }: Manuscript): Promise<Problem[]> {
  // A later LibreOffice may write what the reader does not know, and its PDF is none the worse for that.
  const pages = await allPages(pdf).catch(() => []);
  if (pages.length === 0)
    return [{ code: "PDF_NOT_CHECKED", message: "The PDF could not be read back, so look at its pages." }];
  const hidden = hiddenStretches(pages);
  const texts = pages.map(textOfPage);
  const missing = missingLines(lines, texts.flatMap(wordsOf));
  const reported = missing.map(({ text }) => wordsOf(text).join("")).join(" ");
  const cutOff = hidden.filter(({ stretch }) => !reported.includes(wordsOf(spell(stretch)).join("")));
  return [
    ...leftOut.map((what) => ({ code: "MISSING_IN_PDF", message: `The PDF lacks ${what}.` })),
    ...firstOf(
      missing.map(({ text, location }) => ({
        code: "MISSING_IN_PDF",
        message: `No page shows all of ${quote(text)}. Give it more room, or shorten it.`,
        location,
      })),
    ),
    ...firstOf(cutOff.map(describeHidden)),
    ...firstOf(blankLetters(pages)),
    ...firstOf(errorValues(texts, lines.map(({ text }) => text).join("\n"))),
  ];
}

async function allPages(pdf: Buffer): Promise<Stretch[][]> {
  const pages: Stretch[][] = [];
  for (const page of readPages(pdf)) {
    pages.push(page);
    await setImmediate();
  }
  return pages;
}

const spell = (letters: readonly Letter[]): string => letters.map(({ text }) => text).join("");

/** A cell that runs over a page break is drawn on both pages, and each shows a part. The first is taken to show both. */
function hiddenStretches(pages: readonly Stretch[][]): Hidden[] {
  const byText = new Map<string, Hidden[]>();
  for (const [index, page] of pages.entries()) {
    for (const stretch of page.filter((letters) => letters.some(({ hiddenBy }) => hiddenBy))) {
      const twins = getOrAdd(byText, `${stretch[0]!.line.toFixed()} ${spell(stretch)}`, () => []);
      const complements = (other: Hidden): boolean =>
        other.stretch.some(({ hiddenBy }, at) => hiddenBy && stretch[at] && !stretch[at].hiddenBy);
      const first = twins.find(complements);
      if (!first) twins.push({ stretch, location: `page ${index + 1}` });
      else for (const [at, letter] of first.stretch.entries()) if (!stretch[at]?.hiddenBy) letter.hiddenBy = undefined;
    }
  }
  const hidden = [...byText.values()].flat().filter(({ stretch }) => stretch.some(isLost));
  if (hidden.length === 0) return hidden;
  // So is a chart, whose labels are whole on one of the pages.
  const whole = new Set(pages.flat().flatMap((stretch) => (stretch.some(isLost) ? [] : spell(stretch))));
  return hidden.filter(({ stretch }) => !whole.has(spell(stretch)));
}

const isLost = ({ hiddenBy, text }: Letter): boolean => hiddenBy !== undefined && /[\p{L}\p{N}]/u.test(text);

function describeHidden({ stretch, location }: Hidden): Problem {
  const how =
    stretch.find(isLost)!.hiddenBy === "edge" ? "runs over the edge of the page" : "is cut off by its cell or frame";
  return {
    code: "MISSING_IN_PDF",
    message: `${quote(spell(stretch).trim())} ${how}. Give it more room, or shorten it.`,
    location,
  };
}

function textOfPage(page: readonly Stretch[]): string {
  let text = "";
  let last: Letter | undefined;
  for (const stretch of page) {
    for (const letter of stretch) {
      if (letter.hiddenBy) continue;
      const isApart =
        last && (Math.abs(letter.line - last.line) > WORD_GAP || Math.abs(letter.start - last.end) > WORD_GAP);
      text += isApart ? ` ${letter.text}` : letter.text;
      last = letter;
    }
  }
  return text;
}

function blankLetters(pages: readonly Stretch[][]): Problem[] {
  return pages.flatMap((page, index) => {
    const blank = page.flatMap((stretch) => stretch.filter(({ isBlank, text }) => isBlank && HAS_INK.test(text)));
    if (blank.length === 0) return [];
    const message = `${quote(spell(blank))} is blank or shows as boxes. Install a font that has these characters, such as fonts-noto-core, or fonts-symbola for emoji.`;
    return { code: "MISSING_GLYPH", message, location: `page ${index + 1}` };
  });
}

/** Text that merely speaks of an error value is none. */
function errorValues(texts: readonly string[], typed: string): Problem[] {
  return texts.flatMap((text, index) =>
    [...new Set(text.match(ERROR_VALUE))]
      .filter((value) => !typed.includes(value))
      .map((value) => ({
        code: "ERROR_VALUE",
        message:
          value === "###"
            ? 'A number shows as "###". Widen its column.'
            : `A formula or field shows ${quote(value)}. Check it, and the data that it uses.`,
        location: `page ${index + 1}`,
      })),
  );
}

function firstOf(warnings: Problem[]): Problem[] {
  const rest = warnings.length - MOST_OF_A_KIND;
  if (rest <= 0) return warnings;
  return [
    ...warnings.slice(0, MOST_OF_A_KIND),
    { code: warnings[0]!.code, message: `${rest} more of this kind are not listed.` },
  ];
}
