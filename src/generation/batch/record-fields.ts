import type { Limits } from "../../errors/limits.js";
import type { Field } from "../../fields/field.js";
import { passwordFields } from "../pdf/password-field.js";
import { FileNamer, hasMarkers } from "./file-namer.js";

/** What a record may hold: the template's fields, and those that only `fileName` or `passwordField` uses. */
export function recordFields(
  fields: readonly Field[],
  fileName: string | undefined,
  limits: Limits,
  passwordField?: string | null,
): readonly Field[] {
  const named = hasMarkers(fileName) ? [...fields, ...new FileNamer(fileName, fields, limits).ownFields] : fields;
  return passwordField ? [...named, ...passwordFields(passwordField, named)] : named;
}
