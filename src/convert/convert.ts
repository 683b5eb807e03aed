import { DocgateError } from "../errors/docgate-error.js";
import { DEFAULT_LIMITS, type Limits } from "../errors/limits.js";
import type { Json } from "../fields/field.js";
import { openFile } from "../formats/contract/open-file.js";
import type { OfficePackage } from "../package/office-package.js";
import { writeZippedPackage } from "../package/zipped-package.js";
import { dialectNamed, READERS, recogniseDialect, WrongDialect, type Dialect } from "./dialects.js";
import { graphicTags } from "./document/graphic-tags.js";
import { between, escapePattern } from "./document/paragraphs.js";
import { rewritePart } from "./document/rewrite.js";
import type { Delimiters, DialectReader } from "./model.js";
import { placesOf, type Place } from "./places.js";
import { readParts, textOfFile } from "./read-parts.js";
import { verify, type Verdict } from "./verify.js";
import { MarkerWriter } from "./writing/marker-writer.js";
import { Uses } from "./writing/scopes.js";

export interface ConvertOptions {
  /** Default: the dialect that the tags show. */
  from?: Dialect;
  /** Data that the old template took. It tells loops from conditions, and whose a name is. */
  samples?: readonly Json[];
  delimiters?: Delimiters;
  /** The application's own filters as what follows the value: `{ money: '?currency("EUR")' }`. `$1` is an argument. */
  filters?: Readonly<Record<string, string>>;
  /** Names of pictures that only the application's code shows to be such. */
  pictures?: readonly string[];
  /** Names whose row PHPWord clones. */
  rows?: readonly string[];
  limits?: Partial<Limits>;
}

export interface Conversion extends Verdict {
  bytes: Buffer;
  from: Dialect;
  /** One for each tag. */
  places: Place[];
  /** Every tag was carried, the file compiles, and it renders the samples. */
  isComplete: boolean;
}

/** Rewrites the tags of another engine's Word template as docgate's markers. No code of the template is run. */
export async function convert(bytes: Uint8Array, options: ConvertOptions = {}): Promise<Conversion> {
  const { samples = [], filters = {}, pictures = [], rows = [] } = options;
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const file = await openWordFile(bytes, limits);
  const text = textOfFile(file);
  const from = options.from === undefined ? recogniseDialect(text) : dialectNamed(options.from);
  const reader: DialectReader = READERS[from];
  const delimiters =
    options.delimiters ?? reader.delimiters.find(([open]) => text.includes(open)) ?? reader.delimiters.at(-1)!;
  if (delimiters.length !== 2 || !delimiters.every(Boolean))
    throw new DocgateError("INVALID_TEMPLATE", "Give an opening and a closing delimiter, such as {{ and }}.");
  const pattern = reader.pattern?.(delimiters) ?? new RegExp(between(delimiters), "g");
  const opener = reader.opener?.(delimiters) ?? escapePattern(delimiters[0]);
  const parts = readParts(file, { reader, pattern, opener, rows, text });
  const tags = parts.flatMap(({ steps }) => steps.map(({ tag }) => tag));
  if (tags.length === 0)
    throw new WrongDialect("INVALID_TEMPLATE", `The file has no tags of ${from}. Check the engine.`);

  const uses = new Uses();
  const words = new Set(tags.flatMap(({ body }) => body.match(/[\p{L}\p{N}_]+/gu) ?? []));
  const hasStrictScopes = reader.hasStrictScopes ?? false;
  const translations = { filters: new Map(Object.entries(filters)), engineFilters: reader.filters };
  const writing = { samples, ...translations, pictures, hasStrictScopes, words, uses };
  // The first pass only learns how each field is used.
  for (const { steps } of parts) new MarkerWriter(steps, writing).write();
  const places = parts.flatMap(({ part, paragraphs, steps }) => {
    const written = new MarkerWriter(steps, writing).write();
    rewritePart(part.edit(), paragraphs, written);
    return placesOf(written);
  });
  places.push(...graphicTags(file, pattern));

  const converted = writeZippedPackage(file);
  // docgate would guess that `name_buyer` in a table is a column of the list `name`.
  const flatNames = [...uses.printed].filter((path) => /^[^.[]+_[^.[]+$/.test(path) && !uses.computed.has(path));
  const verdict = await verify(
    converted,
    flatNames.map((path) => ({ path, kind: "TEXT" })),
    samples,
    limits,
  );
  const isComplete = verdict.problems.length === 0 && places.every(({ status }) => status !== "NOT_CARRIED");
  return { bytes: converted, from, places, isComplete, ...verdict };
}

async function openWordFile(bytes: Uint8Array, limits: Limits): Promise<OfficePackage> {
  const file = bytes instanceof Uint8Array && (await openFile(Buffer.from(bytes), limits));
  if (file && !Buffer.isBuffer(file) && file.main.root.name === "w:document") return file;
  throw new DocgateError("UNSUPPORTED_FORMAT", "Only a Word file can be converted. Save it as .docx.");
}
