import { once } from "../../collections/once.js";
import { badArgument, DocgateError, unsupportedFormat, type Problem } from "../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { reporting } from "../../errors/warnings.js";
import type { Field, FieldSettings, Json } from "../../fields/field.js";
import { jsonSchema } from "../../fields/json-schema.js";
import { isRecord } from "../../fields/readers/reading.js";
import { sampleData } from "../../fields/sample-data.js";
import { createValidator, type Validator } from "../../fields/validator.js";
import { needsFinishing, ONLY_FOR_PDF } from "../../finishing/finishing.js";
import { deflate, store } from "../../package/zip/entry.js";
import { UniqueNames } from "../../package/zip/unique-names.js";
import { writeZip } from "../../package/zip/write-zip.js";
import { safeFileName } from "../../text/file-name.js";
import { generalLimits } from "../built-in-pdf.js";
import { finished } from "../finished.js";
import { NO_E_INVOICE } from "../invoice-documents.js";
import { FILE_TYPES, outputFor } from "../formats.js";
import { readData } from "../read-data.js";
import type { PdfCheck, RenderOptions, Template } from "../template.js";
import { PACK } from "./pack-format.js";
import { forPart, inPart, type PackPart } from "./part.js";

interface Contents extends Pick<Template, "fields" | "settings" | "warnings" | "includes"> {
  parts: readonly PackPart[];
  locale: string | undefined;
  limits: Limits;
}

export interface MadePart {
  part: PackPart;
  /** Not yet safe for a file system, and without an extension. */
  fileName: string;
  bookmark: string;
  bytes: Buffer;
}

/** Several templates that take one set of data. */
export class Pack implements Template {
  readonly fields: readonly Field[];
  readonly settings: readonly FieldSettings[];
  readonly warnings: readonly Problem[];
  readonly includes: readonly string[];
  readonly defaultFormat = "ZIP";
  readonly asFreeMarker = false;
  readonly eInvoice = false;
  readonly weight: number;
  readonly #validator: Validator;

  constructor(private readonly contents: Contents) {
    this.fields = contents.fields;
    this.settings = contents.settings;
    this.warnings = contents.warnings;
    this.includes = contents.includes;
    this.weight = contents.parts.reduce((sum, { template }) => sum + template.weight, 0);
    this.#validator = createValidator(contents.fields, contents.limits);
  }

  jsonSchema(): Json {
    return jsonSchema(this.fields);
  }

  /** Each part knows best what it takes. */
  async sampleData(): Promise<Json> {
    const samples = await Promise.all(this.contents.parts.map(({ template }) => template.sampleData()));
    return samples.reduceRight(overlaid, sampleData(this.fields));
  }

  listing(): string {
    return this.contents.parts.map(({ location, template }) => `{{! ${location} }}\n${template.listing()}`).join("\n");
  }

  isQuick(): boolean {
    return false;
  }

  async validate(data: unknown, options: RenderOptions = {}): Promise<Problem[]> {
    try {
      // Some warnings come only from writing the files.
      if (options.strict) return await this.renderParts(data, options).then(() => []);
      await this.#forEachMade(data, options, async ({ template }, own) => {
        const problems = await template.validate(data, own);
        if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
      });
      return [];
    } catch (error) {
      if (error instanceof DocgateError && error.code === "INVALID_DATA") return [...error.problems];
      throw error;
    }
  }

  async render(data: unknown, options: RenderOptions = {}): Promise<Buffer> {
    const { format = "ZIP" } = options;
    if (options.pdf?.invoiceXml) throw unsupportedFormat(NO_E_INVOICE);
    if (format === "PDF") return reporting(options, (onWarning) => this.#renderPdf(data, { ...options, onWarning }));
    if (options.pdf && needsFinishing(options.pdf)) throw badArgument("options.pdf", ONLY_FOR_PDF);
    if (format !== "ZIP") throw unsupportedFormat(`The format must be ZIP or PDF, not "${format}".`);
    const names = new UniqueNames();
    const files = (await this.renderParts(data, options)).map(({ part, fileName, bytes }) => {
      const { extension } = FILE_TYPES[part.template.defaultFormat];
      const packed = extension === "xml" ? deflate(bytes) : store(bytes);
      return { name: names.take(safeFileName(fileName, extension)), packed };
    });
    return writeZip(files);
  }

  /** For the format PDF, each part comes as the file that its PDF is made from. */
  renderParts(data: unknown, options: RenderOptions): Promise<MadePart[]> {
    const { limits } = this.contents;
    let size = 0;
    return this.#forEachMade(data, options, async (part, own, fileName) => {
      const bytes = await part.template.render(data, own);
      size += bytes.length;
      if (size > limits.documentBytes) throw limitExceeded(limits, "documentBytes", "The pack is too large");
      return { part, fileName: fileName ?? part.name, bookmark: fileName ?? part.title ?? part.name, bytes };
    });
  }

  async toPdf(): Promise<Buffer> {
    throw unsupportedFormat("A pack's zip cannot be drawn. Render the pack with the format PDF.");
  }

  async invoiceOf(): Promise<undefined> {}

  readonly checkPdf = once(async (): Promise<PdfCheck> => {
    const limits: Problem[] = [];
    for (const part of this.contents.parts)
      limits.push(...(await part.template.checkPdf()).limits.map((limit) => inPart(part, limit)));
    // The upload of each part has told of its fonts.
    return { limits, warnings: [] };
  });

  async #renderPdf(data: unknown, options: RenderOptions): Promise<Buffer> {
    const { limits } = this.contents;
    const { pdf, now, onWarning } = options;
    generalLimits(PACK, pdf);
    const drawn = [];
    for (const { part, bookmark, bytes } of await this.renderParts(data, options)) {
      const own = {
        pdf: { archive: pdf?.archive },
        now,
        onWarning: (warning: Problem) => onWarning?.(inPart(part, warning)),
      };
      drawn.push({ bookmark, bytes: await forPart(part, () => part.template.toPdf(bytes, own)) });
    }
    const { joinPdfs } = await import("../../finishing/join-pdfs.js");
    return finished(await joinPdfs(drawn, limits), options, limits);
  }

  /** Does `work` for each part that the data asks for. It fails with the problems of all of them. */
  #forEachMade<Result>(
    data: unknown,
    given: RenderOptions,
    work: (part: PackPart, options: RenderOptions, fileName: string | undefined) => Promise<Result>,
  ): Promise<Result[]> {
    const { parts, locale } = this.contents;
    const { sharedFields = this.fields } = given;
    return reporting(given, async (onWarning) => {
      const { value, problems, warnings, options } = await readData(this.#validator, data, given, { locale });
      if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
      for (const warning of warnings) onWarning?.(warning);
      const isNew = ({ path, message }: Problem): boolean =>
        !warnings.some((told) => told.path === path && told.message === message);

      const results: Result[] = [];
      for (const part of parts) {
        const own = {
          ...given,
          format: outputFor(given.format === "PDF" ? "PDF" : undefined, part.template.defaultFormat),
          now: options.now,
          sharedFields,
          strict: false,
          pdf: undefined,
          onWarning: onWarning && ((warning: Problem) => isNew(warning) && onWarning(inPart(part, warning))),
        };
        try {
          if (part.condition?.render(value, { ...options, onWarning }) === "") continue;
          const fileName = part.fileName?.render(value, { ...options, onWarning }).trim() || undefined;
          results.push(await forPart(part, () => work(part, own, fileName)));
        } catch (error) {
          if (!(error instanceof DocgateError) || error.code !== "INVALID_DATA") throw error;
          problems.push(...error.problems);
        }
      }
      if (results.length === 0 && problems.length === 0)
        problems.push({ code: "EMPTY_PACK", message: "With this data, the condition of every part is false." });
      if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
      return results;
    });
  }
}

/** `over`, with what only `under` has filled in at every depth. */
function overlaid(under: Json, over: Json): Json {
  if (Array.isArray(under) && Array.isArray(over))
    return over.map((item, index) => overlaid(under[index % under.length] ?? null, item));
  if (!isRecord(under) || !isRecord(over)) return over;
  const members = Object.entries(over).map(([name, member]) => [name, overlaid(under[name] ?? null, member)]);
  return { ...under, ...Object.fromEntries(members) };
}
