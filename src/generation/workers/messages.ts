import { DocgateError, type ErrorCode, type Problem } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import { parseExactJson } from "../../records/exact-json.js";
import { jsonSourceOf } from "../../records/json-sources.js";

export interface WorkerData {
  limits: Limits;
  cacheBytes: number;
  fontDirs?: readonly string[];
}

export interface Request {
  /** The worker posts it back when the part of the job that the time limit applies to begins. */
  ticket: number;
  job: string;
  input: unknown;
}

/** An error loses its class and members between threads, so a DocgateError travels as a value. */
export type Reply<Result> = { result: Result } | { failure: [ErrorCode, string, readonly Problem[]] };

export async function toReply<Result>(work: () => Promise<Result>): Promise<Reply<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    if (error instanceof DocgateError) return { failure: [error.code, error.message, error.problems] };
    throw error;
  }
}

export function fromReply<Result>(reply: Reply<Result>): Result {
  if ("failure" in reply) throw new DocgateError(...reply.failure);
  return reply.result;
}

/** A task's input, with the members that were large in the request as their JSON text. */
export interface PackedInput {
  members: Record<string, unknown>;
  texts: [name: string, json: Uint8Array][];
}

export function packInput(input: object): PackedInput {
  const packed: PackedInput = { members: {}, texts: [] };
  for (const [name, value] of Object.entries(input)) {
    const json = jsonSourceOf(value);
    if (json) packed.texts.push([name, json]);
    else packed.members[name] = value;
  }
  return packed;
}

export function unpackInput({ members, texts }: PackedInput): unknown {
  reviveBuffers(members, 1);
  for (const [name, json] of texts) members[name] = parseExactJson(reviveBuffers(json, 0).toString());
  return members;
}

/** A Buffer arrives as a plain Uint8Array. Turns those that lie up to `depth` levels down back, in place. */
export function reviveBuffers<Value>(value: Value, depth: number): Value {
  if (value instanceof Uint8Array) return Buffer.from(value.buffer, value.byteOffset, value.length) as Value;
  if (depth > 0 && typeof value === "object" && value !== null) {
    const holder = value as Record<string, unknown>;
    for (const key of Object.keys(holder)) holder[key] = reviveBuffers(holder[key], depth - 1);
  }
  return value;
}
