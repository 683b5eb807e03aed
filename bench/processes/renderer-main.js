import { readFileSync } from "node:fs";
import { ENGINES } from "../engines.js";

const [name, json, folder] = process.argv.slice(2);
const workload = JSON.parse(json);
const { checkDocument, dataOf, templateOf } = await import(`../workloads/${workload.module ?? "workloads"}.js`);
const render = await ENGINES[name].prepare(
  templateOf(workload, ENGINES[name].syntax, name),
  folder,
  workload.extension,
);
let serial = 0;

function peakBytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS * 1024;
  // There maxRSS starts at the parent's size.
  return /VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1] * 1024;
}

async function measure({ ms, count }) {
  const times = [];
  const documents = new Map();
  for (let spent = 0; spent < ms || times.length < count; spent += times.at(-1)) {
    const data = dataOf(workload, ++serial, name);
    const start = performance.now();
    const bytes = await render(data);
    times.push(performance.now() - start);
    documents.set(serial, bytes);
  }
  // Before the checks, which unpack every document.
  const peak = peakBytes();
  for (const [number, bytes] of documents) checkDocument(bytes, workload, number, name);
  return { times, size: documents.get(serial).length, peak };
}

function retainedBytes() {
  // The second collection waits for the first to have freed its buffers.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

process.on("message", async (order) => {
  const result = await measure(order);
  process.send({ ...result, retained: order.weigh && retainedBytes() });
});
process.send("ready");
