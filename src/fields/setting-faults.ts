import { didYouMean } from "../errors/did-you-mean.js";
import { FIELD_KINDS, TEXT_FORMATS, type FieldKind, type FieldSettings, type InferredField } from "./field.js";
import { Pattern } from "./pattern.js";
import { describeValue, quote } from "./quote.js";

const LONGEST_PATTERN = 2000;
/** Sample data has to reach a minimum. */
const LARGEST_MINIMUM = 10_000;
const SIZED_KINDS: FieldKind[] = ["TEXT", "RICH_TEXT", "LOCALIZED_TEXT", "WORD_XML", "LIST", "MAP", "CHOICES"];

interface SettingRule {
  what: string;
  accepts(value: unknown): boolean;
  kinds?: FieldKind[];
}

const isText = (value: unknown): boolean => typeof value === "string";
const oneOf = (names: readonly unknown[]): SettingRule => ({
  what: `one of ${names.join(", ")}`,
  accepts: (value) => names.includes(value),
});
const bound: SettingRule = { what: "a number", accepts: Number.isFinite, kinds: ["NUMBER", ...SIZED_KINDS] };

const MEMBERS = new Map<string, SettingRule>([
  ["path", { what: "text", accepts: isText }],
  ["kind", oneOf(FIELD_KINDS)],
  ["required", { what: "true or false", accepts: (value) => typeof value === "boolean" }],
  ["label", { what: "text", accepts: isText }],
  ["description", { what: "text", accepts: isText }],
  ["default", { what: "JSON", accepts: () => true }],
  [
    "options",
    {
      what: "a list of texts",
      accepts: (value) => Array.isArray(value) && value.every(isText),
      kinds: ["CHOICE", "CHOICES"],
    },
  ],
  ["format", { ...oneOf(TEXT_FORMATS), kinds: ["TEXT", "WORD_XML"] }],
  ["pattern", { what: "text", accepts: isText, kinds: ["TEXT", "WORD_XML"] }],
  ["min", bound],
  ["max", bound],
]);

export function settledKind(inferred: InferredField, setting: FieldSettings | undefined): FieldKind {
  const kind = setting?.kind ?? inferred.kind;
  return (kind === "TEXT" || (kind === "WORD_XML" && !setting?.kind)) && setting?.options ? "CHOICE" : kind;
}

export function settledOptions(inferred: InferredField, setting: FieldSettings | undefined): string[] {
  const kind = settledKind(inferred, setting);
  return kind === "CHOICE" || kind === "CHOICES" ? [...new Set(setting?.options ?? inferred.options)] : [];
}

/** Why a setting does not fit its field, apart from its default. */
export function settingFaults(inferred: InferredField, setting: FieldSettings): string[] {
  const malformed = Object.entries(setting).flatMap(([name, value]) => {
    const member = MEMBERS.get(name);
    if (!member) return `There is no setting ${quote(name)}.${didYouMean(name, MEMBERS.keys())}`;
    return member.accepts(value) ? [] : `The setting ${name} must be ${member.what}, not ${describeValue(value)}.`;
  });
  if (malformed.length > 0) return malformed;

  const kind = settledKind(inferred, setting);
  const bearable = new Set([inferred.kind, ...inferred.alternatives]);
  if (bearable.has("TEXT")) bearable.add("CHOICE");
  if (!bearable.has(kind)) {
    return [`The template's use of this field does not allow the kind ${kind}, only ${[...bearable].join(", ")}.`];
  }

  const misplaced = Object.keys(setting).filter((name) => MEMBERS.get(name)!.kinds?.includes(kind) === false);
  if (misplaced.length > 0) return misplaced.map((name) => `The setting ${name} does not apply to the kind ${kind}.`);
  return [...optionFaults(inferred, setting, kind), ...patternFaults(setting), ...boundFaults(setting, kind)];
}

function optionFaults(inferred: InferredField, setting: FieldSettings, kind: FieldKind): string[] {
  if (kind !== "CHOICE" && kind !== "CHOICES") return [];
  const options = settledOptions(inferred, setting);
  if (options.length === 0) return [`The kind ${kind} needs at least one option.`];
  if (options.some((label) => label.trim() === "")) return ["An option must not be blank."];
  if (options.length < (setting.min ?? 0)) return [`min is ${setting.min}, but there are fewer options.`];
  if (inferred.kind !== "CHOICES" || inferred.options.length === 0) return [];
  return options
    .filter((label) => !inferred.options.includes(label))
    .map((label) => `The template has no box for the option ${quote(label)}.${didYouMean(label, inferred.options)}`);
}

function patternFaults({ pattern }: FieldSettings): string[] {
  if (pattern === undefined) return [];
  if (pattern.length > LONGEST_PATTERN) return [`A pattern may have at most ${LONGEST_PATTERN} characters.`];
  try {
    new Pattern(pattern);
    return [];
  } catch (error) {
    return [
      `The pattern ${quote(pattern)} is not a regular expression: ${(error as Error).message.split(": ").at(-1)}.`,
    ];
  }
}

function boundFaults({ min, max }: FieldSettings, kind: FieldKind): string[] {
  if (min !== undefined && max !== undefined && min > max) return [`min (${min}) is greater than max (${max}).`];
  if (kind === "NUMBER") return [];
  if ([min, max].some((size) => size !== undefined && (size < 0 || !Number.isInteger(size)))) {
    return [`For the kind ${kind}, min and max are sizes: whole numbers from 0.`];
  }
  return (min ?? 0) > LARGEST_MINIMUM ? [`For the kind ${kind}, min may be at most ${LARGEST_MINIMUM}.`] : [];
}
