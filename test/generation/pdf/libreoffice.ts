import { execFileSync, spawnSync } from "node:child_process";
import { findLibreOffice } from "../../../src/generation/pdf/find-libreoffice.js";
import { describeUnless } from "../../support/needs-program.js";

const missingOffice = findLibreOffice() ? "" : "LibreOffice (libreoffice-writer)";
const missingPoppler = spawnSync("pdftotext", ["-v"]).error ? "pdftotext (poppler-utils)" : "";

export const withPdfText = describeUnless(missingPoppler);
export const withLibreOffice = describeUnless([missingOffice, missingPoppler].filter(Boolean).join(" and "));

export const pdfText = (pdf) =>
  execFileSync("pdftotext", ["-enc", "UTF-8", "-eol", "unix", "-", "-"], { input: pdf }).toString().trim();

/** The width and height of each picture. */
export const pdfPictures = (pdf) =>
  [...pdf.toString("latin1").matchAll(/\/Subtype\s*\/Image\s*\/Width (\d+)\s*\/Height (\d+)/g)].map(([, w, h]) => [
    +w,
    +h,
  ]);

export const pdfLinks = (pdf) => [...pdf.toString("latin1").matchAll(/\/URI\s*\(([^)]*)\)/g)].map(([, uri]) => uri);
