import { limitExceeded } from "../errors/limits.js";
import { DecimalSigns } from "../fields/decimal-signs.js";
import { fieldTree } from "../fields/field-tree.js";
import type { Field } from "../fields/field.js";
import { checkLocale } from "../fields/render-options.js";
import { chunksOf, openSource, take, type ByteSource } from "./byte-source.js";
import { openCsv } from "./csv-records.js";
import { FileWarnings } from "./file-warnings.js";
import { openJson } from "./json-records.js";
import {
  noRecords,
  unreadable,
  unsupported,
  type DataRecord,
  type HeaderOptions,
  type ReaderContext,
  type RecordFile,
  type RecordReader,
} from "./record-file.js";
import { DEFAULT_RECORD_LIMITS, type RecordLimits } from "./record-limits.js";
import { openText, openTextIn } from "./text/open-text.js";
import { openXlsx } from "./xlsx/xlsx-records.js";
import { openXml } from "./xml/xml-records.js";

export interface RecordOptions extends HeaderOptions {
  fields: readonly Field[];
  /** The fields of all locale variants, any of which a column may name. */
  sharedFields?: readonly Field[];
  /** Reads `1,234`, and helps to tell a code page. Set it only when the caller gave one. */
  locale?: string;
  /** Reads in place of `locale`. */
  dataLocale?: string;
  /** Pass over columns that name no field, instead of refusing them. */
  ignoreUnknown?: boolean;
  limits?: Partial<RecordLimits>;
}

const SNIFFED_CHARACTERS = 1000;

/** By their first bytes, in hexadecimal. */
const OTHER_FILES: [RegExp, string][] = [
  [/^d0cf11e0/, "an old Excel workbook (.xls), or one that is protected by a password"],
  [/^25504446/, "a PDF"],
  [/^1f8b/, "compressed with gzip"],
  [/^(89504e47|ffd8ff|47494638)/, "a picture"],
];

/** Opens a file of records, given as bytes or a path, and recognises its format by its content. */
export async function openRecords(input: Uint8Array | string, options: RecordOptions): Promise<RecordFile> {
  const fields = options.sharedFields ?? options.fields;
  const limits = { ...DEFAULT_RECORD_LIMITS, ...options.limits };
  const locale = options.dataLocale || options.locale;
  const context: ReaderContext = {
    tree: fieldTree(fields),
    locale: locale ? checkLocale(locale) : undefined,
    hasDataLocale: Boolean(options.dataLocale),
    ignoreUnknown: options.ignoreUnknown ?? false,
    columns: options.columns,
    sheet: options.sheet,
    headerRow: options.headerRow,
    onTable: options.onTable,
    limits,
    signs: new DecimalSigns(),
    warnings: new FileWarnings(),
  };
  const { format, single, layout, read } = await openReader(
    await openSource(input, limits),
    fields,
    context,
    options.encoding,
  );
  if ((await take(read(), 1)).length === 0) throw noRecords();

  async function* numbered(): AsyncGenerator<DataRecord> {
    let index = 0;
    for await (const record of read()) {
      if (index === limits.batchRecords) throw limitExceeded(limits, "batchRecords", "The file has too many records");
      yield { index: index++, ...record };
    }
  }
  const { signs, warnings } = context;
  return { format, single, layout, warnings: warnings.list, [Symbol.asyncIterator]: () => settled(numbered, signs) };
}

/** From the first number such as `1.250` on, records are held back until the whole file has shown its decimal signs. */
async function* settled(read: () => AsyncIterable<DataRecord>, signs: DecimalSigns): AsyncGenerator<DataRecord> {
  let heldFrom: number | undefined;
  for await (const record of read()) {
    if (signs.hasDoubts) heldFrom ??= record.index;
    if (heldFrom === undefined) yield record;
  }
  signs.isComplete = true;
  if (heldFrom === undefined) return;
  for await (const record of read()) if (record.index >= heldFrom) yield record;
}

async function openReader(
  source: ByteSource,
  fields: readonly Field[],
  context: ReaderContext,
  encoding?: string,
): Promise<RecordReader> {
  const [first] = await take(chunksOf(source), 1);
  const signature = first?.toString("hex", 0, 4) ?? "";
  if (/^504b0(304|506)/.test(signature)) return openXlsx(source, context);
  const other = OTHER_FILES.find(([pattern]) => pattern.test(signature));
  if (other) throw unsupported(other[1]);
  if (context.sheet !== undefined)
    throw unreadable("NO_SHEET", "The file is no workbook, so it has no sheet to choose.");

  const words = fields.flatMap(({ path, label, options }) => [
    ...path.split(/[.[\]]+/),
    label,
    ...options.map((each) => each.label),
  ]);
  const text = await (encoding ? openTextIn(source, encoding) : openText(source, { words, locale: context.locale }));
  if (text.warning) context.warnings.add(text.warning);
  const start = text.head.slice(0, SNIFFED_CHARACTERS);
  if (start.split("\0").length > 2 + start.length / 100) throw unsupported("neither text nor a workbook");
  if (/^\s*(\/[/*]|#|```).*\s*(\[\s*)?\{\s*"/.test(start)) {
    throw unreadable("MALFORMED_FILE", "JSON allows no comment or code fence before its data. Remove it.", "line 1");
  }
  const isJson = /^\s*(\{|\[\s*([{[\]"\d]|null|$))/.test(text.head);
  if (!isJson && !/^\s*</.test(text.head)) return openCsv(text, context);
  if (context.headerRow !== undefined) throw unreadable("NO_HEADER", "The file is no table, so it has no header row.");
  return isJson ? openJson(text, context) : openXml(text, context);
}
