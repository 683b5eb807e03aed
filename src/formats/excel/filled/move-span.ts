import { holds, hullOf, oneLine, type Lines } from "../../../package/spreadsheet/area.js";
import type { Span } from "../sheetml/formula.js";
import type { Axis, Turn } from "../template/axis.js";

/** The turn in which one end of a reference is looked up, and how far copying has carried it from there. */
interface End {
  turn: Turn;
  shift: number;
  /** The line itself, for a reference to the line above a loop. 0 when that is gone. */
  line?: number;
}

/**
 * The lines that a reference means in a document, as runs of neighbours. The formula stands on the line `at`
 * of the axis `from`. Unless it `coversCopies`, the reference is to the first copy of one line. `list` is the one that
 * repeats the axis's sheet.
 */
export function moveSpan(
  span: Span,
  axis: Axis,
  from: Axis | undefined,
  at: number,
  coversCopies: boolean,
  list: string | undefined,
): readonly Lines[] {
  if (span.isWhole) return [span];
  const runs = from?.turnAt(at).loop ? runsFromLoop(span, axis, from, at, list) : axis.runs(span);
  const [first] = runs;
  if (coversCopies || !first || (runs.length === 1 && first.first === first.last)) return runs;
  return [oneLine(first.first)];
}

function runsFromLoop(span: Span, axis: Axis, from: Axis, at: number, list: string | undefined): readonly Lines[] {
  const own = from.turnAt(at);
  const isSameSheet = from === axis;
  if (
    isSameSheet &&
    !span.firstFixed &&
    !span.lastFixed &&
    span.first > own.loop!.above.last &&
    span.last <= own.loop!.last
  )
    return axis.runs(span, own);
  const endAt = (line: number, isFixed: boolean, isStart: boolean): End => {
    const { above, first } = own.loop!;
    const isAbove = isSameSheet && !isFixed && holds(above, line) && (!isStart || line < first);
    // An end with `$` stays where it is in each copy, except that the rows of a group belong to that group.
    const meansAllTurns = isFixed && (line === from.sourceOf(at) || !own.loop!.hasInner);
    if (!isAbove)
      return locate(line, isFixed, isSameSheet ? undefined : axis.root, meansAllTurns ? own.parent! : own, list);
    const isThere = own.first > 1 && axis.sourceOf(own.first - 1) >= above.first;
    return { turn: own, shift: 0, line: isThere ? own.first - 1 : 0 };
  };
  const start = endAt(span.first, span.firstFixed, span.first < span.last);
  const end = endAt(span.last, span.lastFixed, false);
  const endRuns = axis.runs(span, end.turn);
  if (start.turn === end.turn && start.shift === end.shift && start.line === undefined && end.line === undefined)
    return end.shift === 0
      ? endRuns
      : endRuns.flatMap((run) => clipped(run.first + end.shift, run.last + end.shift, axis));
  const startRuns = axis.runs(span, start.turn);
  const first = start.line === undefined ? (startRuns[0]?.first ?? own.first) + start.shift : start.line || own.first;
  const last = end.line ?? (hullOf(endRuns)?.last ?? own.first - 1) + end.shift;
  // A running total over one row of a longer loop leaves the other rows out.
  const all = startRuns.length > 1 ? startRuns : endRuns;
  if (all.length < 2 || start.shift !== 0 || end.shift !== 0 || start.line !== undefined || end.line !== undefined)
    return clipped(first, last, axis);
  return all.flatMap((run) => clipped(Math.max(first, run.first), Math.min(last, run.last), axis));
}

function locate(
  line: number,
  isFixed: boolean,
  otherSheet: Turn | undefined,
  own: Turn,
  list: string | undefined,
): End {
  let turn = own;
  let shift = 0;
  for (; turn.loop && (otherSheet || !holds(turn.loop, line)); turn = turn.parent!) {
    // This turn has moved the reference on to its own item's sheet, not further down.
    if (list && turn.loop.list === list) break;
    if (!isFixed) shift += turn.first - turn.origin;
  }
  return { turn: otherSheet ?? turn, shift };
}

function clipped(first: number, last: number, { size }: Axis): Lines[] {
  return first <= Math.min(last, size) ? [{ first, last: Math.min(last, size) }] : [];
}
