import { getOrAdd } from "../../../../collections/get-or-add.js";
import { child, elementsOf, type XmlElement } from "../../../../package/xml/tree.js";
import { isDefaultStyle } from "../../wordml/styles.js";
import { overlay, readProperties, type Properties } from "../properties/properties.js";

type StyleType = "paragraph" | "character" | "table";

/** What a style, or one of a table style's conditional formats, sets. */
export type Layers = Record<"pPr" | "rPr" | "tblPr" | "trPr" | "tcPr", Properties>;

/** With all that it inherits, but without the document's defaults. */
export interface Style extends Layers {
  id: string;
  /** Of a table style, by names such as `firstRow`. */
  conditional: ReadonlyMap<string, Layers>;
  /** The indent that is set no earlier than its list, and so prevails over the list's. */
  indentOverList: Properties;
}

export class StyleSheet {
  readonly defaults: Pick<Layers, "pPr" | "rPr">;
  readonly #nodes = new Map<string | undefined, XmlElement>();
  readonly #defaultNodes = new Map<string, XmlElement>();
  readonly #resolved = new Map<XmlElement | undefined, Style>();

  constructor(root: XmlElement | undefined) {
    this.defaults = {
      pPr: readProperties(child(root, "w:docDefaults", "w:pPrDefault", "w:pPr")),
      rPr: readProperties(child(root, "w:docDefaults", "w:rPrDefault", "w:rPr")),
    };
    for (const node of elementsOf(root, "w:style")) {
      this.#nodes.set(node.attributes["w:styleId"] ?? "", node);
      if (isDefaultStyle(node)) this.#defaultNodes.set(typeOf(node), node);
    }
  }

  /** The default style of the type stands in for one that is missing. */
  style(type: StyleType, id: string | undefined): Style {
    const node = this.#nodes.get(id);
    const chosen = node && typeOf(node) === type ? node : this.#defaultNodes.get(type);
    return getOrAdd(this.#resolved, chosen, () => this.#resolve(chosen));
  }

  #resolve(own: XmlElement | undefined): Style {
    const bases = new Set<XmlElement>();
    for (let node = own; node && !bases.has(node); node = this.#baseOf(node)) bases.add(node);
    const chain = [...bases].reverse();
    const conditions = chain.flatMap((node) => elementsOf(node, "w:tblStylePr"));
    const ofCondition = (type: string): XmlElement[] => conditions.filter((node) => typeOf(node) === type);
    const listAt = chain.findLastIndex((node) => child(node, "w:pPr", "w:numPr", "w:numId"));
    const indent = layersOf(chain.slice(Math.max(listAt, 0))).pPr.get("ind");
    return {
      id: own?.attributes["w:styleId"] ?? "",
      ...layersOf(chain),
      conditional: new Map([...new Set(conditions.map(typeOf))].map((type) => [type, layersOf(ofCondition(type))])),
      indentOverList: new Map(indent && [["ind", indent]]),
    };
  }

  #baseOf(node: XmlElement): XmlElement | undefined {
    return this.#nodes.get(child(node, "w:basedOn")?.attributes["w:val"]);
  }
}

const typeOf = ({ attributes }: XmlElement): string => attributes["w:type"] ?? "paragraph";

function layersOf(chain: XmlElement[]): Layers {
  const merged = (name: string): Properties => overlay(...chain.map((node) => readProperties(child(node, name))));
  return {
    pPr: merged("w:pPr"),
    rPr: merged("w:rPr"),
    tblPr: merged("w:tblPr"),
    trPr: merged("w:trPr"),
    tcPr: merged("w:tcPr"),
  };
}
