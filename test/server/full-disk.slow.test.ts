import { randomBytes } from "node:crypto";
import { statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch } from "../support/cli.js";
import { finishedBatch } from "../support/loopback-server.js";
import { serverClient, serverEnvironment } from "../support/server-client.js";
import { eventually } from "../support/server.js";
import { docxWith } from "../support/word.js";

const MAIN = join(import.meta.dirname, "../../dist/cli/main.js");
const MB = 2 ** 20;

test.runIf(process.platform === "linux")(
  "a catalog that has filled its room says so, and recovers unaided",
  async () => {
    const env = serverEnvironment({ DOCUMENT_TTL_SECONDS: "6", WORKER_THREADS: "1" });
    const limited = `ulimit -f ${(6 * MB) / 512} && exec "$0" "$1" serve`;
    const running = launch("sh", ["-c", limited, process.execPath, MAIN], { env });
    const log = () => running.bytes("stdout").toString();
    const server = serverClient(env);
    server.url = await eventually(() => /"url":"([^"]+)"/.exec(log())?.[1]);
    const readiness = async () => (await fetch(`${server.url}/readyz`)).status;
    const size = () => statSync(join(env.DATA_DIR, "catalog.db")).size;
    const generate = () => server.generate("large", { no: 1 }, { select: "id" });
    await server.upload("large", docxWith({ files: { "word/media/noise.png": randomBytes(300_000) } }, "${no}"));

    const batch = await finishedBatch(server, "large", Array(40).fill({ no: 1 }));
    expect(batch.problems).toEqual([
      { code: "LIMIT_EXCEEDED", message: "The zip does not fit: the database's disk is full." },
    ]);
    await expect.poll(readiness).toBe(200);

    const failure = await eventually(() =>
      generate().then(
        () => false,
        (error) => error,
      ),
    );
    expect(failure).toMatchObject({ code: "UNAVAILABLE", message: expect.stringContaining("disk is full") });
    expect(size()).toBeGreaterThan(4 * MB);
    await expect.poll(readiness).toBe(503);
    await expect.poll(log).toContain("The disk that holds the catalog is full.");

    await expect.poll(size).toBeLessThan(MB);
    await expect.poll(readiness).toBe(200);
    await generate();
  },
);
