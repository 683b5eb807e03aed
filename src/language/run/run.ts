import { DocgateError, type Problem, type Refusal } from "../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { Moment, type Hash, type Value } from "../../fields/value.js";
import { formatsFor, type Formats } from "../format/formats.js";
import type { Place } from "../syntax.js";
import type { Jump } from "../tree.js";
import { DataPaths } from "./data-paths.js";
import { ABSENT, type Failure } from "./failure.js";

export interface RunOptions<State> {
  state: State;
  /** Default: en-US. */
  locale?: string;
  /** Default: UTC. */
  timeZone?: string;
  now?: Date;
  onWarning?: (warning: Problem) => void;
}

export type Evaluate<Result = Value> = (run: Run) => Result;
export type Render = Evaluate<string>;
/** A built-in whose target and arguments are all evaluated first. An argument that is left out is undefined. */
export type Implementation = (run: Run, target: Value, first: Value, second: Value, third: Value) => Value;

/** Where a loop, a lambda or a `<#switch>` has got to. */
export class Loop {
  item: Value = undefined;
  index = 0;
  /** The map whose keys are the items. */
  map: Hash | undefined = undefined;

  /** A range has no `items`, but counts from `first` by `step`. */
  constructor(
    readonly items: Value[] | undefined,
    readonly size = items!.length,
    readonly first = 0,
    readonly step = 1,
  ) {}
}

/** The variables of the template, or of one call of a macro. */
export class Frame {
  readonly loops: Loop[] = [];
  readonly locals: Value[] = [];
  /** What a function has returned. */
  result: Value = undefined;

  /** `nested` renders the body of the call. */
  constructor(readonly nested?: (values: Value[]) => string) {}
}

const MOST_PROBLEMS = 1000;
/** About a millisecond's worth, since reading the clock costs more than a turn of a loop. */
const WORK_BETWEEN_CLOCKS = 1000;
const CHARACTERS_IN_WORK = 128;

/** One document in the making. */
export class Run<State = unknown> {
  readonly state: State;
  readonly onWarning: RunOptions<State>["onWarning"];
  formats: Formats;
  frame = new Frame();
  readonly assigned: Value[] = [];
  /** The context of each action that has run, which all its turns share. */
  readonly actions: unknown[] = [];
  /** The jump that is under way. Nothing is output until its loop, switch or macro ends it. */
  jump: Jump | undefined = undefined;
  macroDepth = 0;
  /** Variables whose assignment failed. That is reported, so their absence is not. */
  spoiled: Set<string> | undefined = undefined;
  /** By expression, its latest value and what that was worked out from. */
  memos: Map<object, { inputs: unknown[]; value: Value }> | undefined = undefined;
  /** The lists that only their variable knows, which may therefore grow in place. */
  unshared: Set<Value> | undefined = undefined;
  /** The names of the settings that the template has made so far. */
  chosenSettings: Set<string> | undefined = undefined;
  private warned: Set<string> | undefined = undefined;
  private problems: Map<string, Problem> | undefined = undefined;
  private knownPaths: DataPaths | undefined = undefined;
  private nowMs: number | undefined;
  private turns = 0;
  private work = 0;
  private readonly started = performance.now();

  constructor(
    readonly data: Hash,
    { state, locale, timeZone, now, onWarning }: RunOptions<State>,
    readonly limits: Limits,
  ) {
    this.state = state;
    this.onWarning = onWarning;
    this.formats = formatsFor(locale, timeZone);
    this.nowMs = now?.getTime();
  }

  get now(): Moment {
    this.nowMs ??= Date.now();
    return new Moment("datetime", this.nowMs, false);
  }

  get paths(): DataPaths {
    this.knownPaths ??= new DataPaths(this.data);
    return this.knownPaths;
  }

  turn(count = 1): void {
    this.expectTurns(count);
    this.turns += count;
    this.spend(count);
  }

  expectTurns(count: number): void {
    if (this.turns + count > this.limits.loopTurns) {
      throw limitExceeded(this.limits, "loopTurns", "The document's loops turn too often");
    }
  }

  spend(work: number): void {
    this.work += work;
    if (this.work < WORK_BETWEEN_CLOCKS) return;
    this.work = 0;
    if (performance.now() - this.started > this.limits.renderMs) throw tooSlow(this.limits);
  }

  /** Call before making a text of this length. */
  expectLength(length: number): void {
    if (length > this.limits.documentBytes) throw tooLarge(this.limits);
  }

  /** Call before reading all of a text. */
  scan(text: string): string {
    if (text.length >= CHARACTERS_IN_WORK) this.spend(Math.floor(text.length / CHARACTERS_IN_WORK));
    return text;
  }

  hasChosen(setting: string): boolean {
    return this.chosenSettings?.has(setting) ?? false;
  }

  /** Warns once for each marker, since all turns of its loop need the same correction. */
  warnOnce({ code, message }: Refusal, value: Value, place: Place | undefined): void {
    const key = `${code} ${place?.location} ${place?.source}`;
    this.warned ??= new Set();
    if (this.warned.has(key)) return;
    this.warned.add(key);
    const quoted = place ? `${place.source}: ${message}` : message;
    this.onWarning?.({ code, message: quoted, path: this.paths.of(value), location: place?.location });
  }

  record(failure: Failure, { source, location }: Place): void {
    for (const { code, reason, path } of [failure, ...failure.others]) {
      if (reason === ABSENT && path !== undefined) {
        if (!this.spoiled?.has(path))
          this.report({ code, message: `A value is required by ${source}.`, path, location });
      } else this.report({ code, message: `${source}: ${reason}`, path, location });
    }
  }

  /** Keeps the first problem of a kind for each path. */
  report({ path, ...problem }: Problem): void {
    this.problems ??= new Map();
    const { problems } = this;
    const key = `${problem.code} ${path ?? `${problem.location} ${problem.message}`}`;
    if (problems.has(key)) return;
    if (problems.size < MOST_PROBLEMS) problems.set(key, path === undefined ? problem : { ...problem, path });
    else {
      problems.set("", { code: "TOO_MANY_PROBLEMS", message: `Only the first ${MOST_PROBLEMS} problems are listed.` });
      this.throwProblems();
    }
  }

  /** The output of `render`, or undefined if it had a problem, which then does not count. */
  attempt(render: Render): string | undefined {
    const { problems, spoiled } = this;
    this.problems = undefined;
    this.spoiled = undefined;
    const output = render(this);
    const hasFailed = this.problems !== undefined;
    this.problems = problems;
    this.spoiled = spoiled;
    return hasFailed ? undefined : output;
  }

  throwProblems(): void {
    if (this.problems) throw DocgateError.fromProblems("INVALID_DATA", [...this.problems.values()]);
  }
}

export function tooLarge(limits: Limits): DocgateError {
  return limitExceeded(limits, "documentBytes", "The document is too large");
}

export function tooSlow(limits: Limits): DocgateError {
  return limitExceeded(limits, "renderMs", "The document takes too long");
}
