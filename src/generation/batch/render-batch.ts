import type { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate } from "node:timers/promises";
import type { Template } from "../../engine/template.js";
import type { Problem } from "../../errors/docgate-error.js";
import { DEFAULT_LIMITS, type Limits } from "../../errors/limits.js";
import { Warnings } from "../../errors/warnings.js";
import { withPictureSource } from "../../pictures/fetch-picture.js";
import { PictureCache } from "../../pictures/picture-cache.js";
import type { RecordFile } from "../../records/record-file.js";
import type { GenerateOptions } from "../generate-options.js";
import type { PdfPlan } from "../pdf/choose-engine.js";
import { finishPdf, type FinishStep, type StartedPdf } from "../pdf/make-pdf.js";
import type { PdfConverter } from "../pdf/pdf-converter.js";
import { combinedFormat, refuseOwnPasswords, refuseSharedInvoice } from "./combined-format.js";
import { convertFiles, type RenderedFile } from "./convert-files.js";
import { recordFields } from "./record-fields.js";
import { inRecord, MOST_PROBLEMS, refuseRecords } from "./record-problems.js";
import { RecordRenderer } from "./record-renderer.js";
import { ZipBuilder } from "./zip/zip-builder.js";

export interface BatchProgress {
  stage: "checking" | "rendering";
  done: number;
  total: number;
}

export interface LocalBatch {
  template: Template;
  /** Opened with `recordFields`. */
  records: RecordFile;
  /** Names the files when `options.fileName` does not. */
  name: string;
  options: Omit<GenerateOptions, "version" | "now"> & { pdf?: PdfPlan; now?: Date };
  /** One document for all records, in place of a zip. */
  combine?: boolean;
  converter: PdfConverter;
  finish: FinishStep;
  limits?: Limits;
  /** Called once all records have proved valid. The stream is ended with the zip. */
  openOutput: () => Writable;
  onProgress?: (progress: BatchProgress) => void;
}

interface BatchResult {
  total: number;
  size: number;
  warnings: Problem[];
}

const DIRECTORIES_PER_CHUNK = 1000;

/** Makes the zip or the combined file of a batch in this process, with no database. Fails with every problem of every record. */
export function renderBatch(batch: LocalBatch): Promise<BatchResult> {
  const { limits } = batch;
  if (!limits?.pictureUrlPrefixes) return checkAndRender(batch);
  return withPictureSource(new PictureCache(limits).source, () => checkAndRender(batch));
}

async function checkAndRender(batch: LocalBatch): Promise<BatchResult> {
  const { template, records, converter, limits = DEFAULT_LIMITS, onProgress } = batch;
  const { format: wanted, fileName = batch.name } = batch.options;
  const format = batch.combine ? combinedFormat(wanted, template.defaultFormat) : (wanted ?? template.defaultFormat);
  refuseSharedInvoice(batch.options.pdf, batch.combine);
  if (batch.combine) refuseOwnPasswords(batch.options.pdf);
  const now = batch.options.now ?? new Date();
  const clock = { now: now.getTime(), isNowGiven: batch.options.now !== undefined };
  const sharedFields = recordFields(template.fields, fileName, limits, batch.options.pdf?.passwordField);
  const plan = { ...batch.options, format, fileName, sharedFields, layout: records.layout, ...clock };
  const renderer = new RecordRenderer(template, plan, limits);

  let total = 0;
  for await (const { index } of records) total = index + 1;

  async function report(stage: BatchProgress["stage"], done: number): Promise<void> {
    onProgress?.({ stage, done, total });
    // Lets a progress bar draw and Ctrl+C through.
    await setImmediate();
  }

  const problems: Problem[] = plan.strict ? [...records.warnings] : [];
  const warnings = new Warnings();
  records.warnings?.forEach(warnings.add);
  for await (const record of records) {
    problems.push(...(await renderer.check(record, warnings)));
    if (problems.length > MOST_PROBLEMS) break;
    await report("checking", record.index + 1);
  }
  refuseRecords(problems);

  const convert = (started: StartedPdf, index?: number): Promise<Buffer> =>
    finishPdf(
      converter,
      started,
      template.defaultFormat,
      plan.pdf,
      (warning) => warnings.add(inRecord(index, warning)),
      batch.finish,
    );
  if (batch.combine) {
    const combined = await renderer.combine(records, (count) => report("rendering", count));
    combined.warnings.forEach(warnings.add);
    const bytes = Buffer.isBuffer(combined.file) ? combined.file : await convert(combined.file);
    await pipeline([bytes], batch.openOutput());
    return { total, size: bytes.length, warnings: warnings.all };
  }

  async function* rendered(): AsyncGenerator<RenderedFile> {
    for await (const record of records) {
      const file = await renderer.render(record, total);
      file.warnings.forEach(warnings.add);
      yield file;
    }
  }

  const zip = new ZipBuilder(new Date());
  async function* chunks(): AsyncGenerator<Buffer> {
    const directories: Buffer[] = [];
    for await (const file of format === "PDF" ? convertFiles(rendered(), 0, converter, convert) : rendered()) {
      const { content, directory } = zip.add([file]);
      directories.push(directory);
      // A small Buffer keeps the whole pool that it was cut from alive.
      if (zip.count % DIRECTORIES_PER_CHUNK === 0)
        directories.push(Buffer.concat(directories.splice(-DIRECTORIES_PER_CHUNK)));
      yield content;
      await report("rendering", zip.count);
    }
    yield* [...directories, zip.end().directory];
  }
  await pipeline(chunks, batch.openOutput());
  return { total, size: zip.size, warnings: warnings.all };
}
