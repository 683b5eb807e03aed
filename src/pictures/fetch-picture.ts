import pLimit from "p-limit";
import { DocgateError } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { invalid } from "./picture-bytes.js";

const ADDRESS = /^\s*https?:\/\//i;
// Some servers decode these before they resolve "..", which would lead out of the prefix.
const HIDDEN_STEP = /%(2f|5c|25|00)|\/(\.|%2e){2}[;%]/i;
const LONGEST_FETCH_MS = 10_000;
const FETCHES_AT_ONCE = 8;

const fetchedBytes = new WeakMap<object, number>();
const whenFree = pLimit(FETCHES_AT_ONCE);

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

async function download(url: URL, limits: Limits, document: object, signal: AbortSignal): Promise<Buffer> {
  const response = await fetch(url, {
    redirect: "manual",
    signal,
    headers: { accept: "image/png, image/jpeg, image/*" },
  });
  if (response.status !== 200) {
    await response.body?.cancel();
    const isRedirect = response.status >= 300 && response.status < 400;
    throw invalid(
      `The picture's address answered ${response.status}.${isRedirect ? " Redirects are not followed." : ""}`,
    );
  }
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body!) {
    size += chunk.length;
    if (size > limits.pictureBytes) throw limitExceeded(limits, "pictureBytes", "The picture is too large");
    const total = (fetchedBytes.get(document) ?? 0) + chunk.length;
    if (total > limits.documentBytes)
      throw limitExceeded(limits, "documentBytes", "The pictures are too large together");
    fetchedBytes.set(document, total);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/**
 * The file at an address under one of the prefixes. Any other address is refused before it is looked up.
 * `document` is any object that is the same for all the pictures of one document.
 */
export async function fetchPicture(address: string, limits: Limits, document: object): Promise<Buffer> {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !limits.pictureUrlPrefixes?.some((prefix) => isUnder(url, prefix))) {
    throw invalid("This address is not under PICTURE_URL_PREFIXES. Send the file's content as base64 or a data: URI.");
  }
  // The wait for other fetches counts, so that a document's pictures together take no longer than one may.
  const signal = AbortSignal.timeout(Math.min(LONGEST_FETCH_MS, limits.renderMs));
  return whenFree(() => download(url, limits, document, signal)).catch((error: unknown) => {
    if (error instanceof DocgateError) throw error;
    throw invalid(`The picture's address ${signal.aborted ? "did not answer in time" : "cannot be reached"}.`);
  });
}
