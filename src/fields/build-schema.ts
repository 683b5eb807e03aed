import { didYouMean } from "../errors/did-you-mean.js";
import { describeProblem, type Problem } from "../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../errors/limits.js";
import { allNodes, fieldTree, isWithin, splitPath, type FieldNode } from "./field-tree.js";
import type { Field, FieldKind, FieldSettings, InferredField } from "./field.js";
import { assignGraphqlNames } from "./graphql-names.js";
import { humanLabel } from "./human-label.js";
import { fieldReader } from "./readers/field-reader.js";
import { isRecord, Reading } from "./readers/reading.js";
import { settingFaults, settledKind, settledOptions } from "./setting-faults.js";

export interface SchemaOptions {
  settings?: readonly FieldSettings[];
  /** Settings of an earlier version. What no longer fits is dropped, and `settings` for the same path win. */
  inherited?: readonly FieldSettings[];
  /** Fields whose GraphQL names and enum values must stay as they are. */
  previous?: readonly Field[];
  limits: Limits;
  /** Receives what is wrong with `settings`. */
  faults: Problem[];
}

export interface Schema {
  fields: Field[];
  /** The given and inherited settings that are in force. */
  settings: FieldSettings[];
}

/** A number has none: "" would turn a sum into joined text. */
const BLANKS: Partial<Record<FieldKind, Field["blank"]>> = {
  TEXT: "",
  RICH_TEXT: "",
  CHOICE: "",
  DATE: "",
  DATETIME: "",
  IMAGE: "",
  DOCUMENT: "",
  BOOLEAN: false,
  CHOICES: [],
  LIST: [],
  OBJECT: {},
  MAP: {},
  WORD_XML: "",
};

const CONTAINERS: readonly FieldKind[] = ["LIST", "OBJECT", "MAP"];

type Uses = ReadonlyMap<string, InferredField>;
type Report = (path: string | undefined, message: string) => void;

/** Settles what the template says about its fields with what the settings say. */
export function buildSchema(inferred: readonly InferredField[], options: SchemaOptions): Schema {
  const { limits, faults } = options;
  if (inferred.length > limits.fields)
    throw limitExceeded(limits, "fields", `The template has ${inferred.length} fields`);
  const uses: Uses = new Map(inferred.map((use) => [use.path, use]));
  const report: Report = (path, message) => {
    const location = uses.get(path ?? "")?.locations[0];
    faults.push({ code: "INVALID_SETTING", message, ...(path && { path }), ...(location && { location }) });
  };

  const given = checkSettings(options.settings ?? [], uses, report);
  const settings = new Map([...keepFitting(options.inherited ?? [], uses), ...given]);
  const flattened = [...settings.values()].filter(({ kind }) => kind && !CONTAINERS.includes(kind));
  const emptied = flattened.filter(({ path }) => CONTAINERS.includes(uses.get(path)!.kind));
  const fields = inferred
    .filter((use) => !emptied.some(({ path }) => isWithin(use.path, path)))
    .map((use) => createField(use, settings.get(use.path)));
  assignGraphqlNames(fields, options.previous ?? []);

  // Children come first: their defaults decide what a parent's default may leave out, and whether it is required.
  for (const node of allNodes(fieldTree(fields)).reverse()) {
    const { path } = node.field;
    const setting = settings.get(path);
    if (setting?.default !== undefined) {
      const messages = defaultFaults(node, setting.default, limits);
      if (messages.length === 0) Object.assign(node.field, { default: setting.default, required: false });
      else if (given.has(path)) messages.forEach((message) => report(path, message));
      else delete setting.default;
    }
    relax(node, setting, uses);
  }
  return { fields, settings: [...settings.values()].filter((setting) => Object.keys(setting).length > 1) };
}

/** GraphQL sends null for a member that is not set. */
function withoutNulls<Members extends object>(members: Members): Members {
  const entries = Object.entries(members).filter(([, value]) => value !== null && value !== undefined);
  return Object.fromEntries(entries) as Members;
}

/** `{path: "user", kind: OBJECT}` names no field when it keeps `${user_name}` from repeating its row. */
function overrulesGuess({ path, kind }: FieldSettings, uses: Uses): boolean {
  return kind === "OBJECT" && [...uses.keys()].some((other) => other.startsWith(`${path}_`));
}

function checkSettings(settings: readonly FieldSettings[], uses: Uses, report: Report): Map<string, FieldSettings> {
  const accepted = new Map<string, FieldSettings>();
  for (const raw of settings) {
    if (!isRecord(raw) || typeof raw.path !== "string") {
      report(undefined, "A field setting must be an object with a path.");
      continue;
    }
    const setting = withoutNulls(raw);
    const { path } = setting;
    const use = uses.get(path);
    const messages = use ? settingFaults(use, setting) : [];
    if (!use && !overrulesGuess(setting, uses)) {
      messages.push(`The template has no such field.${didYouMean(path, uses.keys())}`);
    }
    if (accepted.has(path)) messages.push("The field has two entries in the settings. Join them.");
    for (const message of messages) report(path, message);
    if (messages.length === 0) accepted.set(path, setting);
  }
  return accepted;
}

function keepFitting(inherited: readonly FieldSettings[], uses: Uses): Map<string, FieldSettings> {
  const kept = new Map<string, FieldSettings>();
  for (const setting of inherited.map(withoutNulls)) {
    const use = uses.get(setting.path);
    if (use) kept.set(setting.path, fittingPart(use, setting));
    else if (overrulesGuess(setting, uses)) kept.set(setting.path, setting);
  }
  return kept;
}

function fittingPart(use: InferredField, setting: FieldSettings): FieldSettings {
  const { path, kind, options, ...rest } = setting;
  // The kind decides what else fits, and may itself need the options.
  const parts = [{ kind, options }, { kind }, ...Object.entries(rest).map(([name, value]) => ({ [name]: value }))];
  let fitting: FieldSettings = { path };
  for (const part of parts) {
    const extended = withoutNulls({ ...fitting, ...part });
    if (settingFaults(use, extended).length === 0) fitting = extended;
  }
  return fitting;
}

function createField(use: InferredField, setting: FieldSettings | undefined): Field {
  const { path, locations, sample, blank, mayBeEmpty, suggestions, usedWhen, demandedWhen } = use;
  const { description, format, pattern, min, max } = { ...use, ...setting };
  // Rules are checked on text, so a field with one takes nothing else.
  const hasRule = [format, pattern, min, max, setting?.options].some((rule) => rule !== undefined);
  const takes = hasRule ? undefined : use.takes;
  const extras = {
    default: use.default,
    description,
    format,
    pattern,
    min,
    max,
    sample,
    blank,
    takes,
    mayBeEmpty,
    suggestions,
    usedWhen,
  };
  return {
    path,
    graphqlName: "",
    kind: settledKind(use, setting),
    required: setting?.required ?? use.required,
    label: setting?.label || use.label || humanLabel(splitPath(path.replace(/(\[\])+$/, "")).name),
    options: settledOptions(use, setting).map((label) => ({ label, value: "" })),
    locations,
    ...withoutNulls(extras),
    ...(demandedWhen && setting?.required === undefined && setting?.default === undefined && { demandedWhen }),
  };
}

function defaultFaults(node: FieldNode, value: unknown, limits: Limits): string[] {
  const reading = new Reading(limits);
  const blank = fieldReader(node).read(value, reading) === undefined;
  const messages = blank ? ["It is blank."] : reading.problems().map(describeProblem);
  return messages.map((message) => `The default is not valid. ${message}`);
}

/** Lets callers leave out what the settings made optional, although the template needs it. */
function relax(node: FieldNode, setting: FieldSettings | undefined, uses: Uses): void {
  const { field, children } = node;
  const needed = ({ field: { path } }: FieldNode): boolean => uses.get(path)!.required;
  const freed = field.kind === "OBJECT" && children.some(needed) && !children.some((child) => child.field.required);
  if (freed && setting?.required === undefined) field.required = false;
  const giveBlanks = (each: FieldNode): void => {
    const blank = BLANKS[uses.get(each.field.path)!.kind];
    if (!needed(each) || blank === undefined || each.field.default !== undefined) return;
    each.field.blank = blank;
    if (each.field.kind === "OBJECT") each.children.forEach(giveBlanks);
  };
  if (!field.required) giveBlanks(node);
}
