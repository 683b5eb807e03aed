import { Readable } from "node:stream";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openCatalog } from "../../src/catalog/catalog.js";
import { versionSha256 } from "../../src/catalog/templates/version-sha256.js";
import { exportCatalog } from "../../src/catalog/transfer/export-catalog.js";
import { importCatalog } from "../../src/catalog/transfer/import-catalog.js";
import { refusal, startApi } from "../support/api.js";
import { useSqlite } from "../support/databases.js";
import { docx } from "../support/word.js";

describe("a version's label and hash", () => {
  const emptyDatabase = useSqlite();
  let api;
  beforeAll(async () => {
    api = await startApi(await emptyDatabase());
  });
  afterAll(() => api.close());
  const current = (name) => api.ask(`{ template(name: "${name}") { version label sha256 } }`);

  it("chooses the newest version with the label, by locale", async () => {
    await api.upload("terms", docx("First"), { label: "a" });
    await api.upload("terms", docx("Second"), { label: "a" });
    await api.upload("terms", docx("Zweite"), { label: "a", locale: "de" });
    await api.upload("terms", docx("Third"));
    expect(await current("terms")).toMatchObject({ version: 4, label: null });
    expect(await api.text("terms", {}, { label: "a" })).toBe("Second");
    expect(await api.text("terms", {}, { label: "a", locale: "de-CH" })).toBe("Zweite");
    expect(await api.text("terms", {}, { label: "a", version: 1 })).toBe("First");
    expect(await api.ask('{ template(name: "terms", label: "a") { version } }')).toEqual({ version: 2 });
    for (const [options, what] of [
      [{ label: "b" }, 'version with the label "b"'],
      [{ label: "a", version: 4 }, 'version 4 with the label "a"'],
    ]) {
      const message = `The template "terms" has no ${what}.`;
      expect(await refusal(api.text("terms", {}, options))).toMatchObject({ code: "NOT_FOUND", message });
    }
  });

  it("adds a version for the same file only under a new label", async () => {
    const file = docx("Text");
    const versions = [];
    for (const label of ["a", "a", undefined, "b"]) versions.push((await api.upload("same", file, { label })).version);
    expect(versions).toEqual([1, 1, 1, 2]);
  });

  it("hashes what decides the documents, and nothing else", async () => {
    const file = docx("${a} ${b}", '<#include "part">');
    const fields = [
      { path: "a", default: "x" },
      { path: "b", default: "y" },
    ];
    async function hashOf(name, input, bytes = file) {
      await api.upload(name, bytes, { fields, allowBreaking: true, ...input });
      return (await current(name)).sha256;
    }
    await api.upload("part", docx("Part"));
    const first = await hashOf("whole", {});
    expect(first).toMatch(/^[\da-f]{64}$/);
    expect(await hashOf("twin", { label: "x", title: "Twin", fields: fields.toReversed() })).toBe(first);
    const others = [
      await hashOf("whole", { fields: fields.slice(1) }),
      await hashOf("whole", {}, docx("${a}, ${b}", '<#include "part">')),
      await hashOf("pinned", { pdfEngine: "LIBREOFFICE" }),
      await hashOf("german", { locale: "de" }),
    ];
    await api.upload("part", docx("Another part"));
    others.push(await hashOf("whole", {}));
    expect(new Set([first, ...others]).size).toBe(6);
  });

  it("keeps both through an export and an import", async () => {
    await api.upload("moved", docx("${a}"), { label: "c1", fields: [{ path: "a", default: "x" }] });
    const other = await openCatalog(await emptyDatabase());
    await importCatalog(other, Readable.from(exportCatalog(api.catalog)));
    const version = await other.templates.resolve("moved", { label: "c1" });
    expect(await versionSha256(other.templates, version)).toBe((await current("moved")).sha256);
    await other.close();
  });
});
