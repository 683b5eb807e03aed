import { execFileSync } from "node:child_process";
import { expect, it, onTestFinished, vi } from "vitest";
import { WorkerPool } from "../../src/generation/workers/worker-pool.js";
import { findBatch, finished, startBatch } from "../generation/batch/batches.js";
import { startApi } from "../support/api.js";
import { onEachDatabase } from "../support/databases.js";
import { startServer } from "../support/server.js";
import { docx, p, picture } from "../support/word.js";

const svgOf = (content) => `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="900">${content}</svg>`;
const NOISE = '<filter id="f"><feTurbulence baseFrequency="0.9" numOctaves="9"/><feMorphology radius="200"/></filter>';
const SLOW_SVG = svgOf(NOISE + '<rect width="900" height="900" filter="url(#f)"/>'.repeat(40));

it.runIf(process.platform === "linux")("an SVG stops drawing at MAX_RENDER_MS, and the server exits", async () => {
  const server = await startServer({ MAX_RENDER_MS: "8000", WORKER_THREADS: "1" });
  const drawing = () =>
    execFileSync("ps", ["-e", "-o", "ppid=,args="], { encoding: "utf8" })
      .split("\n")
      .filter((line) => parseInt(line) === server.pid && line.includes("svg-process"));
  await server.upload("card", docx(p(picture(), "@{logo}")));
  const refused = expect(server.generate("card", { logo: SLOW_SVG })).rejects.toThrow("MAX_RENDER_MS is 8000");
  await expect.poll(drawing).toHaveLength(1);
  await refused;
  await expect.poll(drawing, { timeout: 10_000 }).toEqual([]);
  await server.generate("card", { logo: svgOf('<circle r="400"/>') });
  expect(await server.stop()).toMatchObject({ status: 0 });
});

onEachDatabase("A combined batch", (emptyDatabase) => {
  it("holds up no request and no other batch, and its thread ends when it is cancelled", async () => {
    const api = await startApi(await emptyDatabase(), { batches: {} });
    onTestFinished(() => api.close());
    await api.upload("letter", docx("No. ${n}"));
    const { renderer } = api.generation;
    const run = renderer.run.bind(renderer);
    // Only combining is to take long, so the check is skipped.
    renderer.run = (version, task, input, ...rest) =>
      version.name === "slow" && task === "checkRecords"
        ? Promise.resolve({ count: input.total, problems: [], warnings: [] })
        : run(version, task, input, ...rest);
    await api.upload("slow", docx("No. ${n}<#list 1..900000 as turn></#list>"));
    const apart = vi.spyOn(WorkerPool.prototype, "apart");
    onTestFinished(() => apart.mockRestore());
    const combine = (template, length) =>
      api.ask(
        "mutation ($template: String!, $records: [JSON!]) { startBatch(template: $template, records: $records, combine: true) { id } }",
        { template, records: Array.from({ length }, (_, n) => ({ n })) },
      );

    const long = await combine("slow", 20_000);
    await expect.poll(() => apart.mock.calls).toHaveLength(1);
    expect(await api.text("letter", { n: "1" })).toBe("No. 1");
    expect((await finished(api, startBatch(api, "letter", [{ n: 1 }]))).state).toBe("DONE");
    expect((await finished(api, combine("letter", 2))).state).toBe("DONE");
    expect((await findBatch(api, long)).state).toBe("RUNNING");

    await api.ask(`mutation { cancelBatch(id: "${long.id}") { state } }`);
    await expect(apart.mock.results[0].value).rejects.toMatchObject({ name: "AbortError" });
    expect(api.errors).toEqual([]);
  });
});
