import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { failure, kindsOf, render } from "../support/render.js";
import { docx } from "../support/word.js";

const textOf = async (template, data, options) => (await render(docx(template), data, options)).text;

describe("groups and tests", () => {
  it("finds kinds through ?group_by, and groups equal numbers however they are written", async () => {
    const template = "<#list xs?group_by(x -> x.year * 1) as g>${g.key}=${g.items?map(i -> i.net)?sum};</#list>";
    expect(await kindsOf(docx(template))).toEqual({ xs: "LIST", "xs[].year": "NUMBER", "xs[].net": "NUMBER" });
    const xs = [
      { year: 2, net: 1 },
      { year: 1, net: 5 },
      { year: "2.0", net: 2 },
    ];
    expect(await textOf(template, { xs })).toBe("2=3;1=5;");
  });

  it("asks ?truthy of any JSON, and of a field that is printed too", async () => {
    const values = [null, false, 0, "", [], true, 2, "no", [0], {}];
    const said = await Promise.all(values.map((x) => textOf("${x?truthy?then('y', 'n')}", { x })));
    expect(said.join("")).toBe("nnnnnyyyyy");
    expect(await textOf("<#if x?truthy>${x}<#else>none</#if>", { x: 0 })).toBe("none");
  });
});

describe("numbers in words", () => {
  it.each([
    ["${n?words}", 42, "de-AT", "zweiundvierzig"],
    ["${n?words}", 42, "zh-CN", "四十二"],
    ["${n?words('CNY')}", "1234.56", "zh-CN", "壹仟贰佰叁拾肆圆伍角陆分"],
    ["${n?words('EUR')}", 1.005, "de", "ein Euro"],
    ["${n?words('EUR')}", "2.5", "en", "two euro and fifty cents"],
    ["${n?words('CHF')}", "2.5", "en", "two and 50/100 Swiss francs"],
    ["${n?words('CHF')}", "1", "en", "one Swiss franc"],
  ])("%s of %s in %s", async (template, n, locale, expected) => {
    expect(await textOf(template, { n }, { locale })).toBe(expected);
  });

  it.each([
    [1, "cy", "in the locale cy"],
    ["1e20", "en", "too large"],
  ])("refuses %s in %s", async (n, locale, message) => {
    const { problems } = await failure(textOf("${n?words}", { n }, { locale }));
    expect(problems).toMatchObject([{ path: "n", message: expect.stringContaining(message) }]);
  });
});

describe("dates and rounding", () => {
  it("ends a short month, and keeps the time of day across summer time", async () => {
    expect(await textOf("${d?plus_months(1)?string.iso}", { d: "2028-01-31" })).toBe("2028-02-29");
    const template = "${d?plus_days(1)?string('d HH:mm')}";
    expect(await textOf(template, { d: "2026-03-28T11:00:00Z" }, { timeZone: "Europe/Berlin" })).toBe("29 12:00");
  });

  it("prints no negative zero", async () => {
    expect(await textOf("${n?currency('EUR')} ${n?string('0.00;(0.00)')} ${n?string.percent}", { n: -0.001 })).toBe(
      "€0.00 0.00 0%",
    );
  });
});

describe("work in loops", () => {
  const xs = Array.from({ length: 2000 }, (_, n) => ({ n }));
  const limited = { compile: { limits: { loopTurns: 10_000 } } };

  it("sums once what does not depend on the item", async () => {
    const template =
      "<#list xs as x><#if x?is_last>${x.n}/</#if><#assign total = xs?map(i -> i.n)?sum></#list>${total}";
    expect(await textOf(template, { xs }, limited)).toBe("1999/1999000");
  });

  it("sums anew when a variable that it reads has changed", async () => {
    const template = "<#assign k = 0><#list 1..3 as x><#assign k++>${xs?filter(i -> i.n lt k)?size}</#list>";
    expect(await textOf(template, { xs })).toBe("123");
  });

  it("never lets a list that grows change a copy of it", async () => {
    const template =
      "<#assign a = []><#list 1..3 as x><#assign a = a + [x]><#if x == 2><#assign b = a></#if>${a?sum}</#list> ${b?size}${a?size}";
    expect(await textOf(template, {})).toBe("136 23");
  });
});

describe("a value that nearly matches", () => {
  it.each([
    ['<#if k == "Open">x</#if>', " open", ["k"]],
    ['<#switch k><#case "Open">x</#switch>', "OPEN", ["k"]],
    ['${["Open"]?seq_contains(k)}', "open", ["k"]],
    ['<#if k == "Open">x</#if>', "Closed", []],
    ['<#if k == "Open" || k == "open">x</#if>', "open", []],
  ])("in %s, as %j", async (template, k, expected) => {
    const paths = [];
    await (await compile(docx(template))).render({ k }, { onWarning: ({ path }) => paths.push(path) });
    expect(paths).toEqual(expected);
  });
});
