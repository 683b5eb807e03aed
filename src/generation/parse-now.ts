import { badArgument } from "../errors/docgate-error.js";
import { parseMoment } from "../fields/parse-moment.js";
import { quote } from "../fields/quote.js";
import { checkTimeZone } from "../fields/render-options.js";
import { timeZoneNamed } from "../language/format/time-zone.js";

/** Reads the option `now`. Without an offset, it is what a clock shows in the document's time zone. */
export function parseNow(text: string, timeZone = "UTC", path = "options.now"): Date {
  const parsed = parseMoment(text, undefined);
  if (parsed && "moment" in parsed && parsed.moment.type !== "time") {
    return new Date(timeZoneNamed(checkTimeZone(timeZone)).instant(parsed.moment));
  }
  throw badArgument(path, `${quote(text)} is not a date and time such as 2026-03-04T14:30:00Z.`);
}
