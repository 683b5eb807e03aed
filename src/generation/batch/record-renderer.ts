import { FILE_TYPES, formatOfOutput, outputFor } from "../../engine/formats.js";
import type { RenderOptions, Template } from "../../engine/template.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { Warnings } from "../../errors/warnings.js";
import { deflate, store } from "../../package/zip/entry.js";
import { safeFileName } from "../../text/file-name.js";
import { startPdf, warningsOfStart, type StartedPdf } from "../pdf/make-pdf.js";
import { renderWithWarnings } from "../render-with-warnings.js";
import type { BatchPlan } from "./batch-plan.js";
import type { RenderedFile } from "./convert-files.js";
import { FileNamer, hasMarkers } from "./file-namer.js";
import type { BatchRecord } from "./record-parts.js";
import { forRecord, inRecord, problemsOf, recordProblems, recordWarnings } from "./record-problems.js";
import { hidingPassword, passwordIn } from "../pdf/password-field.js";

export interface CombinedFile {
  /** A PDF still needs `finishPdf`. */
  file: Buffer | StartedPdf;
  warnings: readonly Problem[];
}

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
    this.#placed(record, found).forEach(warnings.add);
    const inName = (await this.#nameOf(record)?.then(() => [], problemsOf)) ?? [];
    const inPassword = await this.#passwordOf(record).then(() => [], problemsOf);
    const isNew = ({ path }: Problem): boolean => !inDocument.some((problem) => problem.path === path);
    const problems = recordProblems(
      record,
      [...inDocument, ...[...inName, ...inPassword].filter(isNew)],
      this.plan.layout,
    );
    return hidingPassword(problems, this.plan.pdf?.passwordField).map((problem) => inRecord(record.index, problem));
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
      const { bytes, warnings } = await this.#write(record);
      if (extension === "xml") return { name, packed: deflate(bytes), warnings };
      const pdf = format === "PDF" ? await this.#startPdf(bytes, await this.#passwordOf(record)) : undefined;
      return { name, packed: store(pdf?.bytes ?? bytes), pdf, warnings };
    });
  }

  /** One file for all the records. */
  async combine(
    records: Iterable<BatchRecord> | AsyncIterable<BatchRecord>,
    onAdded?: (count: number) => Promise<void>,
  ): Promise<CombinedFile> {
    const combiner = formatOfOutput(this.template.defaultFormat).combiner!(this.limits);
    const all = new Warnings();
    for await (const record of records) {
      await forRecord(record.index, async () => {
        const { bytes, warnings } = await this.#write(record);
        warnings.forEach(all.add);
        await combiner.add(bytes);
      });
      await onAdded?.(record.index + 1);
    }
    const zipped = combiner.finish();
    return { file: this.plan.format === "PDF" ? await this.#startPdf(zipped) : zipped, warnings: all.all };
  }

  /** Some warnings come only from writing the file. The others read as they did in the check, and so are listed once. */
  async #write(record: BatchRecord): Promise<{ bytes: Buffer; warnings: Problem[] }> {
    const { bytes, warnings } = await renderWithWarnings(this.template, record.data, this.#options);
    return { bytes, warnings: this.#placed(record, warnings) };
  }

  #placed(record: BatchRecord, warnings: readonly Problem[]): Problem[] {
    return hidingPassword(recordWarnings(record, warnings, this.plan.layout), this.plan.pdf?.passwordField).map(
      (warning) => inRecord(record.index, warning),
    );
  }

  #startPdf(zipped: Buffer, password?: string): Promise<StartedPdf> {
    const { pdf, templateLocale, locale = templateLocale, isNowGiven } = this.plan;
    const now = isNowGiven ? this.#options.now : undefined;
    return startPdf(this.template, zipped, { pdf, now, locale, password }, this.limits);
  }

  /** Under `strict`, the built-in engine's warnings are problems too, and it is quick enough to be asked now. */
  async #problemsIn({ data }: BatchRecord, options: RenderOptions): Promise<Problem[]> {
    if (!options.strict || this.plan.pdf?.engine !== "BUILT_IN") return this.template.validate(data, options);
    return warningsOfStart(await this.#startPdf(await this.template.render(data, options)));
  }

  async #passwordOf({ data }: BatchRecord): Promise<string | undefined> {
    const path = this.plan.pdf?.passwordField;
    return path ? passwordIn(data, path, this.template.fields) : undefined;
  }

  #nameOf({ data }: BatchRecord): Promise<string> | undefined {
    return this.#namer?.name(data, this.#options, this.plan.templateLocale);
  }
}
