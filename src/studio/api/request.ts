import { authorization } from "../access/key.js";
import { noteAnswer, noteOutage } from "./outage.js";
import type { Problem } from "./types.js";

export const ENDPOINT = new URL("graphql", location.href).href;

export class ApiError extends Error {
  constructor(
    readonly code: string | undefined,
    message: string,
    readonly problems: Problem[] = [],
  ) {
    super(message);
  }
}

/** The error, if it is the server's and has this code. */
export function withCode(error: unknown, code: string): ApiError | undefined {
  return error instanceof ApiError && error.code === code ? error : undefined;
}

interface Answer<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string; problems?: Problem[] } }[];
}

export async function request<Data>(
  query: string,
  variables?: object,
  signal?: AbortSignal,
  headers = authorization(),
): Promise<Data> {
  const response = await fetch(ENDPOINT, {
    method: "POST",
    headers: { "Content-Type": "application/json", ...headers },
    body: JSON.stringify({ query, variables }),
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : noteOutage();
  });
  noteAnswer();
  // A proxy in between may answer with a page of its own.
  const { data, errors }: Answer<Data> = await response.json().catch(() => ({}));
  const error = errors?.[0];
  if (error) throw new ApiError(error.extensions?.code, error.message, error.extensions?.problems);
  if (!data) throw new ApiError(undefined, `The server answered HTTP ${response.status} instead of a result.`);
  return data;
}

/** Runs an operation whose one top-level field is aliased `result`. */
export async function result<Result>(query: string, variables?: object, signal?: AbortSignal): Promise<Result> {
  return (await request<{ result: Result }>(query, variables, signal)).result;
}
