import { posix } from "node:path";
import { crc32 } from "node:zlib";
import yauzl from "yauzl";
import { DocgateError } from "../../errors/docgate-error.js";
import { limitExceeded } from "../../errors/limits.js";
import { relationshipsPartOf } from "../../package/relationships.js";
import { take, type ByteSource } from "../byte-source.js";
import { unreadable } from "../record-file.js";
import type { RecordLimits } from "../record-limits.js";
import { textChunks } from "../text/open-text.js";
import { streamXml, type XmlElement } from "../xml/stream-xml.js";

// A sheet of records may be larger than memory, so it is streamed here, and not read whole as package/ reads a template.

const MOST_PARTS = 10_000;

export interface Relationship {
  id: string;
  /** The last step of its type, such as `worksheet`. */
  type: string;
  part: string;
}

/** The parts of a zip file. It holds the file open only while a part is being read. */
export class Archive {
  private constructor(
    private readonly source: ByteSource,
    private readonly entries: Map<string, yauzl.Entry>,
    readonly limits: RecordLimits,
  ) {}

  static async open(source: ByteSource, limits: RecordLimits): Promise<Archive> {
    const zip = await openZip(source);
    const entries = new Map<string, yauzl.Entry>();
    try {
      if (zip.entryCount > MOST_PARTS)
        throw new DocgateError("LIMIT_EXCEEDED", `The workbook has over ${MOST_PARTS} parts.`);
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    } catch (error) {
      throw error instanceof DocgateError ? error : damaged(error as Error);
    } finally {
      zip.close();
    }
    // yauzl fails a part as soon as its real bytes pass the size that it claims.
    const unpacked = [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0);
    if (unpacked > limits.batchUnpackedBytes) {
      throw limitExceeded(limits, "batchUnpackedBytes", "The workbook is too large when unpacked");
    }
    return new Archive(source, entries, limits);
  }

  size(part: string): number | undefined {
    return this.entries.get(part.toLowerCase())?.uncompressedSize;
  }

  text(part: string): AsyncGenerator<string> {
    return textChunks(this.bytes(part));
  }

  /** The elements of a part that have one of the names. */
  elements(part: string, ...names: string[]): AsyncGenerator<XmlElement> {
    const wanted = (path: readonly string[]): boolean => names.includes(path.at(-1)!);
    return streamXml(this.text(part), { wanted, limits: this.limits, locate: () => `the workbook's part ${part}` });
  }

  /** The elements of a part that is small in any real workbook, all at once. */
  async allElements(part: string, ...names: string[]): Promise<XmlElement[]> {
    if ((this.size(part) ?? 0) <= this.limits.recordBytes) return take(this.elements(part, ...names), Infinity);
    throw limitExceeded(this.limits, "recordBytes", `The workbook's part ${part} is too large`);
  }

  /** Of a part, or of the package for "". */
  async relationships(part: string): Promise<Relationship[]> {
    const file = relationshipsPartOf(part);
    if (this.size(file) === undefined) return [];
    return (await this.allElements(file, "Relationship")).map(
      ({ attributes: { Id = "", Type = "", Target = "" } }) => ({
        id: Id,
        type: posix.basename(Type),
        part: posix.resolve("/", posix.dirname(part), Target).slice(1),
      }),
    );
  }

  private async *bytes(part: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(part.toLowerCase());
    if (!entry) throw damaged(new Error(`its part ${part} is missing`));
    const zip = await openZip(this.source);
    try {
      let crc = 0;
      for await (const chunk of await zip.openReadStreamPromise(entry)) {
        crc = crc32(chunk, crc);
        yield chunk;
      }
      if (crc !== entry.crc32) throw new Error(`its part ${part} fails its checksum`);
    } catch (error) {
      throw damaged(error as Error);
    } finally {
      zip.close();
    }
  }
}

async function openZip(source: ByteSource): Promise<yauzl.ZipFile> {
  const options = { lazyEntries: true, autoClose: false };
  try {
    return await (typeof source === "string"
      ? yauzl.openPromise(source, options)
      : yauzl.fromBufferPromise(source, options));
  } catch {
    throw damaged(new Error("its end is missing"));
  }
}

function damaged({ message }: Error): DocgateError {
  return unreadable("MALFORMED_FILE", `The workbook is damaged: ${message.replace(/\.$/, "")}. Save it again.`);
}
