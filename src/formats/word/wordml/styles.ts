import { child, elementsOf, valueAt, type XmlElement } from "../../../package/xml/tree.js";

function firstValue(holders: XmlElement[], path: string[]): string | undefined {
  const holder = holders.find((each) => child(each, "w:pPr", ...path));
  return valueAt(holder, "w:pPr", ...path);
}

/** Returns what a paragraph's style says, by way of the styles that it is based on. */
export class Styles {
  readonly #byId: Map<string | undefined, XmlElement>;

  constructor(readonly root: XmlElement | undefined) {
    this.#byId = new Map(elementsOf(root, "w:style").map((style) => [style.attributes["w:styleId"], style]));
  }

  /** The style of a paragraph that names none. */
  get normal(): XmlElement | undefined {
    return [...this.#byId.values()].find(
      (style) => style.attributes["w:type"] === "paragraph" && isDefaultStyle(style),
    );
  }

  /** In lower case. Built-in styles have English names in every language. */
  nameOf(id: string | undefined): string {
    return (valueAt(this.#byId.get(id), "w:name") ?? id ?? "").toLowerCase();
  }

  idOf(name: string): string | undefined {
    return [...this.#byId.keys()].find((id) => this.nameOf(id) === name);
  }

  /** The value at a path below `w:pPr`. */
  property(paragraph: XmlElement, ...path: string[]): string | undefined {
    return firstValue(this.#chainOf(paragraph), path);
  }

  /** The child of `w:pPr` that holds for a paragraph. */
  setting(paragraph: XmlElement, name: string): XmlElement | undefined {
    return this.#chainOf(paragraph)
      .map((holder) => child(holder, "w:pPr", name))
      .find(Boolean);
  }

  /** Like `property`, without what is set on the paragraph itself. */
  inherited(paragraph: XmlElement, ...path: string[]): string | undefined {
    return firstValue(this.#chainOf(paragraph).slice(1), path);
  }

  tabsOf(paragraph: XmlElement): XmlElement[] {
    return this.#chainOf(paragraph).flatMap((holder) => elementsOf(child(holder, "w:pPr", "w:tabs")));
  }

  /** The list that a list style stands for. */
  listOf(id: string): string | undefined {
    return valueAt(this.#byId.get(id), "w:pPr", "w:numPr", "w:numId");
  }

  /** The language of a run: its own, else its style's, its paragraph's style's or the document's. */
  languageOf(runProperties: XmlElement | undefined, paragraph: XmlElement): string | undefined {
    return this.#runChainOf(runProperties, paragraph)
      .map((each) => valueAt(each, "w:lang"))
      .find(Boolean);
  }

  /** A property of a run, found like its language. */
  runProperty(runProperties: XmlElement | undefined, paragraph: XmlElement, name: string): XmlElement | undefined {
    if (!this.root) return child(runProperties, name);
    return this.#runChainOf(runProperties, paragraph)
      .map((each) => child(each, name))
      .find(Boolean);
  }

  #runChainOf(runProperties: XmlElement | undefined, paragraph: XmlElement): (XmlElement | undefined)[] {
    const holders = [
      ...this.#basesOf(this.#byId.get(valueAt(runProperties, "w:rStyle"))),
      ...this.#basesOf(this.#byId.get(styleIdOf(paragraph)) ?? this.normal),
      child(this.root, "w:docDefaults", "w:rPrDefault"),
    ];
    return [runProperties, ...holders.map((each) => child(each, "w:rPr"))];
  }

  #chainOf(paragraph: XmlElement): XmlElement[] {
    return [paragraph, ...this.#basesOf(this.#byId.get(styleIdOf(paragraph)))];
  }

  /** The style itself comes first. */
  #basesOf(style: XmlElement | undefined): XmlElement[] {
    const chain: XmlElement[] = [];
    for (; style && !chain.includes(style); style = this.#byId.get(valueAt(style, "w:basedOn"))) chain.push(style);
    return chain;
  }
}

export const styleIdOf = (paragraph: XmlElement): string | undefined => valueAt(paragraph, "w:pPr", "w:pStyle");

/** The style that a `STYLEREF` names, in lower case. A digit stands for a heading. */
export const styleNamedBy = (operand: string): string => operand.toLowerCase().replace(/^\d$/, "heading $&");

export const isDefaultStyle = ({ attributes }: XmlElement): boolean =>
  /^(1|true|on)$/.test(attributes["w:default"] ?? "");
