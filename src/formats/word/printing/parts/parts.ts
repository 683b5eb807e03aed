import { crc32, inflateRawSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../../../collections/get-or-add.js";
import { limitExceeded, type Limits } from "../../../../errors/limits.js";
import { keyOf } from "../../../../package/office-package.js";
import { kindOf, readRelationships, resolveTarget } from "../../../../package/relationships.js";
import { decodeXml } from "../../../../package/xml/decode.js";
import { canonicalizePrefixes } from "../../../../package/xml/namespaces.js";
import { parseXml } from "../../../../package/xml/parse.js";
import { serialize } from "../../../../package/xml/serialize.js";
import { element, type XmlElement } from "../../../../package/xml/tree.js";
import { listZip, type ListedFile } from "../../../../package/zip/list-zip.js";
import { damaged, readZip } from "../../../../package/zip/read-zip.js";
import { detached } from "../../../../text/detached.js";
import { Scanner } from "./scanner.js";

const MB = 1024 * 1024;
/** How much more memory the tree of an XML part takes than its text. */
const TREE_FACTOR = 8;

export interface Relation {
  kind: string;
  /** The name of a part, or an address. */
  target: string;
  external: boolean;
}

/** The content of a part. Documents of one template get the same object for a part that has not changed. */
export class StoredPart {
  static #count = 0;
  /** Stands for the content in the keys of caches. */
  readonly id = ++StoredPart.#count;
  readonly #relations = new Map<string, ReadonlyMap<string, Relation>>();
  #root: XmlElement | undefined;

  constructor(
    readonly file: ListedFile,
    private readonly limits: Limits,
  ) {}

  unpack(): Buffer {
    return unpack(this.file);
  }

  scan(): Scanner {
    return scan(this.file, this.limits);
  }

  get root(): XmlElement {
    this.#root ??= this.scan().element();
    return this.#root;
  }

  /** Of a part that lists the relationships of `source`. */
  relationsOf(source: string): ReadonlyMap<string, Relation> {
    return getOrAdd(this.#relations, source, () => {
      const entries = readRelationships(this.root).map((relationship): [string, Relation] => {
        const { id, target, external } = relationship;
        const resolved = external ? target : keyOf(resolveTarget(source, target));
        return [id, { kind: kindOf(relationship), target: resolved, external }];
      });
      return new Map(entries);
    });
  }
}

const STORED = new LRUCache<number, StoredPart>({
  max: 2000,
  maxSize: 64 * MB,
  sizeCalculation: ({ file }) => 1 + file.raw.length + file.size * (/\.(xml|rels)$/.test(file.name) ? TREE_FACTOR : 1),
});
const NO_RELATIONS: ReadonlyMap<string, Relation> = new Map();

/** The parts of a zipped document. Each is unpacked only when it is needed and not known from an earlier document. */
export class Parts {
  readonly #files = new Map<string, ListedFile>();
  readonly #stored = new Map<string, StoredPart>();

  static async open(zipped: Buffer, limits: Limits): Promise<Parts> {
    const room = 2 * limits.documentBytes;
    const files =
      listZip(zipped) ??
      (await readZip(zipped, { ...limits, templateUnpackedBytes: room })).map(
        ({ name, packed: { chunks, ...facts } }) => ({ name, raw: chunks[0]!, ...facts }),
      );
    if (files.reduce((sum, { size }) => sum + size, 0) > room)
      throw limitExceeded(limits, "documentBytes", "The document is too large when unpacked");
    return new Parts(files, limits);
  }

  private constructor(
    files: ListedFile[],
    private readonly limits: Limits,
  ) {
    for (const file of files) this.#files.set(keyOf(file.name.replaceAll("\\", "/").replace(/^\/+/, "")), file);
  }

  stored(name: string | undefined): StoredPart | undefined {
    const file = this.#files.get(name ?? "");
    return file && getOrAdd(this.#stored, name!, () => this.#store(file));
  }

  /** For the body, which differs from document to document and is not worth keeping. */
  scan(name: string): Scanner | undefined {
    const file = this.#files.get(name);
    return file && scan(file, this.limits);
  }

  /** By their ids. The package itself is the part "". */
  relations(source: string): ReadonlyMap<string, Relation> {
    return this.#relationsPart(source)?.relationsOf(source) ?? NO_RELATIONS;
  }

  /** The name of the first part that `source` refers to as `styles`, `theme`, … */
  related(source: string, kind: string): string | undefined {
    for (const relation of this.relations(source).values())
      if (relation.kind === kind && !relation.external) return relation.target;
    return undefined;
  }

  /** The part that `source` refers to by an id. */
  target(source: string, id: string | undefined): StoredPart | undefined {
    const relation = this.relations(source).get(id ?? "");
    return relation?.external ? undefined : this.stored(relation?.target);
  }

  /** Equal for two parts that have the same content and refer to the same. */
  fingerprint(name: string | undefined): string {
    if (name === undefined) return "";
    const targets = [...this.relations(name).keys()].map((id) => this.target(name, id)?.id);
    return [this.stored(name)?.id, this.#relationsPart(name)?.id, ...targets].join();
  }

  #relationsPart(source: string): StoredPart | undefined {
    const folderEnd = source.lastIndexOf("/") + 1;
    return this.stored(`${source.slice(0, folderEnd)}_rels/${source.slice(folderEnd)}.rels`);
  }

  #store(file: ListedFile): StoredPart {
    const known = STORED.get(file.crc);
    if (known?.file.deflated === file.deflated && known.file.raw.equals(file.raw)) return known;
    const part = new StoredPart({ ...file, raw: Buffer.from(file.raw) }, this.limits);
    STORED.set(file.crc, part);
    return part;
  }
}

function unpack({ name, deflated, raw, size, crc }: ListedFile): Buffer {
  let bytes = raw;
  try {
    if (deflated) bytes = inflateRawSync(raw, { maxOutputLength: size + 1, chunkSize: Math.min(size + 64, 64 * MB) });
  } catch (error) {
    throw damaged(`${name}: ${(error as Error).message}`);
  }
  if (crc32(bytes) !== crc) throw damaged(`${name} fails its checksum`);
  return bytes;
}

const PLAIN_START = /^\s*(?:<\?[^>]*>\s*)*(<[^>]*>)/;
const CANONICAL_ROOTS = new LRUCache<string, boolean>({ maxSize: MB, sizeCalculation: (_, tag) => tag.length });

/** What a scanner cannot read as it is written, it gets as our own parser and writer spell it. */
function scan(file: ListedFile, limits: Limits): Scanner {
  const text = decodeXml(unpack(file), file.name);
  const start = PLAIN_START.exec(text);
  // The search for one rare character is by far the quicker.
  const hasComments = text.includes("!") && text.includes("<!");
  const isPlain = start && !hasComments && isCanonical(start[1]!);
  const xml = isPlain ? text.slice(start[0].length - start[1]!.length) : serialize(parseXml(text, file.name, limits));
  return new Scanner(xml, limits);
}

function isCanonical(rootTag: string): boolean {
  const known = CANONICAL_ROOTS.get(rootTag);
  if (known !== undefined) return known;
  const declared = new Scanner(rootTag).attributes();
  const root = element("", declared);
  canonicalizePrefixes(root);
  CANONICAL_ROOTS.set(detached(rootTag), root.attributes === declared);
  return root.attributes === declared;
}
