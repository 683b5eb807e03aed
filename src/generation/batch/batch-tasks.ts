import type { RecordPart } from "../../catalog/batches/batch-store.js";
import type { Template } from "../../engine/template.js";
import type { Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { refuseWarnings, Warnings } from "../../errors/warnings.js";
import { settleRecords } from "../../records/json-numbers.js";
import { openRecords } from "../../records/open-records.js";
import type { RecordLimits } from "../../records/record-limits.js";
import type { BatchPlan } from "./batch-plan.js";
import type { RenderedFile } from "./convert-files.js";
import { recordFields } from "./record-fields.js";
import { packRecords, unpackRecords, type BatchRecord } from "./record-parts.js";
import { isOutage, MOST_PROBLEMS } from "./record-problems.js";
import { RecordRenderer, type CombinedFile } from "./record-renderer.js";
import { lengthOf } from "./zip/zip-records.js";

// A task hands its thread back after this much, so that other requests get their turn.
const STEP_MS = 100;
const STEP_BYTES = 1024 * 1024;

export interface ReadInput {
  /** A file, or the records themselves. */
  source: Buffer | readonly unknown[];
  draft: Omit<BatchPlan, "layout">;
  recordLimits: RecordLimits;
}

export interface StepInput {
  /** A `BatchPlan` as JSON. */
  plan: string;
  total: number;
  part: RecordPart;
  /** The index of the first record to work on. */
  from: number;
  /** The index of the first that is left alone. */
  until: number;
}

const renderers = new WeakMap<Template, { plan: string; renderer: RecordRenderer }>();

function rendererFor(template: Template, plan: string, limits: Limits): RecordRenderer {
  if (renderers.get(template)?.plan !== plan) {
    renderers.set(template, { plan, renderer: new RecordRenderer(template, JSON.parse(plan), limits) });
  }
  return renderers.get(template)!.renderer;
}

/** A step ends before a record whose pictures are not there yet, and keeps the `done` records before it. */
function endStep(error: unknown, done: number): undefined {
  if (done === 0 || !isOutage(error)) throw error;
}

async function readRecords(
  template: Template,
  { source, draft, recordLimits }: ReadInput,
  limits: Limits,
): Promise<{ plan: BatchPlan; parts: RecordPart[]; total: number; warnings?: readonly Problem[] }> {
  const { fileName, locale, dataLocale, table, sharedFields = template.fields } = draft;
  const ignoreUnknown = draft.ignoreUnknown || template.asFreeMarker;
  const fields = recordFields(sharedFields, fileName, limits, draft.pdf?.passwordField);
  const plan = { ...draft, sharedFields: fields.length > template.fields.length ? fields : draft.sharedFields };
  if (!Buffer.isBuffer(source)) {
    const { records, warnings } = settleRecords(source, fields, draft);
    if (draft.strict) refuseWarnings(warnings);
    const packed = await packRecords(records.map((data, index) => ({ index, data })));
    return { plan: { ...plan, layout: [] }, ...packed, warnings };
  }
  const file = await openRecords(source, { fields, locale, dataLocale, ignoreUnknown, ...table, limits: recordLimits });
  const packed = await packRecords(file);
  if (draft.strict) refuseWarnings(file.warnings);
  return { plan: { ...plan, layout: file.layout }, ...packed, warnings: file.warnings };
}

async function checkRecords(
  template: Template,
  { plan, part, from }: StepInput,
  limits: Limits,
): Promise<{ count: number; problems: Problem[]; warnings: Problem[] }> {
  const renderer = rendererFor(template, plan, limits);
  const deadline = performance.now() + STEP_MS;
  const problems: Problem[] = [];
  const warnings = new Warnings();
  let count = 0;
  for (const record of unpackRecords(part, from)) {
    const found = await renderer.check(record, warnings).catch((error: unknown) => endStep(error, count));
    if (!found) break;
    problems.push(...found);
    count++;
    if (problems.length > MOST_PROBLEMS || performance.now() > deadline) break;
  }
  return { count, problems, warnings: warnings.all };
}

async function renderRecords(
  template: Template,
  { plan, total, part, from, until }: StepInput,
  limits: Limits,
): Promise<RenderedFile[]> {
  const renderer = rendererFor(template, plan, limits);
  const deadline = performance.now() + STEP_MS;
  const files: RenderedFile[] = [];
  let bytes = 0;
  for (const record of unpackRecords(part, from)) {
    const file = await renderer.render(record, total).catch((error: unknown) => endStep(error, files.length));
    if (!file) break;
    files.push(file);
    bytes += lengthOf(file.packed.chunks);
    if (record.index + 1 >= until || bytes >= STEP_BYTES || performance.now() > deadline) break;
  }
  return files;
}

function combineRecords(
  template: Template,
  { plan, parts }: { plan: string; parts: RecordPart[] },
  limits: Limits,
): Promise<CombinedFile> {
  function* records(): Generator<BatchRecord> {
    for (const part of parts) yield* unpackRecords(part, part.start);
  }
  return rendererFor(template, plan, limits).combine(records());
}

/** What a worker does for batches. Checking and rendering take at least one record and stay within its part. */
export const BATCH_TASKS = { readRecords, checkRecords, renderRecords, combineRecords };
