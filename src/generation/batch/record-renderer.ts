import { FILE_TYPES, formatOfOutput, outputFor } from "../../engine/formats.js";
import type { RenderOptions, Template } from "../../engine/template.js";
import type { Problem } from "../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { Warnings } from "../../errors/warnings.js";
import { deflate, store } from "../../package/zip/entry.js";
import { safeFileName } from "../../text/file-name.js";
import { fillPdf, startedAsOne } from "../pdf/fill-pdf.js";
import { startPdf, warningsOfStart, type PdfRequest, type StartedPart, type StartedPdf } from "../pdf/make-pdf.js";
import { hidingPassword, passwordIn } from "../pdf/password-field.js";
import { renderWithWarnings, type Rendered } from "../render-with-warnings.js";
import type { BatchPlan } from "./batch-plan.js";
import type { RenderedFile } from "./convert-files.js";
import { FileNamer, hasMarkers } from "./file-namer.js";
import type { BatchRecord } from "./record-parts.js";
import { forRecord, inRecord, problemsOf, recordProblems, recordWarnings } from "./record-problems.js";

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
      pdf: undefined,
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
      const { bytes, warnings, pdf } = await this.#write(record, format === "PDF");
      if (extension === "xml") return { name, packed: deflate(bytes), warnings };
      return { name, packed: store(bytes), pdf: pdf && { ...pdf, password: await this.#passwordOf(record) }, warnings };
    });
  }

  /** One file for all the records. A format that has no combiner is combined by joining its PDFs. */
  async combine(
    records: Iterable<BatchRecord> | AsyncIterable<BatchRecord>,
    onAdded?: (count: number) => Promise<void>,
  ): Promise<CombinedFile> {
    const { template, limits } = this;
    const combiner = formatOfOutput(template.defaultFormat).combiner?.(limits);
    const parts: StartedPart[] = [];
    let size = 0;
    const all = new Warnings();
    for await (const record of records) {
      await forRecord(record.index, async () => {
        const { bytes, warnings, pdf } = await this.#write(record, !combiner);
        warnings.forEach(all.add);
        if (combiner) return combiner.add(bytes);
        for (const part of pdf!.parts ?? [{ ...pdf!, from: "PDF", location: "the form" }]) {
          parts.push({ ...part, location: `record ${record.index + 1}, ${part.location}` });
          size += part.bytes.length;
        }
        if (size > limits.documentBytes) throw limitExceeded(limits, "documentBytes", "The combined file is too large");
      });
      await onAdded?.(record.index + 1);
    }
    if (!combiner) return { file: startedAsOne(parts, this.#pdfRequest), warnings: all.all };
    const zipped = combiner.finish();
    const file = this.plan.format === "PDF" ? await startPdf(template, zipped, this.#pdfRequest, limits) : zipped;
    return { file, warnings: all.all };
  }

  /** Some warnings come only from writing the file. The others read as they did in the check, and so are listed once. */
  async #write(record: BatchRecord, isPdf: boolean): Promise<Omit<Rendered, "fileName">> {
    const asPdf = isPdf ? { ...this.#pdfRequest, limits: this.limits } : undefined;
    const rendered = await renderWithWarnings(this.template, record.data, this.#options, asPdf);
    return { ...rendered, warnings: this.#placed(record, rendered.warnings) };
  }

  #placed(record: BatchRecord, warnings: readonly Problem[]): Problem[] {
    return hidingPassword(recordWarnings(record, warnings, this.plan.layout), this.plan.pdf?.passwordField).map(
      (warning) => inRecord(record.index, warning),
    );
  }

  get #pdfRequest(): PdfRequest {
    const { pdf, templateLocale, locale = templateLocale, isNowGiven } = this.plan;
    return { pdf, now: isNowGiven ? this.#options.now : undefined, locale };
  }

  /** Under `strict`, the built-in engine's warnings are problems too, and it is quick enough to be asked now. */
  async #problemsIn({ data }: BatchRecord, options: RenderOptions): Promise<Problem[]> {
    if (!options.strict || this.plan.pdf?.engine !== "BUILT_IN") return this.template.validate(data, options);
    return warningsOfStart(await fillPdf(this.template, data, options, this.#pdfRequest, this.limits));
  }

  async #passwordOf({ data }: BatchRecord): Promise<string | undefined> {
    const path = this.plan.pdf?.passwordField;
    return path ? passwordIn(data, path, this.template.fields) : undefined;
  }

  #nameOf({ data }: BatchRecord): Promise<string> | undefined {
    return this.#namer?.name(data, this.#options, this.plan.templateLocale);
  }
}
