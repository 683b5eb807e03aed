import { Decimal } from "decimal.js";
import type { FieldKind } from "../../../../fields/field.js";
import { isHash, type Value } from "../../../../fields/value.js";
import type { ActionContext, Operand } from "../../../../language/host.js";
import { parseExpression } from "../../../../language/parse-expression.js";
import type { Expression, Place } from "../../../../language/syntax.js";
import type { XmlElement, XmlNode } from "../../../../package/xml/tree.js";
import { Picture } from "../../../../pictures/picture.js";
import { pathExpression } from "../../../program/expressions.js";
import { actionSlot, type Slot } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";
import type { Dialect } from "../../wordml/dialect.js";
import { runStart, TEXT_START, textWriter } from "../../wordml/text-runs.js";
import type { Draft } from "../draft/draft.js";
import type { ChooseByState } from "../slots/switch-box.js";
import { formatByPicture } from "../../wordml/field-amounts.js";

type Context = ActionContext<RenderState>;
export type Adjust = (text: string, context: Context) => string;

/** What a control of a form says about its field. */
export interface FormFieldFacts {
  name: string;
  kind: FieldKind;
  location: string;
  label?: string;
  options?: string[];
  /** A Java pattern for its date, or Word's picture for its number. */
  pattern?: string;
}

/** Makes the slots of one control. Without data they leave the control as it is. */
export class FormField {
  readonly operand: Operand;
  readonly place: Place;
  readonly pattern: string | undefined;

  constructor(expression: Expression, { name, kind, location, label, options, pattern }: FormFieldFacts) {
    this.operand = { expression, use: { as: "control", kind, label, options } };
    this.place = { location, source: `the form field "${name}"` };
    this.pattern = pattern;
  }

  /** Writes what `fill` makes of the value, or else the original. */
  either(fill: (value: Value, context: Context) => string, original: XmlNode[] = []): Slot {
    const run = (context: Context, [value]: Value[], body: () => string): string =>
      isUsable(value) ? fill(value, context) : body();
    return {
      ...actionSlot({ name: "form-field", operands: [this.operand], run }, this.place, original),
      conditional: true,
    };
  }

  unlessFilled(original: XmlNode[]): Slot {
    return this.either(() => "", original);
  }

  readonly choose: ChooseByState = (ticked, empty, original) =>
    this.either((value) => (value === true ? ticked : empty), [original]);

  text(value: Value, context: Context): string {
    if (typeof value === "string" || typeof value === "boolean") return String(value);
    if (value instanceof Picture) return "";
    if (value instanceof Decimal && this.pattern) return formatByPicture(value, this.pattern, context.locale);
    return this.pattern ? context.formatWith(value, this.pattern) : context.format(value);
  }

  /** A run that shows the value, or else the original. */
  run(
    properties: XmlElement | undefined,
    dialect: Dialect,
    original: XmlNode[],
    adjust: Adjust = (text) => text,
  ): Slot {
    const start = runStart(properties) + TEXT_START;
    const write = textWriter(properties, dialect);
    return this.either(
      (value, context) => `${start}${write(adjust(this.text(value, context), context))}</w:t></w:r>`,
      original,
    );
  }
}

// A marker may have made a list or an object of the control's name.
function isUsable(value: Value): boolean {
  return value !== undefined && !Array.isArray(value) && !isHash(value);
}

const PATH = /^[\p{L}_][\p{L}\p{N}_-]*(\.[\p{L}_][\p{L}\p{N}_-]*)*$/u;

/** The fields of a document's controls. The first control of a name decides its kind. */
export class FormFields {
  readonly #kinds = new Map<string, FieldKind>();

  constructor(private readonly draft: Draft) {}

  add(facts: FormFieldFacts): FormField | undefined {
    const name = facts.name.trim().replaceAll("[].", ".");
    const path = PATH.test(name) ? name.split(".") : [name.replace(/[.[\]]/g, "_")];
    const kinds = path.map(
      (_, index) => [path.slice(0, index + 1).join("."), index === path.length - 1 ? facts.kind : "OBJECT"] as const,
    );
    const [clash] = kinds.find(([key, kind]) => !fits(kind, this.#kinds.get(key) ?? kind)) ?? [];
    if (clash !== undefined) {
      const message = `The form field "${facts.name}" is not filled, because an earlier one made "${clash}" ${this.#kinds.get(clash)}. Give it a name of its own.`;
      this.draft.warn("FORM_FIELD_CLASH", facts.location, message);
      return undefined;
    }
    for (const [key, kind] of kinds) if (!this.#kinds.has(key)) this.#kinds.set(key, kind);
    const repeating = PATH.test(name) && name !== facts.name.trim() ? parseExpression(facts.name) : undefined;
    return new FormField(repeating ?? pathExpression(path), { ...facts, kind: this.#kinds.get(path.join("."))! });
  }
}

/** A control of text can show any plain value. */
function fits(kind: FieldKind, settled: FieldKind): boolean {
  return kind === settled || (kind === "TEXT" && settled !== "OBJECT" && settled !== "IMAGE");
}
