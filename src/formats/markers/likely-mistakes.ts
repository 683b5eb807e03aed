import type { Problem } from "../../errors/docgate-error.js";
import type { Span } from "../../language/marker-scanner.js";

const NAME = String.raw`\s*([\p{L}_][\p{L}\p{N}_.-]{0,100})\s*`;
const FULL_WIDTH = /([＄＃＠][{｛]|[$#@]｛)[^{}｛｝]{1,100}[}｝]/g;
/** Placeholders of other tools are often several words. */
const WORDS = String.raw`([\p{L}_](?:[\p{L}\p{N}_. -]{0,60}[\p{L}\p{N}_])?)`;
const NEAR_MARKER = new RegExp(
  [
    String.raw`\{\{${NAME}\}\}|\$\(${NAME}\)|(?:\$\s|[￥¥€£])[{｛]${NAME}[}｝]`,
    // Other brackets. With spaces inside, << and >> are quotation marks.
    String.raw`<<\[?${WORDS}\]?>>|<<\s(\w{1,60})\s>>|\[\[${NAME}\]\]|\$\[${NAME}\]|<%=${NAME}%>`,
    // A brace that is missing, misplaced or of another shape.
    String.raw`\{\$${NAME}\}|\$[([]?${NAME}\}`,
  ].join("|"),
  "gu",
);
const BARE_BRACES = new RegExp(String.raw`(?<![\\^_{}\w])\{${NAME}\}`, "gu");
const NEAR_TAG = /<(?:if\s+[^\s<>]{1,60}(?:\s*[=!]=?[^<>]{1,60})?|list\s+[^\s<>]+\s+as\s+\w+|\/if|\/list)>/g;
/** A faulty marker has no span, and may quote anything. */
const QUOTING_MARKER = /\$\{"[^"]{0,2000}"/g;
const MOST_OF_A_KIND = 20;

/** Tags that only one engine has. The first that matches names it. */
const ENGINES: Record<string, RegExp> = {
  "docx-templates": /\+\+\+[^+]{0,200}\p{L}[^+]{0,200}\+\+\+|\{(?:INS|FOR|IMAGE|END-FOR|END-IF)\b[^{}]{0,200}\}/u,
  Carbone: /\{[dc](?:\.\p{L}|\[i)[^{}]{0,200}\}/u,
  Jinja: /\{%[^{}]{1,200}%\}|\{\{[^{}|]{1,100}\|[^{}]{1,100}\}\}/,
  Handlebars: /\{\{(?:#(?:if|each|unless|with)\s[^{}]{1,100}|\/(?:if|each|unless|with))\}\}/,
  "poi-tl": /\{\{[?@#*+/][\p{L}_][^{}]{0,100}\}\}/u,
  docxtemplater: /\{[#^/%@][\p{L}_][^{}]{0,100}\}/u,
};

/** Gathers what looks like a marker but is none. */
export class LikelyMistakes {
  readonly #found: Problem[] = [];
  readonly #engines = new Map<string, Problem>();
  /** A letter in braces is more often mathematics, unless the file has no marker at all. */
  readonly #doubtful: Problem[] = [];
  #sawMarker = false;

  read(typedText: string, spans: readonly Span[], location: string): void {
    this.#sawMarker ||= spans.length > 0;
    const text = withoutSpans(typedText, spans).replace(QUOTING_MARKER, "\ufffc");
    const note = (code: string, message: string, list: Problem[] = this.#found): void =>
      void (list.length < 10 * MOST_OF_A_KIND && list.push({ code, message, location }));
    for (const [typed] of text.matchAll(FULL_WIDTH))
      note(
        "FULL_WIDTH_MARKER",
        `${typed} has full-width signs, so it is not filled. Type ${typed.normalize("NFKC")} instead.`,
      );
    for (const [typed] of text.matchAll(NEAR_TAG))
      note("NOT_A_MARKER", `${typed} is not a tag, so it is printed. Type ${typed.replace(/^<\/?/, "$&#")} instead.`);
    if (this.#readForeign(text, location)) return;
    const advice = (typed: string, name: string): string =>
      `${typed} is not a marker. Type \${${name}} to make it a field.`;
    for (const [typed, ...names] of text.matchAll(NEAR_MARKER))
      note("NOT_A_MARKER", advice(typed, names.find(Boolean)!.replaceAll(" ", "_")));
    for (const [typed, name = ""] of text.replace(NEAR_MARKER, "").matchAll(BARE_BRACES)) {
      if (!/^[\dA-F]{8}-/i.test(name))
        note("NOT_A_MARKER", advice(typed, name), name.length > 1 ? this.#found : this.#doubtful);
    }
  }

  get warnings(): Problem[] {
    const all = [...this.#found, ...(this.#sawMarker ? [] : this.#doubtful)];
    const codes = [...new Set(all.map(({ code }) => code))];
    const firsts = codes.flatMap((wanted) => all.filter(({ code }) => code === wanted).slice(0, MOST_OF_A_KIND));
    return [...this.#engines.values(), ...firsts];
  }

  #readForeign(text: string, location: string): boolean {
    for (const [engine, pattern] of Object.entries(ENGINES)) {
      const [typed] = pattern.exec(text) ?? [];
      if (!typed) continue;
      const message = `${typed} is a tag of ${engine}, so it is printed as it stands. Run "docgate convert" on the file, or type \${name}, <#if …> and <#list …> in place of such tags.`;
      if (!this.#engines.has(engine)) this.#engines.set(engine, { code: "FOREIGN_TEMPLATE", message, location });
      return true;
    }
    return false;
  }
}

function withoutSpans(text: string, spans: readonly Span[]): string {
  const starts = [0, ...spans.map(({ end }) => end)];
  return starts.map((start, index) => text.slice(start, spans[index]?.start)).join("\ufffc");
}
