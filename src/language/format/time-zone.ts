import { DAY } from "../../fields/parse-moment.js";
import { memoize } from "../../fields/render-options.js";
import type { Moment } from "../../fields/value.js";

const MOST_REMEMBERED_DAYS = 4096;

export class TimeZone {
  private format: Intl.DateTimeFormat | undefined;
  private readonly offsetsByDay = new Map<number, number>();

  constructor(readonly name: string) {}

  /** What a clock in this zone shows, held as if in UTC. */
  wallClock({ epochMs, floating }: Moment): number {
    return floating ? epochMs : epochMs + this.offsetAt(epochMs);
  }

  instant({ epochMs, floating }: Moment): number {
    return floating ? epochMs - this.offsetAt(epochMs - this.offsetAt(epochMs)) : epochMs;
  }

  offsetAt(epochMs: number): number {
    if (this.name === "UTC") return 0;
    // Asking Intl is slow, and an offset that is the same at both ends of a day holds all that day.
    const day = Math.floor(epochMs / DAY);
    const offset = this.offsetOfDay(day);
    return offset === this.offsetOfDay(day + 1) ? offset : this.lookUp(epochMs);
  }

  private offsetOfDay(day: number): number {
    let offset = this.offsetsByDay.get(day);
    if (offset === undefined) {
      if (this.offsetsByDay.size >= MOST_REMEMBERED_DAYS) this.offsetsByDay.clear();
      offset = this.lookUp(day * DAY);
      this.offsetsByDay.set(day, offset);
    }
    return offset;
  }

  private lookUp(epochMs: number): number {
    this.format ??= new Intl.DateTimeFormat("en-US", { timeZone: this.name, timeZoneName: "longOffset" });
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.format.format(epochMs)) ?? [];
    return (sign === "+" ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  }
}

export const timeZoneNamed = memoize((name) => new TimeZone(name));
