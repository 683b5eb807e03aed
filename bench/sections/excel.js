import { startRenderer } from "../processes/renderer.js";
import { figure, interleave, median, printTable, ratio, target } from "../report.js";
import { WORKBOOKS } from "../workloads/workbooks.js";
import { growthInRows } from "./rows.js";

const ENGINES = ["docgate", "carbone"];
const TARGETS = { invoice: 10, ledger: 5 };

export async function excel({ quick, folder }) {
  const [rounds, ms] = quick ? [2, 100] : [7, 700];
  const table = [["Workbook", ...ENGINES, "Ratio", "Target", "Met"]];
  for (const [name, least] of Object.entries(TARGETS)) {
    const workload = { ...WORKBOOKS[name], rows: Math.min(WORKBOOKS[name].rows, quick ? 1000 : Infinity) };
    const renderers = await Promise.all(ENGINES.map((engine) => startRenderer(engine, workload, folder)));
    const results = await interleave(rounds + 3, renderers, ({ measure }) => measure({ ms }));
    await Promise.all(renderers.map(({ stop }) => stop()));
    const [own, peer] = results.map((engine) => median(engine.slice(3).flatMap(({ times }) => times)));
    table.push([
      `${name} (${figure(workload.rows)} rows)`,
      figure(own),
      figure(peer),
      ratio(peer / own),
      ...target(`${least}×`, peer >= least * own),
    ]);
  }
  printTable(
    "Workbooks",
    `Median ms from data to the whole zip, over ${rounds} interleaved rounds. docgate's time includes validation and calculation.`,
    table,
  );
  await growthInRows("A long workbook", WORKBOOKS.ledger, 12, { quick, folder });
}
