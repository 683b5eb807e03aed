import { afterAll, beforeAll, expect, it } from "vitest";
import { refusal, startApi } from "../support/api.js";
import { onEachDatabase } from "../support/databases.js";
import { docx } from "../support/word.js";

onEachDatabase("two processes with one catalog", (emptyDatabase) => {
  let one, other;
  beforeAll(async () => {
    const database = await emptyDatabase();
    [one, other] = [await startApi(database), await startApi(database)];
  });
  afterAll(() => Promise.all([one.close(), other.close()]));

  it("see each other's uploads, new versions and deletions as soon as they are acknowledged", async () => {
    const typed = (data) => other.ask(`mutation { generateMemo(data: ${data}) { template { version } } }`);
    expect((await refusal(typed('{ a: "1" }'))).code).toBe("GRAPHQL_VALIDATION_FAILED");
    await one.upload("memo", docx("First ${a}"));
    expect(await typed('{ a: "1" }')).toEqual({ template: { version: 1 } });

    // Steady requests keep the other's view as trusted as it can be.
    let isBusy = true;
    const traffic = (async () => {
      while (isBusy) await other.send('mutation { generateDocument(template: "memo", data: { a: 1 }) { size } }');
    })();
    await one.upload("memo", docx("Second ${a}${b!}"));
    expect(await typed('{ a: "1", b: "2" }')).toEqual({ template: { version: 2 } });
    await one.remove("memo");
    expect((await refusal(other.generate("memo", { a: 1 }))).code).toBe("NOT_FOUND");
    await one.upload("memo", docx("Third ${c}"));
    expect(await other.text("memo", { c: 3 }, { version: 1 })).toBe("Third 3");
    isBusy = false;
    await traffic;
  });

  it("number their uploads to one template in one sequence", async () => {
    const uploads = [one, other, one, other].map((api, index) => api.upload("raced", docx(`Text ${index}`)));
    expect((await Promise.all(uploads)).map(({ version }) => version).sort()).toEqual([1, 2, 3, 4]);
  });

  it("give derived names to only one of two templates that want them", async () => {
    const results = await Promise.allSettled([one.upload("w-2", docx("A")), other.upload("w2", docx("B"))]);
    expect(results.map(({ reason }) => reason?.code ?? "stored").sort()).toEqual(["INVALID_TEMPLATE", "stored"]);
  });

  it("honour each other's links", async () => {
    await one.upload("linked", docx("Linked"));
    const { id, url } = await one.generate("linked", {}, {}, "id url");
    expect(await other.ask(`{ document(id: "${id}") { url } }`)).toEqual({ url });
  });

  if (!("cluster" in emptyDatabase)) return;

  it("give a clear error during an outage and catch up after it", async () => {
    await one.upload("sturdy", docx("Before"));
    expect(await other.text("sturdy", {})).toBe("Before");
    await emptyDatabase.cluster.stop();
    const outage = { code: "UNAVAILABLE", message: "The database is not available. Try again shortly." };
    expect(await refusal(other.generate("sturdy", {}, {}, "url"))).toMatchObject(outage);
    expect(await refusal(other.ask("mutation { generateSturdy { url } }"))).toMatchObject(outage);
    expect(await refusal(one.upload("sturdy", docx("During")))).toMatchObject(outage);
    expect(one.errors.map(String)).toContainEqual(expect.stringMatching(/reach database|ECONNREFUSED/));

    await emptyDatabase.cluster.start();
    await one.upload("sturdy", docx("After ${x!}"));
    expect(await other.ask('mutation { generateSturdy(data: { x: "1" }) { template { version } } }')).toEqual({
      template: { version: 2 },
    });
  });
});
