import type { Markup } from "../../language/host.js";
import { unescapeXml } from "../../package/xml/escape.js";

const TEXT_OR_BREAK = /<a:t>([^<]*)<\/a:t>|<a:br[\s/>]|<\/a:p>/g;

/** How the language reads and tidies rendered runs and paragraphs. */
export const DRAWING_MARKUP: Markup = {
  textOf(output) {
    const pieces = [...output.matchAll(TEXT_OR_BREAK)].map(([, text]) =>
      text === undefined ? "\n" : unescapeXml(text),
    );
    return pieces.join("").replace(/\n$/, "");
  },

  // A space is written only once the next word is known to follow it on the same line.
  compress(output) {
    let gap: "start" | "" | " " = "start";
    return output.replace(TEXT_OR_BREAK, (match, text: string | undefined) => {
      if (text === undefined) {
        gap = "start";
        return match;
      }
      let kept = "";
      for (const [piece] of text.matchAll(/[ \t]+|[^ \t]+/g)) {
        if (/^[ \t]/.test(piece)) gap ||= " ";
        else {
          kept += gap === " " ? ` ${piece}` : piece;
          gap = "";
        }
      }
      return `<a:t>${kept}</a:t>`;
    });
  },
};
