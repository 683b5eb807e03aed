import { startRenderer } from "../processes/renderer.js";
import { figure, interleave, median, printTable, ratio, target } from "../report.js";
import { DECK } from "../workloads/decks.js";

const LEAST_RATIO = 15;
const MOST_GROWTH = 12;
const RUNS = [
  ["docgate", DECK],
  ["docgate", { ...DECK, rows: 10 * DECK.rows }],
  ["docxtemplater", DECK],
  ["carbone", DECK],
];

export async function slides({ quick, folder }) {
  const [rounds, ms] = quick ? [2, 100] : [7, 500];
  const renderers = await Promise.all(RUNS.map(([engine, workload]) => startRenderer(engine, workload, folder)));
  const results = await interleave(rounds + 3, renderers, ({ measure }) => measure({ ms }));
  await Promise.all(renderers.map(({ stop }) => stop()));
  const medians = results.map((run) => median(run.slice(3).flatMap(({ times }) => times)));
  const [own, long, ...peers] = medians;
  const fastest = Math.min(...peers);
  const verdicts = [
    [ratio(fastest / own), ...target(`${LEAST_RATIO}× the fastest peer`, fastest >= LEAST_RATIO * own)],
    [ratio(long / own), ...target(`≤ ${MOST_GROWTH}× as long`, long <= MOST_GROWTH * own)],
  ];
  printTable(
    "Decks",
    `Median ms from data to the whole zip, over ${rounds} interleaved rounds. The peers' templates hold every slide already.`,
    [
      ["Engine", "Slides", "ms", "Ratio", "Target", "Met"],
      ...RUNS.map(([engine, { rows }], index) => [
        engine,
        figure(rows),
        figure(medians[index]),
        ...(verdicts[index] ?? ["", "", ""]),
      ]),
    ],
  );
}
