import type { FieldKind } from "../fields/field.js";
import type { Moment, Value } from "../fields/value.js";
import type { Need } from "./builtins/needs.js";
import type { Expression, Place, Tag } from "./syntax.js";

/** How a host action uses an operand. It decides the field's kind and the value that `run` receives. */
export type Use =
  /** Formatted as `${…}` would print it. Arrives as a string, unescaped. `sample` is a value that the action takes. */
  | { as: "text"; sample?: string }
  /** A checkbox. Two or more labels on one field make CHOICES, else BOOLEAN. Optional. Arrives as a boolean. */
  | { as: "tick"; label?: string }
  /** Arrives as it is. Where `x!` finds nothing, it arrives as the empty string. */
  | { as: "kind"; kind: FieldKind }
  /** A spreadsheet's cell, which takes anything printable. Arrives as with "kind". */
  | CellUse
  /** A form control: optional, and its kind yields to any other use. Arrives as it is, or undefined. */
  | { as: "control"; kind: FieldKind; options?: string[]; label?: string };

export interface CellUse {
  as: "cell";
  /** What the cell's format demands of a field that it shows. */
  need?: Need;
  /** The field's kind if no other use decides it. */
  likely?: FieldKind;
  /** Of the cell's drop-down list. */
  options?: string[];
  /** Is told the value's kind once all uses are known. */
  learn?(kind: FieldKind): void;
}

export interface Operand {
  expression: Expression;
  use: Use;
}

/** What a running program offers to an action. */
export interface ActionContext<State> {
  readonly state: State;
  readonly locale: string;
  /** Formats a value as `${…}` would, unescaped. */
  format(value: Value): string;
  /** Formats as `?string(pattern)` would. */
  formatWith(value: Value, pattern: string): string;
  /** What a clock in the document's time zone shows, in milliseconds as if in UTC. */
  wallClock(moment: Moment): number;
  /** Records an INVALID_DATA problem with the action's place and the data path of its first operand. */
  report(code: string, message: string): void;
  /** The same for a warning, which does not stop the document. */
  warn(code: string, message: string): void;
}

/** Output that only the host understands, such as a picture or a fresh id. */
export interface Action<State> {
  /** A word for the listing of the program. */
  name: string;
  operands: Operand[];
  /** `body` renders what stands between the action's start and end; it may be called once or not at all. */
  run(context: ActionContext<State>, values: Value[], body: () => string): string;
}

/** Turns the unescaped text of a `${…}` into output. */
export type Writer<State> = (text: string, state: State) => string;

/** What the language needs to know about the host's markup. */
export interface Markup {
  /** The text in rendered output, for `<#assign x>…</#assign>`. */
  textOf(output: string): string;
  /** `<#compress>` applied to rendered output. */
  compress(output: string): string;
}

export interface ActionToken<State> {
  /** An "action-start" is ended by an "action-end". Its body counts as unconditional. */
  type: "action" | "action-start";
  action: Action<State>;
  place: Place;
}

/** A template as a flat sequence. Typed markers and hand-edited .ftl both end up as this. */
export type Token<State> =
  /** Output as it is. */
  | { type: "fixed"; text: string }
  /** `markupSample` is a value that fits here, if the field may hold markup. */
  | { type: "print"; expression: Expression; place: Place; write: Writer<State>; markupSample?: string }
  | Tag
  | ActionToken<State>
  | { type: "action-end" };
