import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { DocumentFormat } from "../engine/formats.js";
import { pdfEngineNamed } from "../formats/contract/format.js";
import type { PdfExport } from "../generation/pdf/pdf-export.js";
import { CliError } from "./cli-error.js";

export interface PdfFlags {
  pdfArchive?: boolean;
  pdfTagged?: boolean;
  pdfEngine?: string;
  pdfAppend?: string[];
  pdfAttach?: string[];
  pdfPasswordFile?: string;
  pdfPasswordField?: string;
  pdfSign?: boolean;
  pdfInvoiceXml?: string;
}

/** The files that the flags name. */
export function pdfInputs({ pdfAppend = [], pdfAttach = [], pdfPasswordFile, pdfInvoiceXml }: PdfFlags): string[] {
  return [...pdfAppend, ...pdfAttach, pdfPasswordFile, pdfInvoiceXml].filter((path) => path !== undefined);
}

export async function pdfExportOf(flags: PdfFlags, format?: DocumentFormat): Promise<PdfExport | undefined> {
  const { pdfArchive, pdfTagged, pdfEngine, pdfAppend = [], pdfAttach = [], pdfPasswordFile } = flags;
  const engine = pdfEngine === undefined ? undefined : pdfEngineNamed(pdfEngine);
  if (pdfEngine !== undefined && !engine)
    throw new CliError(`--pdf-engine must be built-in or libreoffice, not "${pdfEngine}".`);
  if (format !== "PDF") {
    if (pdfArchive || pdfTagged) throw new CliError("--pdf-archive and --pdf-tagged are for a PDF.");
    const given = Object.keys(flags).find((flag) => flag.startsWith("pdf"));
    if (given) throw new CliError(`--${given.replace(/[A-Z]/g, "-$&").toLowerCase()} is for a PDF.`);
    return undefined;
  }
  const attach = async (path: string): Promise<{ fileName: string; file: string }> => ({
    fileName: basename(path),
    file: await readFile(path, "base64"),
  });
  const passwordText = pdfPasswordFile && new TextDecoder().decode(await readFile(pdfPasswordFile));
  return {
    archive: pdfArchive,
    tagged: pdfTagged,
    engine,
    append: await Promise.all(pdfAppend.map((path) => readFile(path, "base64"))),
    attachments: await Promise.all(pdfAttach.map(attach)),
    password: passwordText?.replace(/\r?\n$/, ""),
    passwordField: flags.pdfPasswordField,
    sign: flags.pdfSign,
    invoiceXml: flags.pdfInvoiceXml && (await readFile(flags.pdfInvoiceXml, "base64")),
  };
}
