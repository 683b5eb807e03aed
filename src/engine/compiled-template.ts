import { getOrAdd } from "../collections/get-or-add.js";
import { once } from "../collections/once.js";
import { badArgument, DocgateError, unsupportedFormat, type Problem } from "../errors/docgate-error.js";
import type { Limits } from "../errors/limits.js";
import { listChoices } from "../errors/list-choices.js";
import { reporting } from "../errors/warnings.js";
import type { Field, FieldSettings, Json } from "../fields/field.js";
import { jsonSchema } from "../fields/json-schema.js";
import type { DataStyle } from "../fields/readers/reading.js";
import { sampleData } from "../fields/sample-data.js";
import { createValidator, type Validator } from "../fields/validator.js";
import type { Hash } from "../fields/value.js";
import { needsFinishing, ONLY_FOR_PDF } from "../finishing/finishing.js";
import type { Format } from "../formats/contract/format.js";
import type { DocumentOptions } from "../formats/contract/source.js";
import { asInvoice, completeInvoice } from "../invoices/complete-invoice.js";
import type { FacturXParts } from "../invoices/factur-x.js";
import { withSampleInvoice } from "../invoices/sample-invoice.js";
import { writeCii } from "../invoices/write-cii.js";
import { generalLimits, type BuiltInPdf } from "./built-in-pdf.js";
import { finished } from "./finished.js";
import type { OutputFormat } from "./formats.js";
import { InvoiceDocuments } from "./invoice-documents.js";
import { measureData } from "./measure-data.js";
import { readData } from "./read-data.js";
import type { Runner } from "./runner.js";
import type { DrawOptions, PdfCheck, RenderOptions, Template } from "./template.js";

interface Parts extends Pick<Template, "fields" | "settings" | "warnings" | "includes" | "asFreeMarker" | "eInvoice"> {
  format: Format;
  /** The template's file, if it is a zipped package that reads as a document, markers and all. */
  zipped: Buffer | undefined;
  pdf: BuiltInPdf;
  /** The fields that the version was stored with, if an earlier release found others. Data may still hold them. */
  formerFields: readonly Field[] | undefined;
  locale: string | undefined;
  limits: Limits;
  runner: Runner;
  /** Compiles the source that writes a format. Undefined when `runner` writes them all. */
  runnerFor: ((format: OutputFormat) => Promise<Runner>) | undefined;
}

const LIST_DEPTH = 8;
// One that gives up, one that asks for pictures and one that shows them are usual at most.
const MOST_RUNS = 10;
// About 5 ms of rendering and compressing, and of copying unchanged parts.
const QUICK_OUTPUT = 1024 * 1024;
const QUICK_WEIGHT = 16 * 1024 * 1024;

export class CompiledTemplate implements Template {
  readonly fields: readonly Field[];
  readonly settings: readonly FieldSettings[];
  readonly warnings: readonly Problem[];
  readonly includes: readonly string[];
  readonly defaultFormat: OutputFormat;
  readonly asFreeMarker: boolean;
  readonly eInvoice: boolean;
  readonly weight: number;
  readonly #parts: Parts;
  readonly #validator: Validator;
  readonly #canBeQuick: boolean;
  readonly #runners = new Map<OutputFormat, Promise<Runner>>();
  readonly #style: DataStyle;
  readonly #invoices: InvoiceDocuments;

  constructor(parts: Parts) {
    const { source, program } = parts.runner;
    this.fields = parts.fields;
    this.settings = parts.settings;
    this.warnings = parts.warnings;
    this.includes = parts.includes;
    this.defaultFormat = source.defaultFormat as OutputFormat;
    this.weight = source.weight * (parts.runnerFor ? 2 : 1);
    this.asFreeMarker = parts.asFreeMarker;
    this.eInvoice = parts.eInvoice;
    this.#style = { handEdited: source.literalsAreMarkup, asFreeMarker: parts.asFreeMarker };
    this.#parts = parts;
    this.#invoices = new InvoiceDocuments(parts);
    this.#validator = createValidator(parts.fields, parts.limits);
    // A pattern may backtrack, a picture may need converting, and a default may be larger than any data.
    const isSlow = ({ pattern, kind, default: preset }: Field): boolean =>
      pattern !== undefined || kind === "IMAGE" || typeof preset === "object" || String(preset).length > 1000;
    this.#canBeQuick = source.quick && program.bounded && source.weight < QUICK_WEIGHT && !parts.fields.some(isSlow);
  }

  jsonSchema(): Json {
    return jsonSchema(this.fields);
  }

  async sampleData(): Promise<Json> {
    const sample = sampleData(this.fields);
    if (this.eInvoice) return withSampleInvoice(sample, this.fields);
    if (!this.#style.handEdited || (await this.#generates(sample))) return sample;
    // Hand-edited markup may be well-formed only for lists of one, or for empty ones.
    for (const size of [1, 0]) {
      const smaller = sampleData(this.fields, new Array(LIST_DEPTH).fill(size));
      if (await this.#generates(smaller)) return smaller;
    }
    return sample;
  }

  listing(): string {
    return this.#parts.runner.program.listing();
  }

  isQuick(data: unknown, { format = this.defaultFormat }: RenderOptions = {}): boolean {
    const measured = this.#canBeQuick && format === this.defaultFormat && measureData(data);
    if (!measured) return false;
    const { program, size } = this.#parts.runner;
    return (
      (size.characters + size.prints * measured.longestText) * (measured.items + 1) ** program.loopDepth < QUICK_OUTPUT
    );
  }

  async validate(data: unknown, options: RenderOptions = {}): Promise<Problem[]> {
    try {
      // Some warnings come only from writing the file.
      if (options.strict) await this.render(data, options);
      else await reporting(options, (onWarning) => this.#run(this.#parts.runner, data, { ...options, onWarning }));
      return [];
    } catch (error) {
      if (error instanceof DocgateError && error.code === "INVALID_DATA") return [...error.problems];
      throw error;
    }
  }

  async render(data: unknown, options: RenderOptions = {}): Promise<Buffer> {
    const { format = this.defaultFormat } = options;
    const { outputs, beforePdf } = this.#parts.format;
    if (format === "PDF") {
      const unfinished = { ...options, pageNumbers: false, pdf: undefined };
      const document = await this.#write(data, unfinished, beforePdf as OutputFormat);
      return this.toPdf(document, options);
    }
    if (options.pdf && (needsFinishing(options.pdf) || options.pdf.invoiceXml))
      throw badArgument("options.pdf", ONLY_FOR_PDF);
    if (format === "INVOICE_XML") return this.#invoiceXml(data, options);
    if (!Object.hasOwn(outputs, format)) {
      const names = listChoices([...new Set([...Object.keys(outputs), "PDF"])]);
      throw new DocgateError("UNSUPPORTED_FORMAT", `The format must be ${names}, not "${format}".`);
    }
    return this.#write(data, options, format);
  }

  async #write(data: unknown, options: RenderOptions, format: OutputFormat): Promise<Buffer> {
    const { runnerFor } = this.#parts;
    const runner = runnerFor ? await getOrAdd(this.#runners, format, runnerFor) : this.#parts.runner;
    return reporting(options, async (onWarning) => {
      const finish = await this.#run(runner, data, { ...options, onWarning }, format);
      return finish();
    });
  }

  toPdf(document: Buffer, options: DrawOptions = {}): Promise<Buffer> {
    const { pdf, limits } = this.#parts;
    return reporting(options, async (onWarning) => {
      const invoice = options.invoice ?? (await this.invoiceOf(document, { ...options, onWarning }));
      const drawn = await pdf.draw(document, { ...options, invoice, onWarning });
      return finished(drawn, { ...options, invoice, onWarning }, limits);
    });
  }

  invoiceOf(document: Buffer, options: DrawOptions = {}): Promise<FacturXParts | undefined> {
    return this.#invoices.partsFor(document, options);
  }

  readonly checkPdf = once(async (): Promise<PdfCheck> => {
    const { format, zipped, pdf } = this.#parts;
    const general = generalLimits(format);
    if (general.length > 0 || !format.readFlow) return { limits: general, warnings: [] };
    // What is included, or written as XML, shows only in a document.
    const sample = !zipped || this.includes.length > 0 ? await this.#sampleDocument() : undefined;
    return pdf.check([zipped, sample].filter((file) => file !== undefined));
  });

  #invoiceXml(data: unknown, options: RenderOptions): Promise<Buffer> {
    if (!this.eInvoice) throw unsupportedFormat("Only a template with eInvoice gives INVOICE_XML.");
    return reporting(options, async (onWarning) => {
      const { value } = await this.#readData(this.#parts.runner, data, { ...options, onWarning });
      return writeCii(asInvoice(value.invoice)!);
    });
  }

  /** Undefined when the template refuses its own sample data. */
  async #sampleDocument(): Promise<Buffer | undefined> {
    try {
      const format = this.#parts.format.beforePdf as OutputFormat;
      return await this.render(await this.sampleData(), { format, pageNumbers: false });
    } catch (error) {
      if (error instanceof DocgateError) return undefined;
      throw error;
    }
  }

  async #generates(data: Json): Promise<boolean> {
    try {
      const finish = await this.#run(this.#parts.runner, data, {}, this.defaultFormat);
      await finish();
      return true;
    } catch (error) {
      if (error instanceof DocgateError) return false;
      throw error;
    }
  }

  /** The only loop that runs a program again. Returns what makes the file. A run that only checks has no `format`. */
  async #run(
    first: Runner,
    data: unknown,
    given: RenderOptions,
    format?: OutputFormat,
  ): Promise<() => Buffer | Promise<Buffer>> {
    const { value, options } = await this.#readData(first, data, given);
    const { locale, timeZone, now, onWarning } = options;
    let runner = first;
    let previous: unknown;
    for (let runs = 0; runs < MOST_RUNS; runs++) {
      const { source, program } = runner;
      const state = source.begin(previous, format, options);
      const output = program.run(value, { state, locale, timeZone, now, onWarning });
      if (source.givesUp?.(state)) {
        runner = this.#parts.runner;
        previous = undefined;
        continue;
      }
      const preparing = source.prepareRerun?.(state);
      if (!preparing && !format && onWarning) await source.review?.(state, options);
      if (!preparing)
        return () => this.#noted(source.finish(output, state, format ?? this.defaultFormat, options), value);
      await preparing;
      previous = state;
    }
    throw new DocgateError("LIMIT_EXCEEDED", `The template still asks for new pictures after ${MOST_RUNS} runs.`);
  }

  async #noted(finishing: Buffer | Promise<Buffer>, data: Hash): Promise<Buffer> {
    const document = await finishing;
    if (this.eInvoice) this.#invoices.add(document, asInvoice(data.invoice)!);
    return document;
  }

  async #readData(
    runner: Runner,
    data: unknown,
    options: RenderOptions,
  ): Promise<{ value: Hash; options: DocumentOptions }> {
    const { sharedFields = this.#parts.formerFields, onWarning } = options;
    const habits = { locale: this.#parts.locale, style: this.#style, scalesPictures: runner.source.scalesPictures };
    const read = await readData(this.#validator, data, { ...options, sharedFields }, habits);
    const { value, problems, warnings, options: runOptions } = read;
    if (this.eInvoice) completeInvoice(read);
    if (onWarning) for (const warning of warnings) onWarning(warning);
    if (problems.length === 0) return { value, options: runOptions };
    // A faulty invoice has no amounts, so the template would demand those.
    const demands = this.eInvoice && !asInvoice(value.invoice) ? [] : runner.demands(value, runOptions, problems);
    throw DocgateError.fromProblems("INVALID_DATA", [...problems, ...demands]);
  }
}
