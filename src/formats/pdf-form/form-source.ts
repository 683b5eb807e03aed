// A PDF as a template. Its program only gathers a value for each field, and `flattenForm` puts them on the pages.
import type { Problem } from "../../errors/docgate-error.js";
import type { FieldSettings } from "../../fields/field.js";
import type { Value } from "../../fields/value.js";
import { savePdf } from "../../finishing/join-pdfs.js";
import { loadPdf } from "../../finishing/load-pdf.js";
import { openPdf } from "../../finishing/open-pdf.js";
import { dictAt } from "../../finishing/pdf-objects.js";
import { stripPdf } from "../../finishing/strip-pdf.js";
import type { ActionContext, Token } from "../../language/host.js";
import { PLAIN_TEXT } from "../../language/text-template.js";
import { refusal } from "../contract/refusal.js";
import type { DocumentOptions, FileSource, SourceContext } from "../contract/source.js";
import { pathExpression } from "../program/expressions.js";
import { fieldPaths, groupsOf } from "./field-paths.js";
import { flattenForm, type Entry } from "./flatten-form.js";
import { readControls, type Control } from "./read-controls.js";
import { Widget } from "./widget.js";

type Entries = Map<string, Entry>;

interface FormField extends Control {
  path: string[];
}

const LONGEST_LABEL = 80;
const NAMES_IN_WARNING = 5;
const XFA_ADVICE =
  "This is an XFA form, which docgate does not fill. If it also shows in a browser, remove its XFA, as `pdftk in.pdf output out.pdf drop_xfa` does.";

export async function formSource(bytes: Buffer, context: SourceContext): Promise<FileSource<Entries>> {
  const { limits, warnings } = context;
  const original = await openPdf(bytes, limits, { code: "INVALID_TEMPLATE" });
  if (dictAt(original, original.getCatalog(), "AcroForm")?.has("XFA"))
    throw refusal([{ code: "XFA_FORM", message: XFA_ADVICE }]);
  const controls = readControls(Widget.allOf(original));
  const paths = fieldPaths(controls.map(({ name }) => name));
  const fields = controls.map((control, index) => ({ ...control, path: paths[index]! }));
  const byName = new Map(fields.map((field) => [field.name, field]));

  warnings.push(...scriptWarnings(fields));
  // A form's scripts mostly check what is typed, and those that bear on the page have been named.
  for (const missed of stripPdf(original).filter((missed) => fields.length === 0 || !missed.includes("scripts")))
    warnings.push({ code: "LEFT_OUT_OF_PDF", message: `The PDF has ${missed}, which its documents leave out.` });
  const blank = await savePdf(original, limits);

  async function finish(entries: Entries, options?: DocumentOptions): Promise<Buffer> {
    const pdf = await loadPdf(blank);
    function warn(name: string, warning: Problem): void {
      const { path, location } = byName.get(name)!;
      options?.onWarning?.({ ...warning, path: path.join("."), location });
    }
    await flattenForm(pdf, { entries, fonts: await context.fonts(), limits, warn });
    return savePdf(pdf, limits);
  }

  return {
    tokens: fields.map(tokenOf),
    includedSettings: fields.flatMap(settingsOf),
    markup: PLAIN_TEXT,
    literalsAreMarkup: false,
    quick: false,
    weight: blank.length,
    defaultFormat: "PDF",
    begin: () => new Map(),
    review: async (entries, options) => void (await finish(entries, options)),
    finish: (_output, entries, _format, options) => finish(entries, options),
  };
}

function tokenOf({ name, path, kind, options, tooltip, location }: FormField): Token<Entries> {
  const expression = pathExpression(path);
  const label = tooltip !== "" && tooltip.length <= LONGEST_LABEL ? tooltip : undefined;
  const uses =
    kind === "CHOICES"
      ? options.map((option) => ({ as: "tick" as const, label: option }))
      : [{ as: "control" as const, kind, options, label }];

  function run(context: ActionContext<Entries>, values: Value[]): string {
    const [value] = values;
    const chosen = options.filter((_, index) => values[index]);
    if (kind === "CHOICES") context.state.set(name, chosen);
    else if (typeof value === "boolean") context.state.set(name, value);
    else if (value !== undefined) context.state.set(name, [context.format(value)]);
    return "";
  }

  const action = { name: "form-field", operands: uses.map((use) => ({ expression, use })), run };
  return { type: "action", action, place: { location, source: `the form field "${name}"` } };
}

/** What the form says of a field beyond its kind. A required field needs the objects around it too. */
function settingsOf({ path, tooltip, isRequired, maxLength }: FormField): FieldSettings[] {
  const groups = isRequired ? groupsOf(path.join(".")) : [];
  const own = {
    path: path.join("."),
    description: tooltip.length > LONGEST_LABEL ? tooltip : undefined,
    required: isRequired || undefined,
    max: maxLength || undefined,
  };
  return [own, ...groups.map((group) => ({ path: group, required: true }))];
}

function scriptWarnings(fields: readonly FormField[]): Problem[] {
  return [...new Set(fields.flatMap(({ scripts }) => scripts))].map((does) => {
    const names = fields.filter(({ scripts }) => scripts.includes(does)).map(({ path }) => path.join("."));
    const more = names.length > NAMES_IN_WARNING ? ` and ${names.length - NAMES_IN_WARNING} more` : "";
    const message = `A script ${does} ${names.slice(0, NAMES_IN_WARNING).join(", ")}${more}, and scripts do not run. Send each value as it is to be printed.`;
    return { code: "SCRIPT_NOT_RUN", message };
  });
}
