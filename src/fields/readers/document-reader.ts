import { DocgateError } from "../../errors/docgate-error.js";
import { fileBytes } from "../../pictures/picture-bytes.js";
import { DocumentFile } from "../value.js";
import { isBlank, type Reader } from "./reading.js";

/** Only decodes the file. The format that inserts it opens it. */
export const readDocument: Reader = (given, reading) => {
  if (isBlank(given)) return undefined;
  if (typeof given !== "string" && !(given instanceof Uint8Array))
    return reading.expected("a .docx as base64 or a data: URI", given);
  try {
    return new DocumentFile(fileBytes(given, "document", reading.limits));
  } catch (error) {
    if (!(error instanceof DocgateError)) throw error;
    return reading.refuse(error.code === "LIMIT_EXCEEDED" ? error.code : "INVALID_DOCUMENT", error.message);
  }
};
