import { child, descendants, type XmlElement } from "../../../package/xml/tree.js";
import { meantSheets } from "../filled/resolve.js";
import { covers, overlaps, sizeOf } from "../../../package/spreadsheet/area.js";
import type { RangeReference } from "../sheetml/formula.js";
import type { Turn } from "../template/axis.js";
import { loopAt } from "../template/model.js";
import { tooLarge } from "../template/recording.js";
import { rangesOf } from "./chart-data.js";
import type { Job } from "./job.js";
import { elementXml, type Rules, type Writer, type XmlCompiler } from "./xml-writer.js";

const MOST_SERIES = 255;
const ACCENTS = 6;

/** Numbers the series of one chart while it is written. */
export interface SeriesCount {
  order: number;
  lastIndex: number;
}

/** A series whose name and values both stand in a repeated column, or in a repeated row, is copied with it. */
export function seriesRule(node: XmlElement, xml: XmlCompiler, count: SeriesCount): Writer {
  const [name] = rangesOf(child(node, "c:tx", "c:strRef"));
  const [values] = rangesOf(child(node, "c:val", "c:numRef") ?? child(node, "c:yVal", "c:numRef"));
  const ownIndex = Number(child(node, "c:idx")?.attributes.val ?? 0);
  let index = ownIndex;
  const colours = new Set(
    [child(node, "c:spPr"), child(node, "c:marker", "c:spPr")].flatMap((look) =>
      look ? descendants(look, "a:solidFill") : [],
    ),
  );
  // Of a bar with an outline of its own, only the fill changes.
  const fill = child(node, "c:spPr", "a:solidFill") ?? [...colours][0];
  const colourOf = (one: XmlElement | undefined): string => JSON.stringify(one?.children);
  const unlessCopy: Rules[string] = (inner, compiler) => {
    const write = compiler.element(inner);
    return (job) => (index === ownIndex ? write(job) : "");
  };
  const rules: Rules = {
    idx: (inner) => (inner === child(node, "c:idx") ? () => elementXml(inner.name, { val: index }) : undefined),
    order: (inner) =>
      inner === child(node, "c:order") ? () => elementXml(inner.name, { val: count.order++ }) : undefined,
    solidFill: (inner, compiler) => {
      if (!colours.has(inner) || colourOf(inner) !== colourOf(fill)) return undefined;
      const write = compiler.element(inner);
      return (job) => (index === ownIndex ? write(job) : `<a:solidFill>${themeColour(index)}</a:solidFill>`);
    },
    // It holds the series' unique id.
    extLst: (inner, compiler) => (inner === child(node, "c:extLst") ? unlessCopy(inner, compiler) : undefined),
  };
  const write = xml.with(rules).element(node);
  return (job) => {
    const copies = (values ? jobsOf(name, values, job) : [job]).map((own, copy) => {
      index = copy === 0 ? ownIndex : ++count.lastIndex;
      if (count.order >= MOST_SERIES)
        throw tooLarge(
          job.sheet!.template,
          `The data needs more than the ${MOST_SERIES} series that a chart can have.`,
        );
      return write(own);
    });
    return copies.join("");
  };
}

/** After the six accents come darker and lighter rounds of them, as in Office. */
function themeColour(index: number): string {
  const rounds = ["", '<a:lumMod val="60000"/>', '<a:lumMod val="60000"/><a:lumOff val="40000"/>'];
  return elementXml(
    "a:schemeClr",
    { val: `accent${(index % ACCENTS) + 1}` },
    rounds[Math.floor(index / ACCENTS) % rounds.length],
  );
}

function jobsOf(name: RangeReference | undefined, values: RangeReference, job: Job): Job[] {
  const [sheet] = meantSheets(values, job);
  if (!sheet) return [job];
  const rowLoop = loopAt(sheet.rows.plan, values.rows);
  const columnLoop = loopAt(sheet.columns.plan, values.columns);
  const runsDown = name
    ? !overlaps(name.rows, values.rows)
    : sizeOf(values.columns) === 1 && (rowLoop !== undefined || sizeOf(values.rows) > 1);
  if (runsDown && columnLoop && (!name || covers(columnLoop, name.columns)))
    return sheet.columns.turnsAround(values.columns).map((columnTurn) => ({ ...job, columnTurn }));
  if (runsDown || !rowLoop || (name && !covers(rowLoop, name.rows))) return [job];
  const isInChartsTurn = (turn: Turn): boolean =>
    sheet !== job.sheet || !job.rowTurn?.loop || !covers(job.rowTurn.loop, rowLoop) || covers(job.rowTurn, turn);
  return sheet.rows
    .turnsAround(values.rows)
    .filter(isInChartsTurn)
    .map((rowTurn) => ({ ...job, rowTurn }));
}
