import type { DataStyle } from "../fields/readers/reading.js";
import { checkLocale, checkTimeZone } from "../fields/render-options.js";
import type { Validation, Validator } from "../fields/validator.js";
import type { DocumentOptions } from "../formats/contract/source.js";
import { checkPicturePpi } from "../pictures/scale-picture.js";
import type { RenderOptions } from "./template.js";

/** What a template says about its data. */
interface Habits {
  locale: string | undefined;
  style?: DataStyle;
  scalesPictures?: boolean;
}

/** Validates the data, and settles the options of its document. */
export async function readData(
  validator: Validator,
  data: unknown,
  given: RenderOptions,
  habits: Habits,
): Promise<Validation & { options: DocumentOptions }> {
  const { ignoreUnknown, sharedFields, now, updateFields, pageNumbers, onWarning } = given;
  const locale = given.locale === undefined ? undefined : checkLocale(given.locale);
  const timeZone = given.timeZone === undefined ? undefined : checkTimeZone(given.timeZone);
  const dataLocale = given.dataLocale === undefined ? locale : checkLocale(given.dataLocale);
  const documentLocale = locale ?? habits.locale ?? "en-US";
  const { value, problems, warnings } = await validator(data, {
    locale: dataLocale,
    documentLocale,
    hasDataLocale: given.dataLocale !== undefined,
    timeZone,
    ignoreUnknown,
    sharedFields,
    scalesPictures: given.picturePpi !== undefined && habits.scalesPictures,
    style: habits.style,
  });
  const options = {
    locale: documentLocale,
    timeZone: timeZone ?? "UTC",
    now: now ?? new Date(),
    updateFields,
    pageNumbers,
    picturePpi: given.picturePpi === undefined ? undefined : checkPicturePpi(given.picturePpi),
    onWarning,
  };
  return { value, problems, warnings, options };
}
