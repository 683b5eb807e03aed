import { createHash, verify, X509Certificate } from "node:crypto";
import { P12Signer, PDF, type Signer } from "@libpdf/core";
import { LRUCache } from "lru-cache";
import type { DocgateError } from "../errors/docgate-error.js";
import type { SigningKey } from "./finishing.js";
import { refusal } from "./refusals.js";

// Opening a key is slow on purpose.
const signers = new LRUCache<string, Signer>({ max: 4 });
// Room for the signature beside the certificates.
const SIGNATURE_BYTES = 4096;

function unusable(cause: string): DocgateError {
  return refusal("INVALID_SIGNING_KEY", `The signing file cannot be used: ${cause}.`);
}

/** Fails with the cause if the key cannot sign. */
export async function openSigner({ file, password }: SigningKey): Promise<Signer> {
  const id = createHash("sha256").update(file).update(password).digest("hex");
  if (signers.has(id)) return signers.get(id)!;
  const opened = await P12Signer.create(file, password).catch(({ message }: Error) => {
    if (/password|integrity/i.test(message)) throw unusable("its password is wrong");
    throw unusable("it is not a PKCS #12 file with an RSA or EC key and its certificate");
  });
  // The library takes the first certificate, which may be an authority's.
  const all = [opened.certificate, ...opened.certificateChain];
  const proof = await opened.sign(file, "SHA-256");
  const certificate = all.find((one) => verify("sha256", file, new X509Certificate(one).publicKey, proof));
  if (!certificate) throw unusable("none of its certificates belongs to its key");
  const { keyType, signatureAlgorithm } = opened;
  const certificateChain = all.filter((one) => one !== certificate);
  const signer = { certificate, certificateChain, keyType, signatureAlgorithm, sign: opened.sign.bind(opened) };
  signers.set(id, signer);
  return signer;
}

/** Adds an invisible PAdES signature over the whole file. `password` is the one that opens the PDF. */
export async function signPdf(bytes: Uint8Array, key: SigningKey, password: string | undefined): Promise<Buffer> {
  const signer = await openSigner(key);
  const { validFrom, validTo } = new X509Certificate(signer.certificate);
  if (Date.now() < Date.parse(validFrom) || Date.now() > Date.parse(validTo)) {
    throw unusable(`its certificate is valid only from ${validFrom} to ${validTo}`);
  }
  const certificates = [signer.certificate, ...(signer.certificateChain ?? [])];
  const estimatedSize = certificates.reduce((size, { length }) => size + length, SIGNATURE_BYTES);
  const pdf = await PDF.load(bytes, { credentials: password });
  // Without a name, the library would take over an empty signature field of an appended form.
  const signed = await pdf.sign({ signer, fieldName: "docgate", subFilter: "ETSI.CAdES.detached", estimatedSize });
  return Buffer.from(signed.bytes);
}
