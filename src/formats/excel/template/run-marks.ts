import type { Markup } from "../../../language/host.js";
import { CELL_RUN } from "../../program/marks.js";
import { withColour } from "../sheetml/fonts.js";
import { joinRuns, type TextRun } from "../sheetml/strings.js";
import { FormattedText } from "./model.js";

const [START, END] = CELL_RUN;
const MARK = new RegExp(`${START}(.*?)${END}`);

/** Stands in a cell's text, while that is put together, where its format changes. */
export function runMark(format: number, colour = ""): string {
  return `${START}${format} ${colour}${END}`;
}

export function formattedText(output: string, formats: readonly string[]): FormattedText {
  const pieces = output.split(MARK);
  const runs: TextRun[] = [];
  for (let index = 0; index < pieces.length; index += 2) {
    const text = pieces[index]!;
    const [format, colour] = pieces[index - 1]?.split(" ") ?? [];
    const own = formats[Number(format)] ?? "";
    const properties = colour && own ? withColour(own, colour) : own;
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
