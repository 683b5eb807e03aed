import { isUtf8 } from "node:buffer";
import { randomUUID } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { formatOfFile } from "../../engine/formats.js";
import { DEFAULT_LIMITS, type Limits } from "../../errors/limits.js";
import { checkLocale } from "../../fields/render-options.js";
import type { PdfRules } from "../../formats/contract/format.js";
import { localizeNumbers } from "../../formats/excel/pdf/localize-numbers.js";
import { isOrdinaryLink } from "../../formats/markers/ordinary-link.js";
import { OfficePackage } from "../../package/office-package.js";
import type { Part } from "../../package/part.js";
import { kindOf, relativeTarget, type Relationship } from "../../package/relationships.js";
import { store } from "../../package/zip/entry.js";
import { readGenerated, writeZippedPackage } from "../../package/zipped-package.js";
import { cutLinks, MAY_HOLD_LINKS, type Redirects } from "./cut-links.js";
import type { PdfExport } from "./pdf-export.js";
import { addManuscript } from "./proof/manuscript.js";

// LibreOffice does not check a relationship's kind: it would load a hyperlink or a font that is used as a picture.
const USERS = new Map([
  ["hyperlink", /^(hyperlink|hlinkClick)$/],
  ["font", /^embed(Regular|Bold|Italic|BoldItalic)$/],
]);

// PNG, JPEG, GIF, BMP, TIFF, WebP, WMF and EMF. LibreOffice goes by content, and SVG and PostScript can name files.
const PICTURE = /^(89504e47|ffd8ff|47494638|424d|49492a00|4d4d002a|52494646|d7cdc69a|0[12]000900|01000000)/;

const PLAIN_START = /^\ufeff?(<\?xml version=.1\.0.(?: encoding=.utf-8.)?(?: standalone=.\w+.)?\s*\?>\s*)?<\w/i;

interface Copy {
  source: OfficePackage;
  result: OfficePackage;
  rules: PdfRules;
  /** The XML parts that are wanted, in the order found. */
  pending: Set<Part>;
}

/**
 * Rebuilds a generated file from only what its pages need, so that converting it runs nothing, fetches nothing and
 * reads no file. Ordinary hyperlinks stay. It parses XML, so a server calls it in a worker.
 */
export async function preparePdf(
  zipped: Buffer,
  limits: Limits = DEFAULT_LIMITS,
  wanted: PdfExport = {},
  locale?: string,
): Promise<Buffer> {
  const source = await readGenerated(zipped, limits);
  const rules = formatOfFile(source).pdf!;
  const result = new OfficePackage(source.limits);
  const copy = { source, result, rules, pending: new Set<Part>() };
  copyRelationships("", copy);
  for (const part of copy.pending) {
    const redirects = copyRelationships(part.name, copy);
    if (redirects.size > 0 || !isHarmless(part.bytes, rules)) {
      cutLinks(part.edit(), redirects);
      rules.adaptPart(part.root);
    }
    result.add(part.name, part.contentType, part.isPristine ? part.bytes : part.root);
  }
  const manuscript = rules.manuscriptOf(source);
  rules.adaptPackage?.(result, wanted, manuscript.leftOut);
  // Any format may have charts.
  if (locale) localizeNumbers(result, checkLocale(locale), manuscript.leftOut);
  addManuscript(result, manuscript);
  // Not compressed: that is quicker.
  for (const { name, contentType, bytes } of result.parts) result.add(name, contentType, bytes, store(bytes));
  return writeZippedPackage(result);
}

/** Copies the pictures and fonts of the part `name`, and adds its XML parts to `pending`. */
function copyRelationships(name: string, { source, result, rules, pending }: Copy): Redirects {
  const kept: Relationship[] = [];
  const redirects = new Map<string, { id: string; users: RegExp } | undefined>();
  for (const relationship of source.relationships(name)) {
    const kind = kindOf(relationship);
    const part = source.targetOf(name, relationship);
    const isLink = kind === "hyperlink" && relationship.external && isOrdinaryLink(relationship.target);
    if (part && rules.partKinds.has(kind)) pending.add(part);
    else if (!isLink && !(part && copyBinary(part, kind, result))) {
      redirects.set(relationship.id, undefined);
      continue;
    }
    const users = USERS.get(kind);
    const id = users ? `r${randomUUID()}` : relationship.id;
    if (users) redirects.set(relationship.id, { id, users });
    kept.push({ ...relationship, id, target: part ? relativeTarget(name, part.name) : relationship.target });
  }
  if (kept.length > 0) result.setRelationships(name, kept);
  return redirects;
}

function copyBinary(part: Part, kind: string, result: OfficePackage): boolean {
  const bytes = kind === "font" ? part.bytes : kind === "image" ? pictureIn(part.bytes, result.limits) : undefined;
  if (!bytes || part.name.toLowerCase().endsWith(".rels")) return false;
  if (!result.part(part.name)) result.add(part.name, part.contentType, bytes);
  return true;
}

function pictureIn(bytes: Buffer, limits: Limits): Buffer | undefined {
  try {
    // Word compresses metafiles as .emz and .wmz.
    const isGzip = bytes.toString("hex", 0, 2) === "1f8b";
    const picture = isGzip ? gunzipSync(bytes, { maxOutputLength: limits.pictureBytes }) : bytes;
    return PICTURE.test(picture.toString("hex", 0, 4)) ? picture : undefined;
  } catch {
    return undefined;
  }
}

/** Spares most parts a parse. In plain UTF-8 without a DOCTYPE, a name cannot be spelled in a second way. */
function isHarmless(bytes: Buffer, { mayNeedChanges }: PdfRules): boolean {
  if (!isUtf8(bytes) || bytes.includes(0)) return false;
  const text = bytes.toString();
  return PLAIN_START.test(text) && !MAY_HOLD_LINKS.test(text) && !mayNeedChanges.test(text);
}
