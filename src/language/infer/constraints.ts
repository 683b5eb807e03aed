import { DocgateError } from "../../errors/docgate-error.js";
import type { FieldKind, InferredField } from "../../fields/field.js";
import {
  COMPARABLE,
  DATE,
  LIST,
  MAP,
  needOf,
  NUMBER,
  OBJECT,
  PRINTABLE,
  TEXT_KINDS,
  WORDS,
  type Need,
} from "../builtins/needs.js";
import { fault } from "../fault.js";
import type { Place } from "../syntax.js";
import { FieldUses, WEIGHT, type Registry } from "./field-uses.js";
import { fieldShape, fieldsOf, isMap, plainShape, sourcesOf, union, type Shape, type Shapes } from "./shapes.js";

type Sum = Shape & { type: "sum" };

// Macros are followed into every call, so a small template could ask for any amount of work.
const MOST_STEPS = 2_000_000;
const ROUNDS_OF_COMPARISONS = 4;
const SAME_TEXT: Need = { noun: "text", kinds: TEXT_KINDS };
const ONE_BOX: Need = { noun: "a checkbox", kinds: ["BOOLEAN"] };
const ONE_LABEL: Need = { noun: "a checkbox", kinds: ["BOOLEAN", "TEXT", "LIST", "CHOICE", "CHOICES"] };
const MANY_LABELS: Need = { noun: "a set of checkboxes", kinds: ["CHOICES", "CHOICE", "LIST", "TEXT"] };

/** What compares with a value of this kind. */
function peersOf(kind: FieldKind): Need {
  if (kind === "DATE" || kind === "DATETIME") return DATE;
  return TEXT_KINDS.includes(kind) ? SAME_TEXT : needOf(kind);
}

/** Gathers what the uses ask of the fields, and settles the questions that need all of them. */
export class Constraints {
  readonly root: FieldUses;
  private readonly sums: Sum[] = [];
  private comparisons: { sides: [Shapes, Shapes]; place: Place }[] = [];
  private readonly boxes = new Map<FieldUses, Place>();
  private steps = 0;

  constructor(
    readonly registry: Registry,
    /** What an earlier attempt found to be `misguessed`. */
    readonly corrections: ReadonlySet<string>,
  ) {
    this.root = new FieldUses(registry);
  }

  step(count = 1): void {
    this.steps += count;
    if (this.steps <= MOST_STEPS) return;
    throw new DocgateError(
      "LIMIT_EXCEEDED",
      "The template's macros and variables are too intricate to find its fields.",
    );
  }

  refuse(place: Place, reason: string, code?: string): void {
    this.registry.faults.push(fault(place, reason, code));
  }

  use(shapes: Shapes, need: Need, place: Place): void {
    this.step(shapes.length);
    for (const shape of shapes) {
      if (shape.type === "field") shape.field.use(need, place);
      else if (shape.type === "sum" && !shape.kind) this.decideByUse(shape, need);
      else if (shapes.length === 1) {
        // With more shapes, the one that does not fit may be the one that never gets here.
        const kind = this.kindOf(shape);
        if (!kind || need.kinds.includes(kind)) continue;
        for (const { guessed, path } of sourcesOf(shapes, "same")) if (guessed) this.registry.misguessed.add(path);
        this.refuse(place, `expected ${need.noun} but found ${needOf(kind).noun}`, "CONFLICTING_USES");
      }
    }
  }

  member(shapes: Shapes, name: string, place: Place): Shapes {
    this.use(
      shapes.filter((shape) => !isMap(shape)),
      OBJECT,
      place,
    );
    return union(
      ...shapes.map((shape): Shapes => {
        if (shape.type === "hash") return shape.members.get(name) ?? [];
        return shape.type === "field" ? below(shape, shape.field.member(name, place)) : [];
      }),
    );
  }

  items(shapes: Shapes, place: Place): Shapes {
    this.use(shapes, LIST, place);
    return union(
      ...shapes.map((shape): Shapes => {
        if (shape.type === "list") return shape.items;
        if (shape.type === "sum") return shape.items ?? [];
        return shape.type === "field" ? below(shape, shape.field.items(place)) : [];
      }),
    );
  }

  /** The keys and the values of a map, or of a hash that the template spells out. */
  entries(shapes: Shapes, place: Place): [keys: Shapes, values: Shapes] {
    this.use(
      shapes.filter(({ type }) => type !== "hash"),
      MAP,
      place,
    );
    const values = shapes.map((shape): Shapes => {
      if (shape.type === "hash") return union(...shape.members.values());
      return shape.type === "field" ? below(shape, shape.field.items(place, MAP)) : [];
    });
    return [plainShape("TEXT"), union(...values)];
  }

  sum(left: Shapes, right: Shapes, place: Place): Shapes {
    const sum: Sum = { type: "sum", sides: union(left, right), place };
    const kinds = sum.sides.map((side) => (side.type === "field" ? undefined : this.kindOf(side)));
    if (kinds.includes("OBJECT")) return sum.sides;
    if (kinds.includes("LIST")) this.decide(sum, "LIST");
    else if (kinds.includes("TEXT")) this.decide(sum, "TEXT");
    else this.sums.push(sum);
    return sum.kind === "TEXT" ? plainShape("TEXT") : [sum];
  }

  /** Both sides must be of one kind. */
  compare(left: Shapes, right: Shapes, place: Place, need: Need = COMPARABLE): void {
    this.use(left, need, place);
    this.use(right, need, place);
    this.matchComputed(left, right, place);
    this.matchComputed(right, left, place);
    this.comparisons.push({ sides: [left, right], place });
  }

  box(field: FieldUses, label: string | undefined, place: Place): void {
    field.isCheckbox = true;
    if (label) field.labels.add(label);
    if (!this.boxes.has(field)) this.boxes.set(field, place);
  }

  kindOf(shape: Shape): FieldKind | undefined {
    if (shape.type === "field") return shape.field.verdict.kind;
    if (shape.type === "list") return "LIST";
    if (shape.type === "hash") return "OBJECT";
    return shape.type === "empty" ? undefined : shape.kind;
  }

  settle(): InferredField[] {
    for (const [field, place] of this.boxes) {
      const need = [ONE_BOX, ONE_LABEL][field.labels.size] ?? MANY_LABELS;
      if (field.use(need, place)) field.lean(need.kinds, WEIGHT.checkbox);
      if (need !== ONE_BOX) field.item?.use(SAME_TEXT, place);
    }
    this.settleComparisons();
    for (const sum of this.sums) if (!sum.kind) this.decide(sum, this.kindOfSum(sum));
    this.settleComparisons();
    for (const field of this.registry.all) field.checkChoices();
    return this.registry.all.flatMap((field) => field.describe());
  }

  private settleComparisons(): void {
    for (let round = 0; round < ROUNDS_OF_COMPARISONS; round++) {
      // One that conflicts is dropped, so that it is not reported from its other side too.
      this.comparisons = this.comparisons.filter(
        ({ sides: [left, right], place }) => this.align(left, right, place) && this.align(right, left, place),
      );
    }
  }

  /** A literal or a built-in's result on one side says what the other must be. */
  private matchComputed(from: Shapes, to: Shapes, place: Place): void {
    const computed = from.filter((shape) => shape.type !== "field").flatMap((shape) => this.kindOf(shape) ?? []);
    const [need, other] = new Set(computed.map(peersOf));
    if (need && !other) this.use(to, need, place);
  }

  /** Passes what is known of one side of a comparison on to the fields of the other. False for a conflict. */
  private align(from: Shapes, to: Shapes, place: Place): boolean {
    this.matchComputed(
      from,
      to.filter(({ type }) => type === "field"),
      place,
    );
    for (const source of fieldsOf(from)) {
      const { kind, weight } = source.verdict;
      const possible = { noun: peersOf(kind).noun, kinds: source.allowed.flatMap((one) => peersOf(one).kinds) };
      for (const target of fieldsOf(to)) {
        this.step();
        if (!target.use({ ...possible, neutral: true }, place)) return false;
        const other = target.verdict;
        // A hair more than its own reason, so that of two equal reasons the left one holds.
        if (peersOf(other.kind) !== peersOf(kind) && weight >= other.weight)
          target.lean(peersOf(kind).kinds, weight + 0.01);
      }
    }
    return true;
  }

  private decideByUse(sum: Sum, { kinds }: Need): void {
    const [adds, joins] = [kinds.includes("NUMBER"), kinds.includes("TEXT")];
    if (adds !== joins) this.decide(sum, adds ? "NUMBER" : "TEXT");
    else if (kinds.includes("LIST") && !adds) this.decide(sum, "LIST");
  }

  /** `+` joins only when a side is known to be text. */
  private kindOfSum({ sides }: Sum): FieldKind {
    const known = sides.filter((side) => side.type !== "field" || side.field.verdict.weight > WEIGHT.none);
    const kinds = known.map((side) => this.kindOf(side));
    if (kinds.some((kind) => kind && WORDS.kinds.includes(kind))) return "TEXT";
    if (kinds.some((kind) => kind && LIST.kinds.includes(kind))) return "LIST";
    if (kinds.includes("NUMBER")) return "NUMBER";
    // As in FreeMarker, the values then decide between adding and joining.
    return kinds.includes(undefined) || this.registry.asFreeMarker ? "TEXT" : "NUMBER";
  }

  private decide(sum: Sum, kind: FieldKind): void {
    // A long chain of `<#assign t = t + x>` would otherwise be followed by recursion.
    const pending = [sum];
    sum.kind = kind;
    for (const current of pending) {
      for (const side of kind === "TEXT" ? [] : current.sides) {
        if (side.type === "sum" && !side.kind) pending.push(Object.assign(side, { kind }));
      }
    }
    for (const current of pending.reverse()) {
      if (kind === "LIST") current.items = this.items(current.sides, current.place);
      else this.use(current.sides, kind === "NUMBER" ? NUMBER : PRINTABLE, current.place);
    }
  }
}

function below({ hold }: Shape & { type: "field" }, field: FieldUses | undefined): Shapes {
  return field ? [fieldShape(field, hold === "partial" ? hold : "firm")] : [];
}
