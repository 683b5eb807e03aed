import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, it } from "vitest";
import { finished } from "../../generation/batch/batches.js";
import { refusal, startApi } from "../../support/api.js";
import { onEachDatabase } from "../../support/databases.js";
import { readResult } from "../../support/read-result.js";
import { docx } from "../../support/word.js";

onEachDatabase("A combined batch", (emptyDatabase) => {
  let api;
  const combine = (records, options) =>
    api.ask(
      `mutation ($records: [JSON!], $options: GenerateOptions) {
        startBatch(template: "letter", records: $records, options: $options, combine: true) { id } }`,
      { records, options },
    );
  beforeAll(async () => {
    api = await startApi(await emptyDatabase(), { batches: {} });
    await api.upload("letter", docx("To ${city}"));
  });
  afterAll(async () => {
    await api.close();
    expect(api.errors).toEqual([]);
  });

  it("is one document, in the order of its records", async () => {
    const cities = Array.from({ length: 300 }, (_, index) => `City ${index} ${"x".repeat(4000)}`);
    const batch = await finished(api, combine(cities.map((city) => ({ city }))));
    expect(batch).toMatchObject({ state: "DONE", done: 300, url: expect.stringContaining("/letter.docx?") });
    const { stream, contentType } = await api.batches.openZip(batch.id);
    expect(contentType).toContain("wordprocessingml");
    expect(readResult(await buffer(stream())).paragraphs).toEqual(cities.map((city) => `To ${city}`));
  });

  it("names a bad record, and refuses a format that cannot be combined", async () => {
    expect((await finished(api, combine([{ city: "Oslo" }, {}]))).problems).toMatchObject([{ path: "[1].city" }]);
    expect((await refusal(combine([{ city: "Oslo" }], { format: "WORD_XML" }))).code).toBe("UNSUPPORTED_FORMAT");
  });
});
