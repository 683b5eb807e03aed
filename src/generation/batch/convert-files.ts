import type { Problem } from "../../errors/docgate-error.js";
import { store } from "../../package/zip/entry.js";
import type { StartedPdf } from "../pdf/make-pdf.js";
import type { PdfConverter } from "../pdf/pdf-converter.js";
import { forRecord } from "./record-problems.js";
import type { ZipFile } from "./zip/zip-builder.js";

export interface RenderedFile extends ZipFile {
  pdf?: StartedPdf;
  warnings: readonly Problem[];
}

/**
 * Gives the files as PDFs, in order. It uses every process that is free, and waits for one only when none of its own
 * conversions is running, so a request that arrives gets the next process. `first` is the index of the first record.
 */
export async function* convertFiles(
  files: AsyncIterable<RenderedFile>,
  first: number,
  converter: PdfConverter,
  convert: (started: StartedPdf, index: number) => Promise<Buffer>,
): AsyncGenerator<ZipFile> {
  const started: Promise<ZipFile>[] = [];
  const running = new Set<Promise<unknown>>();
  let index = first;
  for await (const { name, pdf } of files) {
    while (running.size > 0 && !converter.hasFreeProcess) await Promise.race(running);
    const own = index++;
    const converted = forRecord(own, async () => ({ name, packed: store(await convert(pdf!, own)) }));
    const ended: Promise<unknown> = Promise.allSettled([converted]).then(() => running.delete(ended));
    running.add(ended);
    started.push(converted);
    if (started.length > 4 * converter.processes) yield await started.shift()!;
  }
  for (const converted of started) yield await converted;
}
