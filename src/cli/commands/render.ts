import { statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { outputFor } from "../../engine/formats.js";
import type { RenderOptions, Template } from "../../engine/template.js";
import { DocgateError, type ErrorCode, type Problem } from "../../errors/docgate-error.js";
import { refuseWarnings } from "../../errors/warnings.js";
import { checkLocale, checkTimeZone } from "../../fields/render-options.js";
import { combinedFormat } from "../../generation/batch/combined-format.js";
import { recordFields } from "../../generation/batch/record-fields.js";
import { recordProblems, recordWarnings } from "../../generation/batch/record-problems.js";
import { parseNow } from "../../generation/parse-now.js";
import { planPdf } from "../../generation/pdf/choose-engine.js";
import { Finisher } from "../../generation/pdf/finisher.js";
import { finishPdf } from "../../generation/pdf/make-pdf.js";
import { hidingPassword, keepingPassword, passwordIn } from "../../generation/pdf/password-field.js";
import { PdfConverter } from "../../generation/pdf/pdf-converter.js";
import { runFinishing } from "../../generation/pdf/run-finishing.js";
import { renderWithWarnings, type Rendered } from "../../generation/render-with-warnings.js";
import { checkPicturePpi } from "../../pictures/scale-picture.js";
import { take } from "../../records/byte-source.js";
import { openRecords } from "../../records/open-records.js";
import type { RecordFile } from "../../records/record-file.js";
import { withFiles } from "../../records/with-files.js";
import { readRenderSettings } from "../../settings/settings.js";
import { CliError } from "../cli-error.js";
import { concerning, listProblems } from "../describe-failure.js";
import { checkOutput, STANDARD, writeBytes, writeOutput } from "../output-file.js";
import { isZip, outputFormat } from "../output-format.js";
import { pdfExportOf, pdfInputs, type PdfFlags } from "../pdf-flags.js";
import { readSigningKey } from "../signing-key.js";
import { tableChoices, type TableFlags } from "../table-choices.js";
import { compileFile, type TemplateOptions } from "../templates/local-template.js";

interface RenderFlags
  extends
    TemplateOptions,
    TableFlags,
    PdfFlags,
    Pick<RenderOptions, "locale" | "dataLocale" | "timeZone" | "ignoreUnknown" | "strict" | "updateFields"> {
  output: string;
  format?: string;
  fileName?: string;
  combine?: boolean;
  files?: string;
  now?: string;
  encoding?: string;
  picturePpi?: string;
}

export async function render(path: string, dataPath: string | undefined, flags: RenderFlags): Promise<void> {
  const { output, combine, fileName, ignoreUnknown, strict, updateFields } = flags;
  const settings = readRenderSettings();
  const { limits, recordLimits, pdf } = settings;
  const locale = flags.locale && checkLocale(flags.locale);
  const dataLocale = flags.dataLocale ? checkLocale(flags.dataLocale) : undefined;
  const timeZone = flags.timeZone && checkTimeZone(flags.timeZone);
  const options = {
    locale,
    dataLocale,
    timeZone,
    ignoreUnknown,
    strict,
    updateFields,
    now: flags.now === undefined ? undefined : parseNow(flags.now, timeZone || undefined, "--now"),
    picturePpi: flags.picturePpi === undefined ? undefined : checkPicturePpi(Number(flags.picturePpi)),
  };
  const table = tableChoices(flags);
  const { template, name, pinnedEngine, inputs } = await compileFile(path, flags);
  const { defaultFormat, eInvoice } = template;
  const named = outputFormat(output, flags.format, template);
  const format = combine ? combinedFormat(named, defaultFormat) : (named ?? defaultFormat);
  const wantedPdf = await pdfExportOf(flags, format);
  const passwordField = wantedPdf?.passwordField;
  const signingKey = flags.pdfSign ? await readSigningKey(settings) : undefined;
  const finisher = new Finisher(signingKey, (input) => runFinishing(input, limits));
  finisher.check(wantedPdf, format, { maySign: true });
  if (combine && isZip(output))
    throw new CliError("--combine makes one document. End the output's name in .docx or .pdf.");
  if (flags.files && !statSync(flags.files, { throwIfNoEntry: false })?.isDirectory())
    throw new CliError(`--files names no folder: ${flags.files}`);
  const converter = new PdfConverter({ ...pdf, onError: ({ message }) => console.error(message) });

  // There is no upload here, so each document is tried on the built-in engine.
  const printable = { defaultFormat, eInvoice, pinnedEngine, pdfLimits: [], warnings: [] };
  const plan = wantedPdf && planPdf(printable, { pdf: wantedPdf, strict }, converter);
  const finish = finisher.stepFor(wantedPdf);
  checkOutput(output, [...inputs, ...pdfInputs(flags), ...(dataPath ? [dataPath] : [])]);
  const data = dataPath === STANDARD ? await buffer(process.stdin) : (dataPath ?? Buffer.from("{}"));
  const source = typeof data === "string" ? data : dataPath ? "standard input" : "no data file was given";

  function printWarnings(warnings: readonly Problem[]): void {
    if (warnings.length > 0) console.error(`${source}:${listProblems(warnings, "warning: ")}`);
  }

  async function write(): Promise<string> {
    const fields = recordFields(template.fields, fileName, limits, passwordField);
    const opened = await openRecords(data, {
      ...table,
      fields,
      locale,
      dataLocale,
      ignoreUnknown: ignoreUnknown || template.asFreeMarker,
      encoding: flags.encoding,
      limits: recordLimits,
    });
    const records = flags.files ? await withFiles(opened, fields, flags.files, limits) : opened;
    const isOnePack = records.single && format === "ZIP";
    if (combine || (isZip(output) && !isOnePack) || (output === STANDARD && !records.single))
      return writeBatch(records);
    const rendered = outputFor(format, defaultFormat);
    const sharedFields = passwordField ? fields : undefined;
    const one = { ...options, format: rendered, pageNumbers: !plan, sharedFields };
    const asPdf = plan && { pdf: plan, now: options.now, locale, limits };
    const made = await keepingPassword(passwordField, () => renderOne(template, records, one, asPdf));
    const { bytes, warnings, record } = made;
    printWarnings(hidingPassword(warnings, passwordField));
    const password = passwordField ? passwordIn(record, passwordField, fields) : undefined;
    const started = made.pdf && { ...made.pdf, password };
    const document = started
      ? await finishPdf(converter, started, defaultFormat, plan, (warning) => printWarnings([warning]), finish)
      : bytes;
    await writeBytes(output, document);
    return `Wrote ${output}.`;
  }

  async function writeBatch(records: RecordFile): Promise<string> {
    const { renderBatch } = await import("../../generation/batch/render-batch.js");
    const bar = new (await import("../progress-bar.js")).ProgressBar();
    const batch = {
      template,
      name,
      records,
      limits,
      converter,
      finish,
      combine,
      options: { ...options, format, fileName, pdf: plan },
    };
    const { total, warnings } = await writeOutput(output, (stream) =>
      renderBatch({ ...batch, openOutput: () => stream, onProgress: bar.show }),
    ).finally(() => bar.stop());
    printWarnings(warnings);
    return `Wrote ${output} with ${total} ${combine ? "record" : "document"}${total === 1 ? "" : "s"}.`;
  }

  const outcome = await concerning(source, write).finally(() => converter.close());
  if (output !== STANDARD) console.error(outcome);
}

async function renderOne(
  template: Template,
  records: RecordFile,
  options: RenderOptions,
  asPdf: Parameters<typeof renderWithWarnings>[3],
): Promise<Omit<Rendered, "fileName"> & { record: unknown }> {
  const [record, another] = await take(records, 2);
  if (!record || another)
    throw new CliError("The data holds several records. End the output's name in .zip, or add --combine.");
  const refusal = (code: ErrorCode, found: readonly Problem[]): DocgateError =>
    DocgateError.fromProblems(code, recordProblems(record, found, records.layout));
  if (record.problems.length > 0) throw refusal("INVALID_DATA", await template.validate(record.data, options));
  const { warnings, ...made } = await renderWithWarnings(template, record.data, options, asPdf).catch(
    (error: unknown) => {
      const isAboutData =
        error instanceof DocgateError && error.problems.length > 0 && error.code !== "CONVERTER_UNAVAILABLE";
      throw isAboutData ? refusal(error.code, error.problems) : error;
    },
  );
  if (options.strict) refuseWarnings(records.warnings);
  return {
    ...made,
    record: record.data,
    warnings: [...records.warnings, ...recordWarnings(record, warnings, records.layout)],
  };
}
