import type { Markup } from "../../../language/host.js";
import { joinRuns, type TextRun } from "../sheetml/strings.js";
import { FormattedText } from "./model.js";

// While a cell's text is put together, a change of format is a number between two characters that no data holds.
const MARK = /\ufffe(\d+)\uffff/;

export function runMark(format: number): string {
  return `\ufffe${format}\uffff`;
}

export function formattedText(output: string, formats: readonly string[]): FormattedText {
  const pieces = output.split(MARK);
  const runs: TextRun[] = [];
  for (let index = 0; index < pieces.length; index += 2) {
    const text = pieces[index]!;
    const properties = formats[Number(pieces[index - 1])] ?? "";
    const last = runs.at(-1);
    if (last?.properties === properties) last.text += text;
    else if (text) runs.push({ text, properties });
  }
  return new FormattedText(joinRuns(runs), runs);
}

/** How the language reads and tidies a cell's text. */
export const CELL_MARKUP: Markup = {
  textOf: (output) => formattedText(output, []).text,
  compress: (output) => output.trim().replace(/[ \t\r\n]+/g, (space) => (/[\r\n]/.test(space) ? "\n" : " ")),
};
