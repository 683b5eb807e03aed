import { startRenderer } from "../processes/renderer.js";
import { figure, interleave, median, megabytes, printTable, ratio, target } from "../report.js";
import { WORKLOADS } from "../workloads/workloads.js";

const MOST_BYTES = 500 * 2 ** 20;

export const rows = (options) => growthInRows("A long ledger", WORKLOADS.ledger, 11, options);

export async function growthInRows(title, workload, mostRatio, { quick, folder }) {
  const [rounds, ...sizes] = quick ? [1, 1000, 10_000] : [3, 10_000, 100_000];
  // A new process each time, since a process's peak never falls.
  const results = await interleave(rounds, sizes, async (size) => {
    const renderer = await startRenderer("docgate", { ...workload, rows: size }, folder);
    const { times, peak } = await renderer.measure({ count: (5 * sizes[1]) / size });
    await renderer.stop();
    return { times: times.slice(times.length / 5), peak };
  });
  const [small, large] = results.map((runs) => median(runs.flatMap(({ times }) => times)));
  const peaks = results.map((runs) => Math.max(...runs.map(({ peak }) => peak)));
  printTable(title, "`template.render`. Memory is the resident size of the whole process, data included.", [
    ["Measure", ...sizes.map((size) => `${figure(size)} rows`), "Ratio", "Target", "Met"],
    [
      "Median ms",
      figure(small),
      figure(large),
      ratio(large / small),
      ...target(`≤ ${mostRatio}×`, large <= mostRatio * small),
    ],
    [
      "Peak MB",
      ...peaks.map(megabytes),
      ratio(peaks[1] / peaks[0]),
      ...target(`< ${megabytes(MOST_BYTES)} MB`, peaks[1] < MOST_BYTES),
    ],
  ]);
}
