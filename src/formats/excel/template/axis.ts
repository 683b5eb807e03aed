import { getOrAdd } from "../../../collections/get-or-add.js";
import { covers, holds, oneLine, type Lines } from "../../../package/spreadsheet/area.js";
import { loopAt, type AxisPlan, type Loop } from "./model.js";

/** One pass through a loop, and the lines that it has written. The whole sheet is the turn of no loop. */
export class Turn implements Lines {
  last: number;
  /** Where the first turn of the same pass through the outer loop starts. */
  readonly origin: number;
  readonly index: number;
  /** The results of `Axis.runs` that took a search. */
  searched: Map<string, Lines[]> | undefined = undefined;

  constructor(
    readonly loop: Loop | undefined,
    readonly parent: Turn | undefined,
    readonly first: number,
    previous?: Turn,
  ) {
    this.last = first - 1;
    this.origin = previous?.origin ?? first;
    this.index = previous ? previous.index + 1 : 0;
  }
}

const NONE: readonly Lines[] = [];

/**
 * Where the rows, or the columns, of a template's sheet have gone in a document. Everything that names cells is moved
 * by asking this.
 */
export class Axis {
  readonly root = new Turn(undefined, undefined, 1);
  /** For each line of the document up to the plan's end: the template's line, and the turn that wrote it. */
  readonly #sources: number[] = [];
  readonly #turns: Turn[] = [];
  readonly #turnsByLoop = new Map<Loop, Turn[]>();
  #current = this.root;

  constructor(
    readonly plan: AxisPlan,
    /** The last line that a sheet can have. */
    readonly size: number,
  ) {}

  /** Of the lines added so far. */
  get length(): number {
    return this.#sources.length;
  }

  /** How far the lines after the plan's end have moved. */
  get growth(): number {
    return this.length - this.plan.end;
  }

  startTurn(loop: Loop): void {
    let previous: Turn | undefined;
    let parent = this.#current;
    while (parent.loop !== loop.parent) {
      if (parent.loop === loop) previous = parent;
      parent = parent.parent!;
    }
    this.#current = new Turn(loop, parent, this.length + 1, previous);
    getOrAdd(this.#turnsByLoop, loop, () => []).push(this.#current);
  }

  add(source: number): void {
    this.#current = turnAround(this.#current, source);
    this.#sources.push(source);
    this.#turns.push(this.#current);
    for (let turn: Turn | undefined = this.#current; turn; turn = turn.parent) turn.last = this.length;
  }

  sourceOf(line: number): number {
    return line <= this.length ? this.#sources[line - 1]! : line - this.growth;
  }

  turnAt(line: number): Turn {
    return this.#turns[line - 1] ?? this.root;
  }

  /** The turns that each have their own copy of something that covers these lines. */
  turnsAround(lines: Lines): readonly Turn[] {
    const loop = loopAt(this.plan, lines);
    return loop ? this.turnsOf(loop) : [this.root];
  }

  turnsOf(loop: Loop): readonly Turn[] {
    return this.#turnsByLoop.get(loop) ?? [];
  }

  /** All that the turn has made of the template's lines, as runs of neighbours. */
  runs(lines: Lines, turn: Turn = this.root): readonly Lines[] {
    const { end } = this.plan;
    const planned = lines.first > end ? NONE : this.#plannedRuns(lines, turn);
    if (lines.last <= end || turn.loop) return planned;
    const first = Math.max(lines.first, end + 1) + this.growth;
    const last = lines.last === this.size ? this.size : Math.min(lines.last + this.growth, this.size);
    if (first > last) return planned;
    const before = planned.at(-1);
    if (before?.last !== first - 1) return [...planned, { first, last }];
    return [...planned.slice(0, -1), { first: before.first, last }];
  }

  firstCopy(line: number, turn: Turn = this.root): number | undefined {
    return this.runs(oneLine(line), turn)[0]?.first;
  }

  /** The line's first copy or, if it is gone, that of the next line that is not. */
  firstFrom(line: number, turn: Turn = this.root): number {
    return this.firstCopy(line, turn) ?? this.runs({ first: line, last: this.size }, turn)[0]?.first ?? turn.last + 1;
  }

  #plannedRuns(lines: Lines, turn: Turn): readonly Lines[] {
    if (this.#splitsLoop(lines, turn)) return this.#search(lines, turn);
    const first = this.#bisect(lines.first, turn);
    const last = this.#bisect(lines.last + 1, turn) - 1;
    return first <= last ? [{ first, last }] : NONE;
  }

  /** Whether the lines hold only a part of a loop inside the turn, so that their copies are not all neighbours. */
  #splitsLoop(lines: Lines, turn: Turn): boolean {
    for (const loop of this.plan.loops) {
      if (covers(lines, loop) || !(holds(loop, lines.first) || holds(loop, lines.last))) continue;
      for (let outer = loop.parent; outer || !turn.loop; outer = outer?.parent) if (outer === turn.loop) return true;
    }
    return false;
  }

  /** The turn's first line that comes from this one of the template, or from a later one. */
  #bisect(source: number, turn: Turn): number {
    let low = turn.first;
    let high = turn.last + 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#sources[middle - 1]! < source) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #search(lines: Lines, turn: Turn): Lines[] {
    const key = `${lines.first} ${lines.last}`;
    const known = turn.searched?.get(key);
    if (known) return known;
    const runs: Lines[] = [];
    for (let line = turn.first; line <= turn.last; line++) {
      if (!holds(lines, this.#sources[line - 1]!)) continue;
      const run = runs.at(-1);
      if (run?.last === line - 1) run.last = line;
      else runs.push(oneLine(line));
    }
    turn.searched ??= new Map();
    turn.searched.set(key, runs);
    return runs;
  }
}

/** The turn, or the nearest one around it, whose loop holds the template's line. */
export function turnAround(inner: Turn, line: number): Turn {
  let turn = inner;
  while (turn.loop && !holds(turn.loop, line)) turn = turn.parent!;
  return turn;
}
