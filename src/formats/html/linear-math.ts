import { htmlElement, htmlText, type HtmlElement, type HtmlNode, type Tell } from "./parse-html.js";

const TOKENS = /^(mi|mn|mo|mtext|ms)$/;
const ROWS = /^(math|mrow|mstyle|mpadded|mtd)$/;
const UNSEEN = /^(annotation|annotation-xml|mphantom|none)$/;
/** Function application, and the invisible times, comma and plus. */
const INVISIBLE_OPERATORS = /[\u2061-\u2064]/g;
const ONE_TERM = /^([\d.,]+|\p{L}|\([^()]*\))$/u;
/** A fraction needs no brackets beside these. */
const LOOSE_OPERATOR = /^[-+−±=≠≈<>≤≥,;.()[\]]$/;
/** What stands under and over these is their limits. */
const TAKES_LIMITS = /^([∑∏∫∮⋃⋂]|lim|max|min)$/;

/** MathML as one line of text, such as (a+b)/2 or 10³, with brackets wherever the line would say something else. */
export function linearMath(math: HtmlElement, tell: Tell): HtmlNode[] {
  return new MathLine(tell, false).write(math);
}

class MathLine {
  constructor(
    private readonly tell: Tell,
    /** Text can be raised or lowered only once, so a script's own scripts are written with ^ and _. */
    private readonly isScript: boolean,
  ) {}

  write(node: HtmlElement | undefined): HtmlNode[] {
    if (!node || UNSEEN.test(node.tag)) return [];
    const parts = partsOf(node);
    if (TOKENS.test(node.tag) || parts.length === 0) return [tokenText(node)];
    if (ROWS.test(node.tag)) return this.#row(parts);
    const [first, second, third] = parts;
    const hasLimits = TAKES_LIMITS.test(tokenText(first!));
    switch (node.tag) {
      case "semantics":
        return this.write(first);
      case "mfrac":
        // Without its line it is a binomial coefficient.
        if (parseFloat(node.attributes.get("linethickness") ?? "") === 0) break;
        return [...this.#term(first), "/", ...this.#term(second)];
      case "msqrt":
        return ["√(", ...this.#row(parts), ")"];
      case "mroot":
        return [" ", ...this.#script("sup", second), "√(", ...this.write(first), ")"];
      case "msup":
        return [...this.#base(first!), ...this.#script("sup", second)];
      case "msub":
      case "msubsup":
        return [...this.#base(first!), ...this.#script("sub", second), ...this.#script("sup", third)];
      case "munder":
      case "munderover":
        if (!hasLimits) break;
        return [...this.write(first), ...this.#script("sub", second), ...this.#script("sup", third), " "];
      case "mfenced":
        return this.#listed(
          parts,
          node.attributes.get("open"),
          node.attributes.get("close"),
          node.attributes.get("separators")?.[0],
        );
    }
    this.tell(
      `A formula's <${node.tag}> is not understood, so its parts are only listed. Send the formula as a picture.`,
    );
    return this.#listed(parts, "[", "]", "; ");
  }

  #row(parts: HtmlElement[]): HtmlNode[] {
    return parts.flatMap((part, index) => {
      const written = this.write(part);
      if (unwrapped(part).tag !== "mfrac") return written;
      const [before, after] = [parts[index - 1], parts[index + 1]];
      const isLoose = (other?: HtmlElement): boolean => !other || LOOSE_OPERATOR.test(tokenText(other));
      const isMixedNumber = before?.tag === "mn" && /^\d+\/\d+$/.test(written.map(htmlText).join(""));
      if (isMixedNumber && isLoose(after)) return ["\u00a0", ...written];
      return isLoose(before) && isLoose(after) ? written : ["(", ...written, ")"];
    });
  }

  #term(node: HtmlElement | undefined): HtmlNode[] {
    const written = this.write(node);
    const isPlain = written.every((piece) => typeof piece === "string");
    const isOneTerm = !node || TOKENS.test(unwrapped(node).tag) || (isPlain && ONE_TERM.test(written.join("")));
    return isOneTerm ? written : ["(", ...written, ")"];
  }

  /** x₁² needs no brackets, but (x²)³ does. */
  #base(node: HtmlElement): HtmlNode[] {
    return unwrapped(node).tag === "msub" ? this.write(node) : this.#term(node);
  }

  #script(tag: "sub" | "sup", node: HtmlElement | undefined): HtmlNode[] {
    if (!node) return [];
    if (this.isScript) return [tag === "sup" ? "^" : "_", ...this.#term(node)];
    return [htmlElement(tag, new MathLine(this.tell, true).write(node))];
  }

  #listed(parts: HtmlElement[], open = "(", close = ")", separator = ","): HtmlNode[] {
    return [open, ...parts.flatMap((part, index) => [index > 0 ? separator : "", ...this.write(part)]), close];
  }
}

function partsOf({ children }: HtmlElement): HtmlElement[] {
  return children.filter((node) => typeof node !== "string");
}

/** The one element that rows hold, or else the row. */
function unwrapped(node: HtmlElement): HtmlElement {
  const parts = partsOf(node);
  return ROWS.test(node.tag) && parts.length === 1 ? unwrapped(parts[0]!) : node;
}

function tokenText(node: HtmlElement): string {
  if (node.tag === "mspace") return " ";
  const text = htmlText(node).replace("\u2061", "\u00a0").replace(INVISIBLE_OPERATORS, "");
  return node.tag === "mtext" ? text : text.replace(/^[ \t\r\n]+/, "").replace(/(?<![ \t\r\n])[ \t\r\n]+$/, "");
}
