import { randomUUID } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import yauzl from "yauzl";
import { checkPdf, libreOfficeVersion, timePdf } from "../pdf-tools.js";
import { startDocgate, uploadInput } from "../processes/docgate-server.js";
import { figure, interleave, median, printTable, ratio, target } from "../report.js";
import { dataOf, WORKLOADS } from "../workloads/workloads.js";

const LEAST_GAIN = 1.7;
const LEAST_GAIN_OF_SERVERS = 1.4;
const { letter } = WORKLOADS;

let serial = 0;

async function secondsFor(server, count) {
  const records = Array.from({ length: count }, () => dataOf(letter, ++serial));
  const start = performance.now();
  const url = await server.runBatch({ template: "letter", records, options: { format: "PDF" } });
  const seconds = (performance.now() - start) / 1000;
  const zip = await yauzl.fromBufferPromise(Buffer.from(await (await fetch(url)).arrayBuffer()));
  for await (const entry of zip.eachEntry())
    checkPdf(await buffer(await zip.openReadStreamPromise(entry)), records.shift());
  if (records.length > 0) throw new Error(`The zip lacks ${records.length} documents.`);
  return seconds;
}

async function startWarm(folder, settings) {
  const server = await startDocgate(folder, { PDF_ENGINE: "libreoffice", ...settings });
  await server.upload(uploadInput("letter", letter));
  // Two at once start two processes.
  await Promise.all([1, 2].map(() => timePdf(server, "letter", dataOf(letter, ++serial))));
  await secondsFor(server, 40);
  return server;
}

async function requestMs(server, count) {
  const times = [];
  for (let turn = 0; turn < count; turn++) {
    await sleep(100);
    times.push(await timePdf(server, "letter", dataOf(letter, ++serial)));
  }
  return median(times);
}

/** Runs `work` with the address of a new schema in DATABASE_URL, which it drops afterwards. */
async function inSchema(work) {
  const url = new URL(process.env.DATABASE_URL);
  const schema = `bench_${randomUUID().slice(0, 8)}`;
  url.searchParams.set("schema", schema);
  try {
    return await work(url.href);
  } finally {
    const client = new pg.Client(process.env.DATABASE_URL);
    await client.connect();
    await client.query(`DROP SCHEMA IF EXISTS ${schema} CASCADE`).finally(() => client.end());
  }
}

function secondsOnServers(folder, servers, count) {
  return inSchema(async (DATABASE_URL) => {
    const started = [];
    while (started.length < servers) started.push(await startWarm(folder, { DATABASE_URL, PDF_PROCESSES: 1 }));
    const seconds = await secondsFor(started[0], count);
    await Promise.all(started.map(({ stop }) => stop()));
    return seconds;
  });
}

export async function pdfBatch({ quick, folder }) {
  if (!libreOfficeVersion()) return;
  const [rounds, count] = quick ? [1, 100] : [3, 300];
  const servers = [await startWarm(folder, { PDF_PROCESSES: 1 }), await startWarm(folder, { PDF_PROCESSES: 2 })];
  const [one, two] = (await interleave(rounds, servers, (server) => secondsFor(server, count))).map(median);
  const idle = await requestMs(servers[1], count / 20);
  const [, busy] = await Promise.all([secondsFor(servers[1], count), requestMs(servers[1], count / 20)]);
  await Promise.all(servers.map(({ stop }) => stop()));
  const gain = (slow, fast) => [`${figure(fast)} against ${figure(slow)} s`, ratio(slow / fast)];
  const table = [
    ["Measure", "Figures", "Ratio", "Target", "Met"],
    ["Two processes against one", ...gain(one, two), ...target(`${LEAST_GAIN}×`, one >= LEAST_GAIN * two)],
    [
      "A request meanwhile, against an idle server",
      `${figure(busy)} against ${figure(idle)} ms`,
      ratio(busy / idle),
      "",
      "",
    ],
  ];
  if (process.env.DATABASE_URL) {
    const [alone, shared] = [
      await secondsOnServers(folder, 1, 2 * count),
      await secondsOnServers(folder, 2, 2 * count),
    ];
    table.push([
      `Two servers against one, with a process each and ${2 * count} letters`,
      ...gain(alone, shared),
      ...target(`${LEAST_GAIN_OF_SERVERS}×`, alone >= LEAST_GAIN_OF_SERVERS * shared),
    ]);
  }
  const note = process.env.DATABASE_URL ? "" : " Set DATABASE_URL to measure two servers too.";
  printTable("A batch through LibreOffice", `${count} letters, from \`startBatch\` until it is done.${note}`, table);
}
