import { constants, inflateSync } from "node:zlib";
import { PdfName, PdfStream } from "@libpdf/core";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { damaged } from "./refusals.js";

/** Bounds what one file unpacks to, which the library does not. */
export class Unpacker {
  #bytes = 0;

  constructor(private readonly limits: Limits) {}

  measure({ data }: PdfStream): void {
    const maxOutputLength = Math.max(1, this.limits.documentBytes - this.#bytes);
    try {
      this.#bytes += inflateSync(data, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH }).length;
    } catch (error) {
      if (!(error instanceof RangeError)) throw damaged("a part of it cannot be unpacked");
      throw limitExceeded(this.limits, "documentBytes", "The PDF is too large when unpacked");
    }
  }

  /** Measures each stream before the library unpacks it. `work` does all of that before it first waits. */
  async watching<Result>(work: () => Promise<Result>): Promise<Result> {
    const { getDecodedData } = PdfStream.prototype;
    let failure: unknown;
    const check = (stream: PdfStream): void => {
      const filters = stream.getArray("Filter")?.toArray() ?? [stream.get("Filter") ?? []].flat();
      if (filters.length > 1 || filters.some((filter) => filter !== PdfName.FlateDecode)) {
        throw damaged("its structure is packed in an unusual way");
      }
      if (filters.length > 0) this.measure(stream);
    };
    PdfStream.prototype.getDecodedData = function (this: PdfStream): Uint8Array {
      try {
        if (!failure) check(this);
      } catch (error) {
        failure = error;
      }
      return failure ? new Uint8Array() : getDecodedData.call(this);
    };
    const working = work();
    PdfStream.prototype.getDecodedData = getDecodedData;
    return working.finally(() => {
      if (failure) throw failure;
    });
  }
}
