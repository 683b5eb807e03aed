/** A stretch of XML text. "open" is a start tag, and "empty" one that closes itself. */
export interface XmlPiece {
  type: "text" | "open" | "close" | "empty" | "cdata" | "comment";
  /** Of a tag. */
  name: string;
  start: number;
  end: number;
}

export interface AttributeSpan {
  name: string;
  /** The value, without its quotes. */
  start: number;
  end: number;
}

// Processing instructions count as comments. Every alternative ends at the end of the text if it must.
const MARKUP =
  /<!--[^]*?(?:-->|$)|<\?[^>]*>?|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\/?([^\s<>/]*)(?:[^<>"']+|"[^"<]*"|'[^'<]*')*>?/g;

/** Cuts text into pieces without judging it, since an .ftl need not be well-formed. */
export function* scanXml(text: string): Generator<XmlPiece> {
  let at = 0;
  for (const { 0: markup, 1: name, index: start } of text.matchAll(MARKUP)) {
    if (start > at) yield { type: "text", name: "", start: at, end: start };
    at = start + markup.length;
    yield { type: typeOf(markup, name), name: name ?? "", start, end: at };
  }
  if (at < text.length) yield { type: "text", name: "", start: at, end: text.length };
}

function typeOf(markup: string, name: string | undefined): XmlPiece["type"] {
  if (name === undefined) return markup.startsWith("<![") ? "cdata" : "comment";
  return markup[1] === "/" ? "close" : markup.endsWith("/>") ? "empty" : "open";
}

export function attributesOf(text: string, tag: XmlPiece): AttributeSpan[] {
  const matches = text.slice(tag.start, tag.end).matchAll(/(?<=[\s"'])([^\s=<>"']+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
  return Array.from(matches, ({ 0: whole, 1: name, 2: double, 3: single, index }) => {
    const end = tag.start + index + whole.length - 1;
    return { name: name!, start: end - (double ?? single)!.length, end };
  });
}

/** False for the elements that hold only other elements, and for those that hold base64. */
export function holdsText(name: string): boolean {
  return /^(w|pkg|wx|v|aml):/.test(name) ? /^w:(t|delText|instrText|delInstrText)$/.test(name) : true;
}

export function holdsBinary(name: string): boolean {
  return name === "w:binData" || name === "pkg:binaryData";
}
