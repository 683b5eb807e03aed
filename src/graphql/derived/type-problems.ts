import { setImmediate } from "node:timers/promises";
import {
  type GraphQLInputObjectType,
  type GraphQLInputType,
  isLeafType,
  isListType,
  isNonNullType,
  isScalarType,
} from "graphql";
import type { Problem } from "../../errors/docgate-error.js";
import { describeValue, shorten } from "../../fields/quote.js";
import { jsonSources } from "../../records/json-sources.js";

interface Walk {
  ignoreUnknown: boolean;
  steps: (string | number)[];
  problems: Problem[];
  /** The values that their scalars read as others, as Decimal does with "1.250". */
  converted: { steps: Walk["steps"]; value: unknown }[];
  /** How many values may still be checked before other requests get a turn. */
  left: number;
  /** Each goes on with a list that was broken off. */
  later: (() => void)[];
}

type Check = (value: unknown, walk: Walk) => void;

const MOST_PROBLEMS = 100;
const LONGEST_MESSAGE = 300;
const VALUES_PER_TURN = 50_000;
const objectChecks = new WeakMap<GraphQLInputObjectType, Check>();

function report({ steps, problems }: Walk, code: string, message: string): void {
  if (problems.length >= MOST_PROBLEMS) return;
  const path = steps.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
  problems.push({ code, message: shorten(message, LONGEST_MESSAGE), path: path.replace(/^\./, "") || undefined });
}

function descend(check: Check, value: unknown, step: string | number, walk: Walk): void {
  if (walk.problems.length >= MOST_PROBLEMS) return;
  walk.left--;
  walk.steps.push(step);
  check(value, walk);
  walk.steps.pop();
}

function checkItems(check: Check, items: unknown[], from: number, walk: Walk): void {
  let index = from;
  for (; index < items.length && walk.left > 0; index++) descend(check, items[index], index, walk);
  if (index === items.length || walk.problems.length >= MOST_PROBLEMS) return;
  const steps = [...walk.steps];
  walk.later.push(() => {
    walk.steps = steps;
    checkItems(check, items, index, walk);
  });
}

function objectCheck(type: GraphQLInputObjectType): Check {
  const fields = type.getFields();
  const members = Object.values(fields).map(({ name, type }) => ({ name, check: checkOf(type) }));
  const unknown: Check = (_, walk) => report(walk, "UNKNOWN_FIELD", `${type.name} has no such field.`);
  return (value, walk) => {
    if (typeof value !== "object" || Array.isArray(value)) {
      return report(walk, "WRONG_TYPE", `${type.name} takes an object, not ${describeValue(value)}.`);
    }
    const object = value as Record<string, unknown>;
    for (const { name, check } of members)
      descend(check, Object.hasOwn(object, name) ? object[name] : null, name, walk);
    if (walk.ignoreUnknown) return;
    // Clients add __typename to all that they fetch, and pass it on.
    for (const name in object) if (!fields[name] && name !== "__typename") descend(unknown, null, shorten(name), walk);
  };
}

/** For a value that is there. */
function presentCheckOf(type: GraphQLInputType): Check {
  if (isListType(type)) {
    const check = checkOf(type.ofType);
    return (value, walk) => {
      if (!Array.isArray(value)) return check(value, walk);
      checkItems(check, value, 0, walk);
    };
  }
  if (isLeafType(type)) {
    return (value, walk) => {
      try {
        const parsed = type.parseValue(value);
        if (parsed !== value && isScalarType(type)) walk.converted.push({ steps: [...walk.steps], value: parsed });
      } catch (error) {
        report(walk, "WRONG_TYPE", (error as Error).message);
      }
    };
  }
  const objectType = type as GraphQLInputObjectType;
  if (!objectChecks.has(objectType)) objectChecks.set(objectType, objectCheck(objectType));
  return objectChecks.get(objectType) as Check;
}

function checkOf(type: GraphQLInputType): Check {
  const isRequired = isNonNullType(type);
  const check = presentCheckOf(isNonNullType(type) ? type.ofType : type);
  return (value, walk) => {
    if (value !== null && value !== undefined) check(value, walk);
    else if (isRequired) report(walk, "REQUIRED", `The type ${String(type)} needs a value.`);
  };
}

function putInPlace(root: unknown, { steps, value }: Walk["converted"][number]): void {
  let holder = root as Record<string | number, unknown>;
  for (const [index, step] of steps.entries()) {
    jsonSources.delete(holder);
    if (index === steps.length - 1) holder[step] = value;
    else holder = holder[step] as typeof holder;
  }
}

/**
 * What graphql's own coercion would refuse. That copies the value, holding up the main thread many times as long, and
 * takes a field named `constructor` to be there when it is left out. What it would convert is converted in place.
 */
export async function typeProblems(value: unknown, type: GraphQLInputType, ignoreUnknown = false): Promise<Problem[]> {
  const walk: Walk = { ignoreUnknown, steps: [], problems: [], converted: [], left: VALUES_PER_TURN, later: [] };
  checkOf(type)(value, walk);
  while (walk.later.length > 0 && walk.problems.length < MOST_PROBLEMS) {
    await setImmediate();
    walk.left = VALUES_PER_TURN;
    const waiting = walk.later.splice(0);
    for (const resume of waiting) resume();
  }
  for (const conversion of walk.converted) putInPlace(value, conversion);
  return walk.problems;
}
