import { libreOfficeVersion, timePdf } from "../pdf-tools.js";
import { startDocgate, uploadInput } from "../processes/docgate-server.js";
import { figure, interleave, median, megabytes, printTable, ratio, target } from "../report.js";
import { dataOf, WORKLOADS } from "../workloads/workloads.js";

const LEAST_GAIN = 15;
const MOST_GROWTH = 12;
const MOST_BYTES = 500 * 2 ** 20;
const ledger = (rows) => ({ ...WORKLOADS.ledger, repeatsHeadings: true, rows });

/** `count` is the number of requests in a round of LibreOffice. */
const DOCUMENTS = [
  { title: "A one-page letter", name: "letter", workload: WORKLOADS.letter, count: 20 },
  { title: "The contract", name: "contract", workload: WORKLOADS.contract, count: 10 },
  { title: "The invoice, 50 rows", name: "invoice", workload: WORKLOADS.invoice, count: 10 },
  { title: "A table of 500 rows", name: "ledger", workload: ledger(500), count: 2 },
];
// The built-in engine's rounds would be too short to time, and its code is quick only once it has run a while.
const MORE_REQUESTS = 10;

let serial = 0;

/** A forced engine never falls back, so each figure is that engine's. */
async function serverWith(engine, folder) {
  const server = await startDocgate(folder, { PDF_ENGINE: engine });
  for (const { name, workload } of DOCUMENTS) await server.upload(uploadInput(name, workload));
  return server;
}

function meanMs(server, name, workload, count) {
  return timePdf(server, name, ...Array.from({ length: count }, () => dataOf(workload, ++serial)));
}

async function againstLibreOffice({ quick, folder }, version) {
  const servers = [await serverWith("built-in", folder), await serverWith("libreoffice", folder)];
  const table = [["Document", "Built-in ms", "LibreOffice ms", "Times as fast", "Target", "Met"]];
  for (const { title, name, workload, count } of DOCUMENTS) {
    const round = (server) =>
      meanMs(server, name, workload, (quick ? 1 : count) * (server === servers[0] ? MORE_REQUESTS : 1));
    await interleave(quick ? 1 : 2, servers, round);
    const [own, theirs] = (await interleave(quick ? 1 : 5, servers, round)).map(median);
    const isMet = theirs >= LEAST_GAIN * own;
    table.push([title, figure(own), figure(theirs), ratio(theirs / own), ...target(`${LEAST_GAIN}×`, isMet)]);
  }
  await Promise.all(servers.map(({ stop }) => stop()));
  const note = `\`generateDocument\` over HTTP, one request at a time, against a warm ${version}. Medians of interleaved rounds.`;
  printTable("PDF", note, table);
}

async function longTables({ quick, folder }) {
  const [rounds, few, many, most] = quick ? [1, 100, 1000, 5000] : [5, 500, 5000, 50_000];
  const server = await serverWith("built-in", folder);
  const time = (rows, count = 1) => meanMs(server, "ledger", ledger(rows), count);
  await time(few, 10);
  const [small, large] = (await interleave(rounds, [few, many], (rows) => time(rows, many / rows))).map(median);
  const peak = await server.peakMemory();
  const longest = await time(most);
  const note = "The built-in engine over HTTP, with repeated headings. Memory is the peak resident size of the server.";
  printTable("Long tables as PDF", note, [
    ["Measure", "Figures", "Ratio", "Target", "Met"],
    [
      `${figure(many)} rows against ${few}`,
      `${figure(large)} against ${figure(small)} ms`,
      ratio(large / small),
      ...target(`≤ ${MOST_GROWTH}×`, large <= MOST_GROWTH * small),
    ],
    ["Its memory", `${megabytes(peak)} MB`, "", ...target(`< ${megabytes(MOST_BYTES)} MB`, peak < MOST_BYTES)],
    [
      `${figure(most)} rows, against ${figure(many)}`,
      `${figure(longest)} ms and ${megabytes(await server.peakMemory())} MB`,
      ratio(longest / large),
      "",
      "",
    ],
  ]);
}

export async function pdf(options) {
  const version = libreOfficeVersion();
  if (!version) return;
  await againstLibreOffice(options, version);
  await longTables(options);
}
