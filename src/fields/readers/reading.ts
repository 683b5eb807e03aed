import type { Problem, Refusal } from "../../errors/docgate-error.js";
import type { Limits } from "../../errors/limits.js";
import type { Picture } from "../../pictures/picture.js";
import { DecimalSigns } from "../decimal-signs.js";
import type { Field } from "../field.js";
import { describeValue, plural } from "../quote.js";
import type { Value } from "../value.js";

const MOST_PROBLEMS = 1000;
const PATTERN_BUDGET_MS = 1000;

type Finding = Refusal & { path: string; isWarning?: true };

/** Turns what a caller gave, never null, into a value. It returns undefined for a blank, which counts as absent. */
export type Reader = (given: unknown, reading: Reading) => Value;

/** The outcome for each distinct picture in the data, or the promise to replace itself with one. */
export type Pictures = Map<string | Uint8Array, Picture | Error | Promise<unknown>>;

/** What a template takes beyond what its fields say. */
export interface DataStyle {
  /** An .ftl takes "" for no picture. */
  handEdited?: boolean;
  /** Unknown keys are dropped, epoch milliseconds are a date, and a list is a map too. */
  asFreeMarker?: boolean;
}

export interface ReadingOptions {
  /** Reads `1,234` and `03/04/2026`. Set it only when the caller gave one. */
  locale?: string;
  /** True when `locale` was given as that of the data, and not just of the document. */
  hasDataLocale?: boolean;
  /** The locale that the document is printed in. */
  documentLocale?: string;
  /** Gives the day on which an instant falls. */
  timeZone?: string;
  ignoreUnknown?: boolean;
  /** True when each picture will be scaled for its frame. */
  scalesPictures?: boolean;
  style?: DataStyle;
}

/** One pass over one set of data. A fault starts without a path, and gains a step from each container around it. */
export class Reading {
  /** Warnings are among them, so that they gain their paths in the same way. */
  readonly faults: Finding[] = [];
  #warnings = 0;
  locale: string | undefined;
  readonly hasDataLocale: boolean;
  readonly documentLocale: string | undefined;
  readonly timeZone: string | undefined;
  readonly ignoreUnknown: boolean;
  readonly scalesPictures: boolean;
  readonly style: DataStyle;
  patternBudgetMs = PATTERN_BUDGET_MS;

  constructor(
    readonly limits: Limits,
    options: ReadingOptions = {},
    readonly pictures: Pictures = new Map(),
    public signs = new DecimalSigns(),
  ) {
    this.locale = options.locale ?? undefined;
    this.hasDataLocale = options.hasDataLocale ?? false;
    this.documentLocale = options.documentLocale;
    this.timeZone = options.timeZone ?? undefined;
    this.scalesPictures = options.scalesPictures ?? false;
    this.style = options.style ?? {};
    this.ignoreUnknown = Boolean(options.ignoreUnknown || this.style.asFreeMarker);
  }

  get isFull(): boolean {
    return this.faults.length - this.#warnings > MOST_PROBLEMS;
  }

  /** Returns a placeholder, so that the field does not also count as absent. */
  refuse(code: string, message: string, path = ""): false {
    this.faults.push({ code, message, path });
    return false;
  }

  /** For a value that is accepted, but may not have been meant so. */
  warn(code: string, message: string, path = ""): void {
    if (this.#warnings >= MOST_PROBLEMS) return;
    this.#warnings++;
    this.faults.push({ code, message, path, isWarning: true });
  }

  expected(what: string, given: unknown): false {
    return this.refuse("WRONG_TYPE", `Expected ${what}, not ${describeValue(given)}.`);
  }

  checkSize({ min = 0, max = Infinity }: Field, size: number, unit: string): void {
    if (size < min) this.refuse("OUT_OF_RANGE", `Expected at least ${plural(min, unit)}, not ${size}.`);
    if (size > max) this.refuse("OUT_OF_RANGE", `Expected at most ${plural(max, unit)}, not ${size}.`);
  }

  /** Puts `.name` or `[2]` before the paths of the faults from `first` on. */
  nest(first: number, step: string): void {
    for (const fault of this.faults.slice(first)) fault.path = step + fault.path;
  }

  warnings(): Problem[] {
    return this.faults.filter(({ isWarning }) => isWarning).map(toProblem);
  }

  problems(): Problem[] {
    const problems = this.faults
      .filter(({ isWarning }) => !isWarning)
      .slice(0, MOST_PROBLEMS)
      .map(toProblem);
    if (this.isFull) {
      problems.push({ code: "TOO_MANY_PROBLEMS", message: `Only the first ${MOST_PROBLEMS} problems are listed.` });
    }
    return problems;
  }
}

function toProblem({ code, message, path }: Finding): Problem {
  return path ? { code, message, path: path.replace(/^\./, "") } : { code, message };
}

export function isBlank(given: unknown): boolean {
  return typeof given === "string" && given.trim() === "";
}

/** True for an object that holds named members, unlike a list, a Date or a Buffer. */
export function isRecord(given: unknown): given is Record<string, unknown> {
  if (typeof given !== "object" || given === null) return false;
  return (
    Object.getPrototypeOf(given) === Object.prototype || Object.prototype.toString.call(given) === "[object Object]"
  );
}
