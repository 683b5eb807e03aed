import { FILE_TYPES, formatOfOutput, outputFor } from "../../engine/formats.js";
import type { RenderOptions, Template } from "../../engine/template.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import type { Warnings } from "../../errors/warnings.js";
import { deflate, store } from "../../package/zip/entry.js";
import { safeFileName } from "../../text/file-name.js";
import { startPdf, warningsOfStart, type StartedPdf } from "../pdf/make-pdf.js";
import type { BatchPlan } from "./batch-plan.js";
import type { RenderedFile } from "./convert-files.js";
import { FileNamer, hasMarkers } from "./file-namer.js";
import type { BatchRecord } from "./record-parts.js";
import { forRecord, inRecord, problemsOf, recordProblems, recordWarnings } from "./record-problems.js";

/** Checks and renders the records of one batch. */
export class RecordRenderer {
  readonly #options: RenderOptions;
  readonly #namer: FileNamer | undefined;

  constructor(
    private readonly template: Template,
    private readonly plan: BatchPlan,
    private readonly limits: Limits,
  ) {
    const { format, fileName, now } = plan;
    this.#options = {
      ...plan,
      format: outputFor(format, template.defaultFormat),
      pageNumbers: format !== "PDF",
      now: new Date(now),
    };
    this.#namer = hasMarkers(fileName) ? new FileNamer(fileName, template.fields, limits) : undefined;
  }

  async check(record: BatchRecord, warnings: Warnings): Promise<Problem[]> {
    const found: Problem[] = [];
    const options = { ...this.#options, onWarning: (warning: Problem) => found.push(warning) };
    const inDocument = await this.#problemsIn(record, options).catch(problemsOf);
    for (const warning of recordWarnings(record, found, this.plan.layout))
      warnings.add(inRecord(record.index, warning));
    const inName = (await this.#nameOf(record)?.then(() => [], problemsOf)) ?? [];
    const isNew = ({ path }: Problem): boolean => !inDocument.some((problem) => problem.path === path);
    const problems = recordProblems(record, [...inDocument, ...inName.filter(isNew)], this.plan.layout);
    return problems.map((problem) => inRecord(record.index, problem));
  }

  /** For a PDF the file still needs `convertFiles`. `total` is the number of records in the batch. */
  render(record: BatchRecord, total: number): Promise<RenderedFile> {
    const { format, fileName } = this.plan;
    const { extension } = FILE_TYPES[format];
    const numbered = (): string =>
      safeFileName(fileName, extension).replace(
        /\.\w+$/,
        `-${String(record.index + 1).padStart(String(total).length, "0")}$&`,
      );
    return forRecord(record.index, async () => {
      const name = this.#namer ? safeFileName(await this.#nameOf(record)!, extension) : numbered();
      const bytes = await this.template.render(record.data, this.#options);
      if (extension === "xml") return { name, packed: deflate(bytes) };
      const pdf = format === "PDF" ? await this.#startPdf(bytes) : undefined;
      return { name, packed: store(pdf?.bytes ?? bytes), pdf };
    });
  }

  /** One file for all the records. A PDF still needs `finishPdf`. */
  async combine(
    records: Iterable<BatchRecord> | AsyncIterable<BatchRecord>,
    onAdded?: (count: number) => Promise<void>,
  ): Promise<Buffer | StartedPdf> {
    const combiner = formatOfOutput(this.template.defaultFormat).combiner!(this.limits);
    for await (const { index, data } of records) {
      await forRecord(index, async () => combiner.add(await this.template.render(data, this.#options)));
      await onAdded?.(index + 1);
    }
    return this.plan.format === "PDF" ? this.#startPdf(combiner.finish()) : combiner.finish();
  }

  #startPdf(zipped: Buffer): Promise<StartedPdf> {
    const { pdf, templateLocale, locale = templateLocale, isNowGiven } = this.plan;
    const now = isNowGiven ? this.#options.now : undefined;
    return startPdf(this.template, zipped, { pdf, now, locale }, this.limits);
  }

  /** Under `strict`, the built-in engine's warnings are problems too, and it is quick enough to be asked now. */
  async #problemsIn({ data }: BatchRecord, options: RenderOptions): Promise<Problem[]> {
    if (!options.strict || this.plan.pdf?.engine !== "BUILT_IN") return this.template.validate(data, options);
    return warningsOfStart(await this.#startPdf(await this.template.render(data, options)));
  }

  #nameOf({ data }: BatchRecord): Promise<string> | undefined {
    return this.#namer?.name(data, this.#options, this.plan.templateLocale);
  }
}
