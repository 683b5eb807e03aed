import { afterAll, expect, it, vi } from "vitest";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { draftVersion } from "../../src/generation/publishing/draft-version.js";
import { WorkerPool } from "../../src/generation/workers/worker-pool.js";
import { docx } from "../support/word.js";

const settings = { threads: 1, queue: 1, memoryBytes: 512 * 1024 * 1024 };
const pool = new WorkerPool(settings, { limits: DEFAULT_LIMITS, cacheBytes: 1 }, expect.unreachable);
afterAll(() => pool.close());

const upload = { name: "letter", file: docx('<#include "head">', "${body}") };
const emptyCatalog = { refresh() {}, headByStem() {}, versions: () => [] };

it("finds nested includes in one job", async () => {
  const jobs = vi.spyOn(pool, "run");
  const given = new Map([
    ["head", { bytes: docx('<#include "logo">', "${sender}") }],
    ["logo", { bytes: docx("${motto}") }],
  ]);
  const { version } = await draftVersion({ templates: emptyCatalog, pool }, upload, given);
  expect(version.fields.map(({ path }) => path)).toEqual(["motto", "sender", "body"]);
  expect(jobs).toHaveBeenCalledOnce();
});

it("reports a failure of the catalog as that, not as an unknown include", async () => {
  const templates = { ...emptyCatalog, resolve: () => Promise.reject(new Error("The database is down.")) };
  await expect(draftVersion({ templates, pool }, upload)).rejects.toThrow("The database is down.");
});
