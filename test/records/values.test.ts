import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DEFAULT_LIMITS } from "../../src/errors/limits.js";
import { createValidator } from "../../src/fields/validator.js";
import { DecimalScalar } from "../../src/graphql/scalars.js";
import { settleRecords } from "../../src/records/json-numbers.js";
import { check, fieldsOf } from "../fields/schema.js";
import { read, told } from "./read.js";

const column = (texts) => `x\n${texts.map((text) => `"${text}"`).join("\n")}`;
const values = async (file, kind, options) => {
  const { data, warnings } = await told(file, [`x:${kind}`], options);
  return [data.map(({ x }) => x), warnings];
};

describe("a column has one decimal sign", () => {
  const WARNED = ["AMBIGUOUS_NUMBER row 2, column A (x)"];

  it.each([
    [["1.250", "0.125", "12.5"], { locale: "de" }, [1.25, 0.125, 12.5], []],
    [["1.250", "12,5"], { locale: "de" }, [1250, 12.5], []],
    [["1.250", "2.500"], { locale: "de" }, [1250, 2500], WARNED],
    [["1.250"], { dataLocale: "de" }, [1250], []],
    [["1.250"], { locale: "de", dataLocale: "en" }, [1.25], []],
    [["1.250", "0.5"], { dataLocale: "de" }, [1.25, 0.5], WARNED],
    [["1,250", "12,5"], { locale: "en" }, [1.25, 12.5], []],
    [["1,250", "$9.99"], {}, [1250, 9.99], []],
    [["1,250", "1,000,000"], { locale: "de" }, [1250, 1e6], []],
    [["1.250", "2,5"], {}, [1250, 2.5], WARNED],
    [["1.250 %", "0.5 %"], { locale: "de" }, [0.0125, 0.005], []],
    [["1,250", "0,5", "0.5"], { locale: "en" }, [1250, 0.5, 0.5], WARNED],
  ])("%j with %j", async (texts, options, numbers, warnings) => {
    expect(await values(column(texts), "NUMBER", options)).toEqual([numbers, warnings]);
  });

  it("holds for JSON, XML and a list of records, across records", async () => {
    const records = [{ x: "1.250" }, { x: "0.5" }];
    const german = { locale: "de" };
    expect(await values(JSON.stringify(records), "NUMBER", german)).toEqual([[1.25, "0.5"], []]);
    expect(await values('<a><b x="1.250"/><b x="0.5"/></a>', "NUMBER", german)).toEqual([[1.25, 0.5], []]);
    const nested = records.map((record) => ({ items: [record] }));
    const fields = fieldsOf(["items:LIST", "items[].x:NUMBER"]);
    expect(settleRecords(nested, fields, german).records).toEqual([
      { items: [{ x: 1.25 }] },
      { items: [{ x: "0.5" }] },
    ]);
    expect(records[0]).toEqual({ x: "1.250" });
  });

  it("reads what one locale wrote under any other, wherever the telling value stands", async () => {
    const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN");
    const numbers = fc.array(fc.integer({ min: -9e6, max: 9e6 }).chain((n) => fc.constantFrom(n, n / 1000, n % 9000)));
    const property = fc.asyncProperty(numbers, numbers, locale, locale, async (before, after, writer, reader) => {
      const all = [...before, 0.5, ...after].map((number) => number || 0);
      const file = column(all.map((number) => number.toLocaleString(writer)));
      expect((await values(file, "NUMBER", { locale: reader }))[0]).toEqual(all);
    });
    await fc.assert(property, { seed: 12, numRuns: 60 });
  });
});

describe("a request", () => {
  const fields = fieldsOf(["a:LIST", "a[]:NUMBER", "b?:NUMBER"], [{ path: "a[]", default: "2.500" }]);

  it("has one decimal sign in each field, which leaves a default alone", async () => {
    expect(await check(fields, { a: ["1.250", "0.5"], b: "1.250" }, { locale: "de" })).toEqual({
      a: ["#1.25", "#0.5"],
      b: "#1250",
    });
    expect(await check(fields, { a: ["1.250", null, "0,5"] }, { locale: "de" })).toEqual({
      a: ["#1250", "#2.5", "#0.5"],
    });
  });

  it("is warned of a point that is read as grouping, unless the data's locale is stated", async () => {
    const warnings = async (options) =>
      (await createValidator(fields, DEFAULT_LIMITS)({ a: ["1.250"] }, options)).warnings;
    expect(await warnings({ locale: "de" })).toEqual([
      {
        code: "AMBIGUOUS_NUMBER",
        path: "a[0]",
        message:
          '"1.250" is read as 1250, since the locale marks thousands with a point. Write 1250 or 1.2500, or give a dataLocale that says which.',
      },
    ]);
    expect(await warnings({ locale: "de", hasDataLocale: true })).toEqual([]);
  });

  it("keeps the point of a Decimal in every locale", async () => {
    const a = ["1.250", "-999.999", "0.10000000000000000001"].map((text) => DecimalScalar.parseValue(text));
    expect(await check(fields, { a: a.slice(0, 2), b: a[2] }, { locale: "de" })).toEqual({
      a: ["#1.25", "#-999.999"],
      b: "#0.10000000000000000001",
    });
  });
});

it.each([
  [" $(1,234.50)", -1234.5],
  ["($1,234.50)", -1234.5],
  ["(1.234,50) €", -1234.5],
  ["(1.234,50 €)", -1234.5],
  ["-$   5.00", -5],
  ["€ -5", -5],
  ["1.234,50- €", -1234.5],
  ["▲500", -500],
  ["(5%)", -0.05],
  ["(5)%", -0.05],
  ["Fr. 12.–", 12],
  ["1 200,50 zł", 1200.5],
  [" $-   ", 0],
  [" -   € ", 0],
  ["$-??", 0],
])("reads the amount %j", async (text, number) => {
  expect(await values(column([text]), "NUMBER")).toEqual([[number], []]);
});

it("tells that a bare dash is zero, and takes no double sign", async () => {
  expect(await values(column(["-"]), "NUMBER")).toEqual([[0], ["AMBIGUOUS_NUMBER row 2, column A (x)"]]);
  expect((await values(column(["(-5)", "--5"]), "NUMBER"))[0]).toEqual(["(-5)", "--5"]);
});

it("reads PostgreSQL's booleans", async () => {
  expect(await values("x\nt\nf", "BOOLEAN")).toEqual([[true, false], []]);
});

describe("a year of two digits", () => {
  it.each([
    ["3/4/26", "en-US", "3/4/2026"],
    ["4-Mar-26", "en-US", "4-Mar-2026"],
    ["Mar 4, 47", "en-US", "Mar 4, 1947"],
    ["04.03.46 14:30", "de", "04.03.2046 14:30"],
    ["26/3/4", "ja", "2026/3/4"],
  ])("%s in %s", async (text, locale, expected) => {
    vi.setSystemTime("2026-06-01");
    onTestFinished(() => void vi.useRealTimers());
    expect(await values(column([text, text]), "DATE", { locale })).toEqual([
      [expected, expected],
      ["SHORT_YEAR row 2, column A (x)"],
    ]);
  });

  it("needs a locale, and leaves whole years alone", async () => {
    expect(await read("x\n3/4/26", ["x:DATE"])).toMatch(/does not say its century.*or give a locale/);
    const whole = ["2026-03-04", "4 March 2026", "3/4/2026 10:30"];
    expect(await values(column(whole), "DATE", { locale: "ja" })).toEqual([whole, []]);
  });
});

describe("a code page", () => {
  it.each([
    ["cp1250", "Jiří Dvořák"],
    ["cp1252", "Jürgen Müller"],
  ])("%s is certain for %s", async (page, name) => {
    expect(await values(iconv.encode(`x\n${name}`, page), "TEXT")).toEqual([[name], []]);
  });

  it.each(["Ivan Kovačević", "Petrović"])("is told by the spelling of %s", async (name) => {
    expect((await values(iconv.encode(`x\n${name}`, "cp1250"), "TEXT"))[0]).toEqual([name]);
  });

  it("is warned of where another fits as well, unless the locale says which", async () => {
    const file = iconv.encode("x\nKateřina", "cp1250");
    expect((await values(file, "TEXT"))[1]).toEqual(["GUESSED_ENCODING"]);
    expect((await values(file, "TEXT", { locale: "de" }))[1]).toEqual(["GUESSED_ENCODING"]);
    expect(await values(iconv.encode("x\n堡呆惧宫堡呆惧宫", "gbk"), "TEXT")).toEqual([
      ["堡呆惧宫堡呆惧宫"],
      ["GUESSED_ENCODING"],
    ]);
    expect(await values(file, "TEXT", { locale: "de", dataLocale: "cs" })).toEqual([["Kateřina"], []]);
  });
});
