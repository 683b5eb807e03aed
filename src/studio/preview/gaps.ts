import { withCode, ApiError } from "../api/request.js";
import type { Field, Json, Problem } from "../api/types.js";
import { leavesOf, nodeAt, valueAt, withValue } from "../form/data-paths.js";
import type { FieldNode } from "../form/field-nodes.js";
import { GREY_PIXEL } from "../form/form-data.js";

/** A value that the document needs and the data lacks. */
export interface Gap {
  path: string;
  field: Field;
  /** What the preview is made with. */
  standIn: Json;
  /** Another value, where no text can stand in. Whatever prints otherwise with it depends on the gap. */
  twin?: Json;
  /** What shows the stand-in in the document's text. */
  trace?: string;
  /** True once the field has refused the first stand-in. */
  isSample?: boolean;
}

export interface Fillable {
  root: FieldNode;
  data: Json;
  sampleData: Json;
}

/** A branch's missing values may be reported one at a time. */
const MOST_ROUNDS = 25;
const TRACED_NUMBER = 731_900;
const TRACED_YEAR = 3100;

/** Values that `markGaps` finds again. */
function traceable({ kind, options }: Field, index: number): Pick<Gap, "standIn" | "twin" | "trace"> {
  const time = (clock: string): string => (kind === "DATETIME" ? `T${clock}` : "");
  const [number, year] = [TRACED_NUMBER + index, TRACED_YEAR + index];
  switch (kind) {
    case "NUMBER":
      return { standIn: number, twin: number * 3 + 1, trace: `${number}` };
    case "DATE":
    case "DATETIME":
      return {
        standIn: `${year}-01-01${time("01:01")}`,
        twin: `${year + 1111}-12-28${time("22:22")}`,
        trace: `${year}`,
      };
    case "CHOICE":
      return { standIn: options[0]?.label ?? "", twin: options[1]?.label, trace: options[0]?.label };
    case "IMAGE":
      return { standIn: GREY_PIXEL };
    case "BOOLEAN":
      return { standIn: false };
    case "LIST":
    case "CHOICES":
      return { standIn: [] };
    case "OBJECT":
    case "MAP":
      return { standIn: {} };
    default:
      return { standIn: `⟦${index}⟧`, trace: `⟦${index}⟧` };
  }
}

/** Values for a PDF, whose text cannot be replaced afterwards. */
function readable(field: Field): Json {
  if (field.kind === "NUMBER") return 0;
  if (field.kind === "DATE" || field.kind === "DATETIME") return "1111-11-11";
  const { standIn } = traceable(field, 0);
  return standIn === "⟦0⟧" ? `[${field.label}]` : standIn;
}

/** For a field whose rules refuse anything made up. */
function withSample(gap: Gap, { root, sampleData }: Fillable): Gap {
  const { path, field } = gap;
  const sample = leavesOf(root, sampleData).find(({ node }) => node.field.path === field.path)?.value;
  const standIn = sample ?? valueAt(sampleData, path) ?? null;
  if (field.kind === "DOCUMENT") return { path, field, standIn, isSample: true };
  if (typeof standIn !== "number") return { path, field, standIn, trace: `${standIn}`, isSample: true };
  const twin = [field.max, field.min].find((limit) => typeof limit === "number" && limit !== standIn);
  return { path, field, standIn, twin, trace: twin === undefined ? undefined : `${standIn}`, isSample: true };
}

export function fillGaps(data: Json, gaps: readonly Gap[], pick = (gap: Gap): Json => gap.standIn): Json {
  return gaps.reduce((filled, gap) => withValue(filled, gap.path, pick(gap)), data);
}

/** The data was refused for more than its gaps. */
export class RefusedData extends ApiError {
  constructor(
    problems: Problem[],
    readonly gaps: Gap[],
  ) {
    super("INVALID_DATA", "The data is not valid.", problems);
  }
}

/** Makes a document of unfinished data. The server says what is missing, since that depends on the branches taken. */
export async function generateWithGaps<Made>(
  source: Fillable,
  generate: (data: Json) => Promise<Made>,
  isForPdf: boolean,
): Promise<{ made: Made; gaps: Gap[] }> {
  const gaps = new Map<string, Gap>();
  for (let round = 0; ; round++) {
    const tried = [...gaps.values()];
    const data = fillGaps(source.data, tried);
    try {
      return { made: await generate(data), gaps: tried };
    } catch (error) {
      const problems = withCode(error, "INVALID_DATA")?.problems;
      if (!problems?.length) throw error;
      const refusals = problems.filter(({ code, path }) => {
        const known = gaps.get(path ?? "");
        const field = path && nodeAt(source.root, path)?.field;
        if (known && !known.isSample) gaps.set(known.path, withSample(known, source));
        else if (field && !known && code === "REQUIRED" && valueAt(data, path) === undefined) {
          gaps.set(path, { path, field, ...(isForPdf ? { standIn: readable(field) } : traceable(field, gaps.size)) });
        } else return true;
        return false;
      });
      if (refusals.length === 0 && round < MOST_ROUNDS) continue;
      // A failure that names no field may come of a stand-in, such as a division by it.
      const suspects = refusals.some(({ path }) => path) ? [] : tried.filter(({ isSample }) => !isSample);
      if (suspects.length === 0) throw new RefusedData(refusals.length > 0 ? refusals : problems, [...gaps.values()]);
      for (const gap of suspects) gaps.set(gap.path, withSample(gap, source));
    }
  }
}
