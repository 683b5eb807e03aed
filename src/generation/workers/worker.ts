// The entry of each worker thread.
import { parentPort } from "node:worker_threads";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import type { TemplateSource } from "../../catalog/templates/template-version.js";
import type { Conversion, ConvertOptions } from "../../convert/convert.js";
import { compileSource, createTemplateCache } from "../compile-source.js";
import { runFinishing, type Finished, type FinishInput } from "../pdf/run-finishing.js";
import { inspectUpload, type InspectInput } from "./inspect-upload.js";
import { toReply, unpackInput, type PackedInput, type Reply, type Request, type WorkerData } from "./messages.js";
import { attemptWith, type Attempt, type GivenPictures } from "./picture-supply.js";
import { TEMPLATE_TASKS, type TaskName } from "./template-tasks.js";

interface TaskCall {
  versionId: string;
  /** When given, it is compiled, even if the version is cached. */
  source?: TemplateSource;
  task: TaskName;
  input: PackedInput;
  pictures?: GivenPictures;
}

export interface Compilation {
  ms: number;
  weight: number;
  /** False when no data is small enough to be rendered on the main thread. */
  canBeQuick: boolean;
}

export interface TaskOutcome extends Attempt {
  /** When it was compiled for this call. */
  compilation?: Compilation;
}

const settings = workerData as WorkerData;
const { limits, cacheBytes } = settings;
const LEAST_MOVED_BYTES = 1024 * 1024;
const templates = createTemplateCache(cacheBytes);

async function compile(versionId: string, source: TemplateSource): Promise<Compilation> {
  const [startedAt, used] = [performance.now(), process.cpuUsage()];
  const template = await compileSource(source, settings);
  const { user, system } = process.cpuUsage(used);
  // Other processes lengthen only the first, and this one's other threads the second.
  const ms = Math.min(performance.now() - startedAt, (user + system) / 1000);
  templates.set(versionId, template);
  return { ms, weight: template.weight, canBeQuick: template.isQuick({}) };
}

/** Undefined when this thread needs the source. */
async function runTask(call: TaskCall, startClock?: () => void): Promise<TaskOutcome | undefined> {
  const compilation = call.source && (await compile(call.versionId, call.source));
  const template = templates.get(call.versionId);
  if (!template) return undefined;
  startClock?.();
  const input = unpackInput(call.input) as never;
  const task = (): Promise<Reply<unknown>> =>
    toReply<unknown>(async () => TEMPLATE_TASKS[call.task](template, input, limits));
  return { ...(await attemptWith(call.pictures, limits, task)), compilation };
}

/** The readers of other engines load only when they are needed. */
async function convert({ bytes, ...options }: { bytes: Uint8Array } & ConvertOptions): Promise<Conversion> {
  return (await import("../../convert/convert.js")).convert(bytes, { ...options, limits });
}

function finish(input: FinishInput, startClock?: () => void): Promise<Finished> {
  return runFinishing(input, limits, startClock);
}

const JOBS = { runTask, convert, finish, inspect: (input: InspectInput) => inspectUpload(input, settings) };

export type Jobs = typeof JOBS;

/** The memory of a large document, which the main thread can take over without a copy. */
function movableIn(reply: Reply<unknown>): ArrayBufferLike | undefined {
  const { result } = reply as { result?: { reply?: { result?: { bytes?: unknown } } } };
  const bytes = result?.reply?.result?.bytes;
  return bytes instanceof Uint8Array && bytes.length >= LEAST_MOVED_BYTES ? bytes.buffer : undefined;
}

export default async function runJob({ ticket, job, input }: Request): Promise<unknown> {
  const startClock = (): void => parentPort?.postMessage(ticket);
  const reply = await toReply<unknown>(() => JOBS[job as keyof Jobs](input as never, startClock));
  const memory = movableIn(reply);
  return memory ? move({ [transferableSymbol]: memory, [valueSymbol]: reply } as never) : reply;
}
