import { describe, expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { parseExactJson } from "../../src/records/exact-json.js";
import { failure, kindsOf, refusalOf, render } from "../support/render.js";
import { docx, p, word2003 } from "../support/word.js";

const textOf = async (template, data) => (await render(docx(template), data)).text;

describe("a map", () => {
  it("has values of one kind, which are checked like a list's items", async () => {
    const file = docx("<#list stock as name, item>${name}${item.count + 1}</#list>");
    expect(await kindsOf(file)).toEqual({ stock: "MAP", "stock[].count": "NUMBER" });
    const { problems } = await failure(render(file, { stock: { nuts: { count: "many" } } }));
    expect(problems).toMatchObject([{ path: "stock.nuts.count" }]);
    expect((await compile(file)).jsonSchema().properties.stock.additionalProperties.required).toEqual(["count"]);
  });

  it("keeps the order that JSON or a Map has", async () => {
    const template = "${m?keys?join(',')} ${m?values?join(',')} ${m?size}";
    expect(await textOf(template, parseExactJson('{"m": {"2026": "a", "b": "b", "2025": "c"}}'))).toBe(
      "2026,b,2025 a,b,c 3",
    );
    expect(
      await textOf(template, {
        m: new Map([
          [2, "a"],
          [1, "b"],
        ]),
      }),
    ).toBe("2,1 a,b 2");
  });

  it("is read by a key or a name once it is known as one, and a bare index stays a list's", async () => {
    const template = "${m[k]} ${m.total} <#list m><#items as a, b>${a}${b}</#items></#list>";
    expect(await textOf(template, { m: { x: 1, total: 2 }, k: "x" })).toBe("1 2 x1total2");
    await render(docx(template));
    expect(await kindsOf(docx("${m[k]}"))).toMatchObject({ m: "LIST", k: "NUMBER" });
  });
});

describe("FreeMarker's further language", () => {
  it("reads getters in a hand-edited .ftl, and refuses them where markers are typed", async () => {
    const getters = "${a.getName()} ${a.isOpen()} ${a.getURL()} ${xs.size()}";
    const ftl = word2003(`<#if true>${p(getters).markup}</#if>`);
    expect((await render(ftl, { a: { name: "n", open: true, URL: "u" }, xs: [1] })).text).toBe("n true u 1");
    expect(await refusalOf(docx("${xs.size()}"))).toEqual([expect.stringContaining("cannot call a method")]);
  });

  it.each([
    ["<#function fact n><#if n lt 2><#return 1></#if><#return n * fact(n - 1)></#function>${fact(x)}", { x: 5 }, "120"],
    ["<#function f a b=2><#return a * b></#function>${f(x)} ${f(x, 3)}", { x: 5 }, "10 15"],
    ["<#attempt>a${x}<#recover>b</#attempt>", {}, "b"],
    ["<#attempt>a${x}<#recover>b</#attempt>", { x: 1 }, "a1"],
    ["${x?matches('a|ab')?c} ${x?matches('A', 'i')?c}", { x: "ab" }, "true false"],
    ["${x?url} ${x?url_path}", { x: "a b/é" }, "a%20b%2F%C3%A9 a%20b/%C3%A9"],
    [
      "${d?datetime?long?c} ${n?number_to_date?string('yyyy-MM-dd')}",
      { d: "1970-01-01T00:00:01Z", n: 86_400_000 },
      "1000 1970-01-02",
    ],
    ["<#setting number_format='0.00'>${a} ${b}", { a: 1.5, b: "1.5" }, "1.50 1.5"],
  ])("%s", async (template, data, expected) => {
    expect(await textOf(template, data)).toBe(expected);
  });

  it("finds the kinds of a function's arguments, and refuses any other call", async () => {
    expect(await kindsOf(docx("<#function net item><#return item.price * 2></#function>${net(line)}"))).toEqual({
      line: "OBJECT",
      "line.price": "NUMBER",
    });
    expect(await refusalOf(docx("${a.delete()}"))).toEqual([expect.stringContaining("cannot call a method")]);
  });
});
