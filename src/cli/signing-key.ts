import { readFile } from "node:fs/promises";
import { DocgateError } from "../errors/docgate-error.js";
import type { SigningKey } from "../finishing/finishing.js";
import { SettingsError } from "../settings/settings-error.js";
import type { RenderSettings } from "../settings/settings.js";

/** Reads and tries the operator's key, so that a wrong one stops the start and not the first request. */
export async function readSigningKey({ signing }: RenderSettings): Promise<SigningKey | undefined> {
  if (!signing) return undefined;
  const file = await readFile(signing.path).catch(({ code }: NodeJS.ErrnoException) => {
    throw new SettingsError([`PDF_SIGNING_FILE cannot be read: ${signing.path} (${code}).`]);
  });
  const key = { file, password: signing.password };
  const { openSigner } = await import("../finishing/sign-pdf.js");
  await openSigner(key).catch((error: unknown) => {
    if (!(error instanceof DocgateError)) throw error;
    throw new SettingsError([`${error.message} Check PDF_SIGNING_FILE and PDF_SIGNING_PASSWORD.`]);
  });
  return key;
}
