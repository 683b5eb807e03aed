import { DocgateError } from "../../errors/docgate-error.js";
import { limitExceeded } from "../../errors/limits.js";
import { fileBytes } from "../../pictures/picture-bytes.js";
import { DocumentFile } from "../value.js";
import { isBlank, type Reader } from "./reading.js";

/** Only decodes the file. The format that inserts it opens it. */
export const readDocument: Reader = (given, reading) => {
  if (isBlank(given)) return undefined;
  if (typeof given !== "string" && !(given instanceof Uint8Array))
    return reading.expected("a .docx as base64 or a data: URI", given);
  const { limits } = reading;
  try {
    const tooLarge = (): DocgateError => limitExceeded(limits, "templateBytes", "The document is too large");
    return new DocumentFile(fileBytes(given, { noun: "document", most: limits.templateBytes, tooLarge }));
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
    return reading.refuse(error.code === "LIMIT_EXCEEDED" ? error.code : "INVALID_DOCUMENT", error.message);
  }
};
