import { DocgateError, unsupportedFormat, type Problem } from "../errors/docgate-error.js";
import { DEFAULT_LIMITS } from "../errors/limits.js";
import { buildSchema } from "../fields/build-schema.js";
import { caseClashes } from "../fields/case-clashes.js";
import { nearNames } from "../fields/near-names.js";
import { checkLocale } from "../fields/render-options.js";
import { unkeptSettings } from "../fields/unkept-settings.js";
import { openFile } from "../formats/contract/open-file.js";
import { distinct, refusal } from "../formats/contract/refusal.js";
import type { Readings } from "../formats/contract/source.js";
import { withQuote } from "../formats/markers/with-quote.js";
import { INVOICE_KINDS, withInvoiceFields } from "../invoices/invoice-fields.js";
import { BuiltInPdf } from "./built-in-pdf.js";
import { compileAsStored } from "./compile-as-stored.js";
import { CompiledTemplate } from "./compiled-template.js";
import { formatOfFile } from "./formats.js";
import { NO_E_INVOICE } from "./invoice-documents.js";
import { Includes } from "./includes.js";
import { compilePack } from "./pack/compile-pack.js";
import { isPack } from "./pack/read-pack.js";
import { Runner } from "./runner.js";
import type { CompileOptions, Template } from "./template.js";
import { withBase } from "./with-base.js";

/** Reads a template of any format once, for any number of documents. Fails with a DocgateError that lists every fault. */
export async function compile(bytes: Uint8Array, options: CompileOptions = {}): Promise<Template> {
  if (!options.storedFields) return compileWith(bytes, options, { allows: () => true });
  return compileAsStored(options.storedFields, (readings) => compileWith(bytes, options, readings));
}

async function compileWith(bytes: Uint8Array, options: CompileOptions, readings: Readings): Promise<Template> {
  if (!(bytes instanceof Uint8Array))
    throw new DocgateError("UNSUPPORTED_FORMAT", "compile takes a file's bytes, such as `await readFile(path)`.");
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const locale = options.locale === undefined ? undefined : checkLocale(options.locale);
  const { fields: given = [], inheritedFields = [], previousFields, eInvoice = false } = options;
  const own = [...inheritedFields, ...given].filter((setting) => typeof setting?.path === "string");

  const includes = new Includes(options, limits, readings);
  const context = includes.context(own);
  const { faults, warnings } = context;
  const quoted = (problems: readonly Problem[]): Problem[] =>
    problems.map((problem) => withQuote(problem, context.texts));
  // Another engine's tags often cause the faults.
  const refuse = (problems: readonly Problem[]): DocgateError =>
    refusal(quoted([...problems, ...warnings.filter(({ code }) => code === "FOREIGN_TEMPLATE")]));
  // A copy, since unchanged parts are slices of it for as long as the template lives.
  const whole = options.base ? await withBase(bytes, options.base, limits) : Buffer.from(bytes);
  const file = await openFile(whole, limits);
  if (eInvoice && (isPack(file) || !formatOfFile(file).pdf)) throw unsupportedFormat(NO_E_INVOICE);
  if (isPack(file)) return compilePack(file, { options, context, includes: includes.direct, compile });
  const format = formatOfFile(file);
  const source = await format.read(file, context).catch((error: unknown) => {
    const isRefusal = error instanceof DocgateError && error.code === "INVALID_TEMPLATE" && error.problems.length > 0;
    throw isRefusal ? refuse(error.problems) : error;
  });
  const included = source.includedSettings ?? [];
  const fixed = eInvoice ? INVOICE_KINDS : [];
  const runner = new Runner(source, [...included, ...own, ...fixed], context);
  const inferred = eInvoice ? withInvoiceFields(runner.fields, faults) : runner.fields;
  if (faults.length > 0) throw refuse(faults);
  const inherited = [...included, ...inheritedFields];
  const { fields, settings } = buildSchema(inferred, {
    settings: given,
    inherited,
    previous: previousFields,
    limits,
    faults,
  });
  if (faults.length > 0) throw refuse(faults);

  const { sourceFor } = source;
  const runnerFor = async (output: string): Promise<Runner> => {
    const later = includes.context(own);
    const other = await sourceFor!(output, later);
    if (!other) return runner;
    const otherRunner = new Runner(other, [...settings, ...fixed], later);
    if (later.faults.length === 0) return otherRunner;
    if (other.givesUp) return runner;
    throw refusal(later.faults);
  };
  const paths = new Set(fields.map(({ path }) => path));
  return new CompiledTemplate({
    formerFields: options.storedFields?.some(({ path }) => !paths.has(path)) ? options.storedFields : undefined,
    fields,
    settings: settings.filter(({ path }) => own.some((setting) => setting.path === path)),
    warnings: quoted(
      distinct([
        ...warnings,
        ...caseClashes(fields),
        ...nearNames(fields),
        ...unkeptSettings({ fields, settings }, runner.fields),
      ]),
    ),
    includes: [...includes.direct],
    format,
    zipped: Buffer.isBuffer(file) || source.literalsAreMarkup ? undefined : whole,
    pdf: new BuiltInPdf(format, { fonts: context.fonts, limits }),
    locale,
    limits,
    runner,
    runnerFor: sourceFor && runnerFor,
    asFreeMarker: context.asFreeMarker && source.literalsAreMarkup,
    eInvoice,
  });
}
