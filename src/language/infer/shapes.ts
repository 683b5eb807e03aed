import { getOrAdd } from "../../collections/get-or-add.js";
import type { FieldKind } from "../../fields/field.js";
import type { Place } from "../syntax.js";
import type { FieldUses } from "./field-uses.js";

/** How a computed value follows from fields, so that a preference for it can be passed on to their samples. */
export interface Origin {
  fields: FieldUses[];
  /** "same": much the same text or number. "size": their length. "piece": one part after `?split`. */
  via: "same" | "size" | "piece";
  separator?: string;
}

/** What is known at upload about one value that an expression may have. */
export type Shape =
  /** A use demands a "firm" field. A "guarded" one has a default. A "partial" one demands no members either. */
  | { type: "field"; field: FieldUses; hold: Hold }
  | { type: "plain"; kind: FieldKind; constant?: string | number | boolean; origin?: Origin }
  /** What `x!` gives for nothing. It passes for any kind. */
  | { type: "empty" }
  /** `origin` is the lists or text that it was made from. */
  | { type: "list"; items: Shapes; origin?: Origin }
  | { type: "hash"; members: Map<string, Shapes> }
  /** `a + b`, until it is known whether that adds or joins. */
  | { type: "sum"; sides: Shapes; place: Place; kind?: FieldKind; items?: Shapes };

export type Hold = "firm" | "guarded" | "partial";

/** All that an expression may be. Empty when nothing is known. */
export type Shapes = readonly Shape[];

export const EMPTY: Shape = { type: "empty" };

/** Of one kind in a union. More would say nothing new, and a variable may be given thousands. */
const MOST_LITERALS = 16;
const FIELD_SHAPES = new WeakMap<FieldUses, Partial<Record<Hold, Shape>>>();

/** Always the same object, so that unions stay small. */
export function fieldShape(field: FieldUses, hold: Hold): Shape {
  const shapes = getOrAdd(FIELD_SHAPES, field, () => ({}));
  shapes[hold] ??= { type: "field", field, hold };
  return shapes[hold];
}

export function plainShape(kind: FieldKind, origin?: Origin): Shapes {
  return [{ type: "plain", kind, origin }];
}

export function union(...shapes: Shapes[]): Shapes {
  const literals = new Map<FieldKind, number>();
  return [...new Set(shapes.flat())].filter((shape) => {
    if (shape.type !== "plain" || shape.origin) return true;
    literals.set(shape.kind, (literals.get(shape.kind) ?? 0) + 1);
    return literals.get(shape.kind)! <= MOST_LITERALS;
  });
}

export function loosen(shapes: Shapes, hold: "guarded" | "partial"): Shapes {
  return union(
    shapes.map((shape) => (shape.type === "field" && shape.hold !== "partial" ? fieldShape(shape.field, hold) : shape)),
  );
}

export function fieldsOf(shapes: Shapes): FieldUses[] {
  return shapes.flatMap((shape) => (shape.type === "field" ? [shape.field] : []));
}

export function isMap(shape: Shape): boolean {
  return shape.type === "field" && shape.field.isMap;
}

export function constantOf(shapes: Shapes | undefined): string | number | boolean | undefined {
  const [shape] = shapes ?? [];
  return shapes?.length === 1 && shape?.type === "plain" ? shape.constant : undefined;
}

export function originsOf(shapes: Shapes): Origin[] {
  return shapes.flatMap((shape): Origin[] => {
    if (shape.type === "field") return [{ fields: [shape.field], via: "same" }];
    return "origin" in shape && shape.origin ? [shape.origin] : [];
  });
}

/** The fields whose samples decide these values. */
export function sourcesOf(shapes: Shapes, ...vias: Origin["via"][]): FieldUses[] {
  return [...new Set(originsOf(shapes).flatMap(({ fields, via }) => (vias.includes(via) ? fields : [])))];
}

/** Notes that the template asks whether a text is empty, and so is ready for that. */
export function expectEmpty(shapes: Shapes): void {
  for (const field of sourcesOf(shapes, "same")) field.mayBeEmpty = true;
}
