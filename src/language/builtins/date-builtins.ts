import { DAY } from "../../fields/parse-moment.js";
import { Moment, type Value } from "../../fields/value.js";
import { isoFormatter } from "../format/date-formatter.js";
import { ISO_BUILTINS, type IsoStyle } from "../format/iso-style.js";
import { plain } from "../literal-markup.js";
import { Exact } from "../run/arithmetic.js";
import { asInteger, wrongKind } from "../run/coerce.js";
import { Failure } from "../run/failure.js";
import type { Implementation } from "../run/run.js";

function asDay(value: Value): Moment {
  if (value instanceof Moment && value.type !== "time") return value;
  throw wrongKind("a date", value);
}

/** Moves the calendar, so that the time of day stays across a change to summer time. The blank of `x!` stays blank. */
const shifting =
  (shift: (date: Date, count: number) => void): Implementation =>
  ({ formats: { zone } }, target, count) => {
    if (target === "") return target;
    const moment = asDay(target);
    const date = new Date(zone.wallClock(moment));
    shift(date, asInteger(count));
    const year = date.getUTCFullYear();
    if (!(year >= 1 && year <= 9999)) throw new Failure("the date is out of range", "OUT_OF_RANGE");
    const shifted = new Moment(moment.type, date.getTime(), true);
    return moment.floating ? shifted : new Moment(moment.type, zone.instant(shifted), false);
  };

const inIsoStyle =
  (style: IsoStyle): Implementation =>
  ({ formats }, target, zoneName) => {
    if (target === "") return target;
    if (!(target instanceof Moment)) throw wrongKind("a date", target);
    const { zone } = zoneName === undefined ? formats : formats.with("time_zone", plain(formats.text(zoneName)));
    return isoFormatter(style, formats.zone, zone)(target);
  };

export const DATE_BUILTINS: Record<string, Implementation> = {
  ...Object.fromEntries([...ISO_BUILTINS].map(([name, { style }]) => [name, inIsoStyle(style)])),
  plus_days: shifting((date, days) => date.setUTCDate(date.getUTCDate() + days)),
  plus_months: shifting((date, months) => {
    const day = date.getUTCDate();
    // Day 0 is the last of the month before.
    date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
    date.setUTCDate(Math.min(day, date.getUTCDate()));
  }),
  days_until: ({ formats: { zone } }, from, to) => {
    const dayOf = (value: Value): number => Math.floor(zone.wallClock(asDay(value)) / DAY);
    return new Exact(dayOf(to) - dayOf(from));
  },
};
