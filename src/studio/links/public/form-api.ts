// What the holder of a link asks. The token is the only credential, whatever key the browser has for the studio.
import { FIELD } from "../../api/operations.js";
import { ApiError, request } from "../../api/request.js";
import type { Form as WholeForm, Json, StoredDocument } from "../../api/types.js";

export type Form = Omit<WholeForm, "expiresAt">;
export type Receipt = Pick<StoredDocument, "url" | "fileName"> | null;

export async function fetchForm(token: string): Promise<Form> {
  // Anything else would be taken for a key, or could not be sent in a header.
  if (!/^dgform_[\w-]+$/.test(token)) throw new ApiError("UNAUTHENTICATED", "This is no token.");
  const query = `query Form { form { title description locale timeZone values showDocument fields { ${FIELD} } } }`;
  return (await request<{ form: Form }>(query, {}, undefined, { Authorization: `Bearer ${token}` })).form;
}

/** `attempt` is the same for every try of one visit, so that a try whose answer was lost is not counted again. */
export async function submitForm(token: string, data: Json, attempt: string): Promise<Receipt> {
  const query = "mutation Submit($data: JSON!) { submitForm(data: $data) { url fileName } }";
  const headers = { Authorization: `Bearer ${token}`, "Idempotency-Key": attempt };
  return (await request<{ submitForm: Receipt }>(query, { data }, undefined, headers)).submitForm;
}
