import { AsyncLocalStorage } from "node:async_hooks";
import pLimit, { type LimitFunction } from "p-limit";
import { getOrAdd } from "../collections/get-or-add.js";
import { DocgateError } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { isPassing, PassingFailure, retryAfterMs, withRetries } from "../errors/retry.js";
import { invalid } from "./picture-bytes.js";

const ADDRESS = /^\s*https?:\/\//i;
// Some servers decode these before they resolve "..", which would lead out of the prefix.
const HIDDEN_STEP = /%(2f|5c|25|00)|\/(\.|%2e){2}[;%]/i;
const LONGEST_FETCH_MS = 10_000;
const FETCHES_AT_ONCE = 8;

/** Gives the file at an address. `document` is any object that is the same for all the pictures of one document. */
export type PictureSource = (address: string, document: object) => Promise<Uint8Array>;

/** The fetching for one document. */
interface Fetching {
  bytes: number;
  whenFree: LimitFunction;
}

const fetchings = new WeakMap<object, Fetching>();
const sources = new AsyncLocalStorage<PictureSource>();

/** The documents that `work` makes take their pictures from `source`, in place of the hosts. */
export function withPictureSource<Result>(source: PictureSource, work: () => Result): Result {
  return sources.run(source, work);
}

export function fetchPicture(address: string, limits: Limits, document: object): Promise<Uint8Array> {
  return sources.getStore()?.(address, document) ?? fetchFromHost(address, limits, document);
}

/** Whether the value is for `fetchPicture`. Without prefixes, none is. */
export function isPictureAddress(value: unknown, { pictureUrlPrefixes }: Limits): value is `http${string}` {
  return pictureUrlPrefixes !== undefined && typeof value === "string" && ADDRESS.test(value);
}

/** A prefix ends at a slash, whether or not it is written with one. */
function isUnder(url: URL, prefix: string): boolean {
  const { origin, pathname } = new URL(prefix);
  const folder = pathname.endsWith("/") ? pathname : `${pathname}/`;
  if (url.origin !== origin || url.username || url.password) return false;
  return `${url.pathname}/`.startsWith(folder) && !HIDDEN_STEP.test(url.pathname.slice(folder.length - 1));
}

function hostFailure({ host }: URL, reason: string, afterMs?: number): PassingFailure {
  return new PassingFailure(`The picture host ${host} ${reason}. Try again shortly.`, afterMs);
}

async function download(url: URL, limits: Limits, fetching: Fetching, signal: AbortSignal): Promise<Buffer> {
  const response = await fetch(url, {
    redirect: "manual",
    signal,
    headers: { accept: "image/png, image/jpeg, image/*" },
  });
  if (response.status !== 200) {
    await response.body?.cancel();
    if (isPassing(response.status)) throw hostFailure(url, `answered ${response.status}`, retryAfterMs(response));
    const isRedirect = response.status >= 300 && response.status < 400;
    throw invalid(
      `The picture's address answered ${response.status}.${isRedirect ? " Redirects are not followed." : ""}`,
    );
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of response.body!) {
      size += chunk.length;
      fetching.bytes += chunk.length;
      if (size > limits.pictureBytes) throw limitExceeded(limits, "pictureBytes", "The picture is too large");
      if (fetching.bytes > limits.documentBytes)
        throw limitExceeded(limits, "documentBytes", "The pictures are too large together");
      chunks.push(chunk);
    }
  } catch (error) {
    fetching.bytes -= size;
    throw error;
  }
  return Buffer.concat(chunks);
}

/** The file at an address under one of the prefixes. Any other address is refused before it is looked up. */
export async function fetchFromHost(address: string, limits: Limits, document: object): Promise<Buffer> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !limits.pictureUrlPrefixes?.some((prefix) => isUnder(url, prefix))) {
    throw invalid("This address is not under PICTURE_URL_PREFIXES. Send the file's content as base64 or a data: URI.");
  }
  // The wait for other fetches counts, so that a document's pictures together take no longer than one may.
  const signal = AbortSignal.timeout(Math.min(LONGEST_FETCH_MS, limits.renderMs));
  const fetching = getOrAdd(fetchings, document, () => ({ bytes: 0, whenFree: pLimit(FETCHES_AT_ONCE) }));
  const attempt = (): Promise<Buffer> =>
    download(url, limits, fetching, signal).catch((error: unknown) => {
      if (error instanceof DocgateError) throw error;
      throw hostFailure(url, signal.aborted ? "did not answer in time" : "cannot be reached");
    });
  return fetching.whenFree(() => withRetries(attempt, signal));
}
