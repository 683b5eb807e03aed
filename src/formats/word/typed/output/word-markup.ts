import type { Markup } from "../../../../language/host.js";
import { escapeText, unescapeXml } from "../../../../package/xml/escape.js";

const TEXT_OR_BREAK = /(<w:t(?: [^>]*)?>)([^<]*)<\/w:t>|<w:(br|cr|tab)\/>|<\/w:p>/g;

/** How the language reads and tidies rendered runs and paragraphs. */
export const WORD_MARKUP: Markup = {
  textOf(output) {
    const pieces = [...output.matchAll(TEXT_OR_BREAK)].map(([, , text, mark]) =>
      text !== undefined ? unescapeXml(text) : mark === "tab" ? "\t" : "\n",
    );
    return pieces.join("").replace(/\n$/, "");
  },

  // A space is written only once the next word is known to follow it in the same paragraph.
  compress(output) {
    let gap: "start" | "none" | " " | "\n" = "start";
    return output.replace(TEXT_OR_BREAK, (match, start: string | undefined, text: string, mark: string | undefined) => {
      if (start === undefined) {
        gap = mark === undefined || gap === "start" ? "start" : mark !== "tab" || gap === "\n" ? "\n" : " ";
        return mark === undefined ? match : "";
      }
      let kept = "";
      for (const [piece] of unescapeXml(text).matchAll(/[ \t\r\n]+|[^ \t\r\n]+/g)) {
        if (/^[ \t\r\n]/.test(piece)) gap = gap === "none" ? " " : gap;
        else {
          kept +=
            (gap === "\n" ? '</w:t><w:br/><w:t xml:space="preserve">' : gap === " " ? " " : "") + escapeText(piece);
          gap = "none";
        }
      }
      return `<w:t xml:space="preserve">${kept}</w:t>`;
    });
  },
};
