import type { Packed } from "../../../package/zip/entry.js";
import { UniqueNames } from "../../../package/zip/unique-names.js";
import { endRecords, fileRecords, lengthOf, namesIn } from "./zip-records.js";

export interface ZipFile {
  name: string;
  packed: Packed;
}

/** A zip is the content of all its pieces, then their directories. */
export interface ZipPiece {
  content: Buffer;
  directory: Buffer;
}

/** Lays out a zip piece by piece, keeping only the names. */
export class ZipBuilder {
  /** Of the files so far. */
  count = 0;
  #directorySize = 0;
  readonly #names = new UniqueNames();

  /** To go on with a zip, give the `size` that it had, and `recall` the directory of each of its pieces. */
  constructor(
    private readonly time: Date,
    public size = 0,
  ) {}

  recall(directory: Buffer): void {
    this.#directorySize += directory.length;
    for (const name of namesIn(directory)) {
      this.#names.take(name);
      this.count++;
    }
  }

  add(files: readonly ZipFile[]): ZipPiece {
    const segments = files.map(({ name, packed }) => {
      const segment = fileRecords(this.#names.take(name), packed, this.size - this.#directorySize, this.time);
      this.#directorySize += lengthOf(segment.directory);
      this.size += lengthOf(segment.content) + lengthOf(segment.directory);
      return segment;
    });
    this.count += files.length;
    return {
      content: Buffer.concat(segments.flatMap(({ content }) => content)),
      directory: Buffer.concat(segments.flatMap(({ directory }) => directory)),
    };
  }

  /** The last piece. */
  end(): ZipPiece {
    const directory = endRecords(this.count, this.size - this.#directorySize, this.#directorySize);
    this.size += directory.length;
    return { content: Buffer.alloc(0), directory };
  }
}
