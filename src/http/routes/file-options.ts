import { didYouMean } from "../../errors/did-you-mean.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import { shorten } from "../../fields/quote.js";
import { pdfEngineNamed } from "../../formats/contract/format.js";
import type { GenerateOptions } from "../../generation/generate-options.js";

type OptionType = "string" | "integer" | "boolean";

/** The query parameters of a file's route: `GenerateOptions`, less the format and those for what is stored. */
export const FILE_OPTIONS = new Map<string, { type: OptionType; description: string }>([
  ["version", { type: "integer", description: "Default: the current version for the locale." }],
  ["label", { type: "string", description: "The newest version for the locale that has this label." }],
  ["locale", { type: "string", description: "Picks the template variant and formats numbers and dates." }],
  ["dataLocale", { type: "string", description: "How numbers and dates that come as text are read." }],
  ["encoding", { type: "string", description: "Of the body, such as windows-1252. Default: UTF-8." }],
  ["timeZone", { type: "string", description: "IANA name. Default: UTC." }],
  ["now", { type: "string", description: "What `.now` stands for, in ISO 8601." }],
  ["fileName", { type: "string", description: "May hold markers. Default: the template's name." }],
  ["ignoreUnknown", { type: "boolean", description: "Drop keys that the template does not use." }],
  ["strict", { type: "boolean", description: "A warning about the document fails the call." }],
  ["updateFields", { type: "boolean", description: "Word refreshes page numbers when it opens the file." }],
  ["picturePpi", { type: "integer", description: "Scales pictures down to this many pixels an inch." }],
  ["pdf.archive", { type: "boolean", description: "PDF/A-2b." }],
  ["pdf.tagged", { type: "boolean", description: "A PDF with structure, for screen readers." }],
  ["pdf.engine", { type: "string", description: "BUILT_IN or LIBREOFFICE. Forces that engine." }],
  ["pdf.passwordField", { type: "string", description: "The path of the PDF's password in the data." }],
  ["pdf.sign", { type: "boolean", description: "Signs the PDF with the server's key." }],
]);

const EXPECTED = { string: "text", integer: "a whole number", boolean: "true or false" };

function parse(text: string, type: OptionType): unknown {
  if (type === "integer") return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
  if (type === "boolean") return /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined;
  return text;
}

/** An empty parameter counts as absent, since forms send those. */
export function readFileOptions(parameters: URLSearchParams): GenerateOptions & { encoding?: string } {
  const options: Record<string, unknown> = {};
  const problems: Problem[] = [];
  for (const [name, text] of parameters) {
    const refuse = (message: string): number =>
      problems.push({ code: "INVALID_ARGUMENT", path: `?${shorten(name)}`, message });
    const type = FILE_OPTIONS.get(name)?.type;
    if (name === "pdf.password") {
      refuse("A password must not stand in a URL. Put it in the data, and name its path with pdf.passwordField.");
    } else if (!type) {
      refuse(`There is no such option.${didYouMean(name, [...FILE_OPTIONS.keys()])}`);
    } else if (text !== "") {
      const isEngine = name === "pdf.engine";
      const value = isEngine ? pdfEngineNamed(text) : parse(text, type);
      const [key = name, member] = name.split(".");
      if (value === undefined) refuse(`The option takes ${isEngine ? "BUILT_IN or LIBREOFFICE" : EXPECTED[type]}.`);
      options[key] = member ? { ...(options[key] as object), [member]: value } : value;
    }
  }
  if (problems.length > 0) throw DocgateError.fromProblems("INVALID_DATA", problems);
  return options;
}
