import type { Limits } from "../errors/limits.js";
import { decodeXml } from "./xml/decode.js";
import { parseXml } from "./xml/parse.js";
import { serialize, XML_DECLARATION } from "./xml/serialize.js";
import type { XmlElement } from "./xml/tree.js";
import { deflate, type Packed } from "./zip/entry.js";

/** One file of a package. It keeps its bytes, still compressed, until `edit` is called. */
export class Part {
  #bytes: Buffer | undefined;
  #packed: Packed | undefined;
  #root: XmlElement | undefined;

  constructor(
    /** Without a leading slash. */
    readonly name: string,
    public contentType: string,
    content: Buffer | XmlElement,
    private readonly limits: Limits,
    packed?: Packed,
  ) {
    if (Buffer.isBuffer(content)) this.#bytes = content;
    else this.#root = content;
    this.#packed = packed;
  }

  /** The tree, for reading only. */
  get root(): XmlElement {
    this.#root ??= parseXml(decodeXml(this.#bytes!, this.name), this.name, this.limits);
    return this.#root;
  }

  /** The tree, for changing. */
  edit(): XmlElement {
    const { root } = this;
    this.#bytes = undefined;
    this.#packed = undefined;
    return root;
  }

  /** True while it has the bytes that it came with. */
  get isPristine(): boolean {
    return this.#bytes !== undefined;
  }

  get bytes(): Buffer {
    return this.#bytes ?? Buffer.from(XML_DECLARATION + serialize(this.root));
  }

  get packed(): Packed {
    return this.#packed ?? deflate(this.bytes);
  }
}
