import { DocgateError } from "../../errors/docgate-error.js";
import { fetchPicture, isPictureAddress } from "../../pictures/fetch-picture.js";
import { readPicture } from "../../pictures/read-picture.js";
import type { Field } from "../field.js";
import type { Value } from "../value.js";
import { isBlank, type Reader, type Reading } from "./reading.js";

export function pictureReader({ required }: Field): Reader {
  return (given, reading) => {
    if (!isBlank(given)) return readImage(given, reading);
    // Java code sends "" where it has no picture.
    return reading.style.handEdited && required ? "" : undefined;
  };
}

/** Reads equal pictures once. One that needs fetching or converting is left in `reading.pictures` for the next pass. */
function readImage(given: unknown, reading: Reading): Value {
  if (typeof given !== "string" && !(given instanceof Uint8Array)) {
    return reading.expected("a picture as base64 or a data: URI", given);
  }
  if (!reading.pictures.has(given)) start(given, reading);
  const outcome = reading.pictures.get(given);
  if (outcome instanceof Promise) return false;
  if (!(outcome instanceof Error)) return outcome;
  if (!(outcome instanceof DocgateError) || outcome.code === "UNAVAILABLE") throw outcome;
  return reading.refuse(outcome.code === "LIMIT_EXCEEDED" ? outcome.code : "INVALID_PICTURE", outcome.message);
}

function start(given: string | Uint8Array, { pictures, limits, scalesPictures }: Reading): void {
  const keep = pictures.set.bind(pictures, given);
  try {
    const picture = isPictureAddress(given, limits)
      ? fetchPicture(given, limits, pictures).then((bytes) => readPicture(bytes, limits, scalesPictures))
      : readPicture(given, limits, scalesPictures);
    keep(picture instanceof Promise ? picture.then(keep, keep) : picture);
  } catch (error) {
    keep(error as Error);
  }
}
