import { didYouMean } from "../../errors/did-you-mean.js";
import { dropForbidden } from "../../package/xml/escape.js";
import type { Field, Option } from "../field.js";
import { quote } from "../quote.js";
import { listReader } from "./list-reader.js";
import { isNumeric } from "./number-reader.js";
import { isBlank, type Reader, type Reading } from "./reading.js";

const OPTIONS_IN_MESSAGE = 12;

export function readBoolean(given: unknown, reading: Reading): boolean | undefined {
  if (typeof given === "boolean") return given;
  const word = typeof given === "string" || typeof given === "number" ? String(given).trim().toLowerCase() : undefined;
  if (word === "") return undefined;
  if (word === "true" || word === "1") return true;
  return word === "false" || word === "0" ? false : reading.expected("true or false", given);
}

/** Word's no-break spaces and curly apostrophes cannot be told from plain ones by whoever types a label. */
function asSeen(label: string): string {
  return label.normalize("NFC").replace(/\s+/g, " ").replace(/[‘’]/g, "'").replace(/[“”]/g, '"').trim();
}

/** `shared` are the options of all locale variants. Later spellings win, so an enum value keeps its meaning. */
export function choiceReader({ options }: Field, shared: readonly Option[]): Reader {
  const all = [...options, ...shared].map(({ label, value }) => ({ label: dropForbidden(label), value }));
  const labels = new Map([
    ...all.map(({ label }) => [asSeen(label), label] as const),
    ...all.map(({ label }) => [label, label] as const),
    ...all.map(({ label, value }) => [value, label] as const),
  ]);
  const own = options.map(({ label }) => label);
  const listed =
    own.slice(0, OPTIONS_IN_MESSAGE).map(quote).join(", ") + (own.length > OPTIONS_IN_MESSAGE ? ", …" : "");
  return (given, reading) => {
    if (isBlank(given)) return undefined;
    if (typeof given !== "string" && typeof given !== "boolean" && !isNumeric(given)) {
      return reading.expected(`one of ${listed}`, given);
    }
    const text = String(given);
    const label = labels.get(text) ?? labels.get(asSeen(text));
    return label ?? reading.refuse("UNKNOWN_OPTION", `${quote(text)} is not one of ${listed}.${didYouMean(text, own)}`);
  };
}

export function choicesReader(field: Field, shared: readonly Option[]): Reader {
  const read = listReader(choiceReader(field, shared));
  return (given, reading) => {
    if (isBlank(given)) return undefined;
    const first = reading.faults.length;
    const labels = [...new Set(read(given, reading))].filter((label) => label !== undefined);
    if (reading.faults.length === first) reading.checkSize(field, labels.length, "option");
    return labels;
  };
}
