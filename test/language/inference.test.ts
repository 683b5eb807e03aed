import { describe, expect, it } from "vitest";
import { compile, describeFields, problemsOf, renderSample } from "./support.js";

describe("kinds and optionality", () => {
  it.each([
    ["${a} ${b.c} ${d!} ${e!'x'} ${f?if_exists}", "a:TEXT b:OBJECT b.c:TEXT d:TEXT? e:TEXT? f:TEXT?"],
    ["${a.b!} ${(c.d)!} ${e!f}", "a:OBJECT a.b:TEXT? c:OBJECT? c.d:TEXT? e:TEXT? f:TEXT?"],
    ["${a!} ${a}", "a:TEXT"],
    ["<#if a>${b}<#elseif c>${d}</#if>", "a:BOOLEAN b:TEXT? c:BOOLEAN? d:TEXT?"],
    ["<#if a?? && a gt b>x</#if>${c?then(d, e)}", "a:NUMBER? b:NUMBER? c:BOOLEAN d:TEXT? e:TEXT?"],
    ["${a * b} ${c?string('0.0')} ${d?currency('EUR')} ${e?c}", "a:NUMBER b:NUMBER c:NUMBER d:NUMBER e:NUMBER"],
    ["${a?string('d.M.y')} ${b?string('HH:mm')} ${c?date} ${d?string.long}", "a:DATE b:DATETIME c:DATE d:DATE"],
    ["${a?string('y')} ${a?string('H')} ${b?string('y', 'n')}", "a:DATETIME b:BOOLEAN"],
    ["${a?number} ${b?date('d.M.y')?string('y')} ${c?localized}", "a:TEXT b:TEXT c:LOCALIZED_TEXT"],
    ["<#assign f = 'yyyy'>${a?string(f)}", "a:DATE"],
    ["${a + b} ${c + 1} ${d + ' ' + e}", "a:NUMBER b:NUMBER c:NUMBER d:TEXT e:TEXT"],
    ["${a + b} ${b?trim} ${(c + d)?upper_case} ${(e!) + (f!)}", "a:TEXT b:TEXT c:TEXT d:TEXT e:TEXT? f:TEXT?"],
    ["${'No. ' + a} ${a * 2} ${b?left_pad(3)} ${b - 1}", "a:NUMBER b:NUMBER"],
    ["<#list a + b as x>${x.n}</#list>", "a:LIST b:LIST a[].n:TEXT b[].n:TEXT"],
    ["<#if a == 'x' && b == 1 && c == true></#if>", "a:TEXT b:NUMBER? c:BOOLEAN?"],
    ["<#if a lt b></#if>${b?string('y')}<#if c lt .now></#if>", "a:DATE b:DATE c:DATE"],
    ["<#if a == b></#if><#if b == c></#if>${c * 1}", "a:NUMBER b:NUMBER c:NUMBER"],
    ["<#if a != ''>${a * 2}</#if>", "a:NUMBER"],
    ["<#switch a><#case 1>${b}</#switch>", "a:NUMBER b:TEXT?"],
    ["<#list a as x>${x.b} ${x.c!} ${d}<#else>${e}</#list>", "a:LIST a[].b:TEXT a[].c:TEXT? d:TEXT e:TEXT?"],
    ["<#list a! as x><#list x as y>${y * 1}</#list></#list>", "a:LIST? a[]:LIST a[][]:NUMBER"],
    ["<#list a><#items as x>${x_index}${x.b}<#sep>${c}</#items></#list>", "a:LIST a[].b:TEXT c:TEXT?"],
    ["<#list a as x><#if x.skip><#continue></#if>${x.b}</#list>", "a:LIST a[].skip:BOOLEAN a[].b:TEXT?"],
    ["${a?size}<#list b as x>.</#list>", "a:LIST b:LIST"],
    ["${a?sum} ${b?join(',')} ${c?map(x -> x.n)?max}", "a:LIST a[]:NUMBER? b:LIST b[]:TEXT? c:LIST c[].n:NUMBER"],
    ["<#list a?filter(x -> x.ok)?sort_by('n') as y>${y.m}</#list>", "a:LIST a[].ok:BOOLEAN a[].n:TEXT? a[].m:TEXT?"],
    ["<#list a?sort_by(['b', 'c']) as x></#list>", "a:LIST a[].b:OBJECT a[].b.c:TEXT"],
    ["${[a, 1]?sort?first}", "a:NUMBER"],
    ["${a?seq_contains('x')?c} ${[1, 2]?seq_contains(b)?c}", "a:LIST a[]:TEXT? b:NUMBER"],
    ["${a[0].b} ${c?first} ${d[0..2]}", "a:LIST a[].b:TEXT? c:LIST c[]:TEXT? d:TEXT"],
    ["${a[0]}. ${a}<#assign top = b[0..1]><#list top as x>${x.c}</#list>", "a:TEXT b:LIST b[].c:TEXT?"],
    ["${{'a': 'x'}[k]} ${o['m']}", "k:TEXT o:OBJECT o.m:TEXT"],
    ["<#assign c = order.customer>${c.name}", "order:OBJECT order.customer:OBJECT order.customer.name:TEXT"],
    ["<#assign a = a!0>${a + 1}", "a:NUMBER?"],
    ["<#if c><#assign v = 1><#else><#assign v = 2></#if>${v}", "c:BOOLEAN"],
    ["<#assign v = a>${v?upper_case}<#assign v = b>${v * 2}", "a:TEXT b:NUMBER"],
    ["<#if !a??><#assign a = []></#if><#list a as x>${x.b}</#list>", "a:LIST? a[].b:TEXT"],
    ["<#assign s = ''><#list a as x><#assign s += x.n></#list>", "a:LIST a[].n:TEXT"],
    ["<#assign t = 0><#list a as x><#assign t += x.n></#list>", "a:LIST a[].n:NUMBER"],
    ["<#list a as x><#if last?? && last.g == 1></#if><#assign last = x></#list>", "a:LIST a[].g:NUMBER?"],
    [
      "<#macro m p q=d>${p.a * q}</#macro><@m p=x/><@m p=y q=z/>",
      "x:OBJECT d:NUMBER x.a:NUMBER y:OBJECT z:NUMBER? y.a:NUMBER",
    ],
    ["<#macro each xs><#list xs as x><#nested x></#list></#macro><@each a; y>${y.b}</@each>", "a:LIST a[].b:TEXT"],
    ["<#macro m><#if a><#nested></#if></#macro><@m>${b}</@m><#macro unused>${c}</#macro>", "a:BOOLEAN b:TEXT?"],
  ])("of %s", (source, expected) => expect(describeFields(compile(source))).toBe(expected));

  it("follow a macro that calls itself five levels into the data", () => {
    const { fields } = compile("<#macro t ns><#list ns as n>${n.a}<#if n.c??><@t n.c/></#if></#list></#macro><@t r/>");
    expect(fields.at(-1).path).toBe("r[].c[].c[].c[].c[].a");
  });

  it.each([
    ["${a + b}", { a: "TEXT" }, "a:TEXT b:TEXT"],
    ["<#if a lt b></#if>", { b: "DATE" }, "a:DATE b:DATE"],
    ["${a * 2}", { a: "TEXT" }, "a:NUMBER"],
    ["${a?join(', ')}", { a: "CHOICES" }, "a:CHOICES"],
  ])("of %s heed the settings %j where they fit", (source, kinds, expected) => {
    expect(describeFields(compile(source, { kinds }))).toBe(expected);
  });

  it("offer the other kinds that would work", () => {
    const { fields } = compile("${a} ${b * 1} <#if c == 'x'></#if> ${d?string('y')}");
    expect(fields.map(({ alternatives }) => alternatives.join(" "))).toEqual([
      "LOCALIZED_TEXT RICH_TEXT NUMBER BOOLEAN DATE DATETIME CHOICE CHOICES WORD_XML",
      "",
      "RICH_TEXT CHOICE WORD_XML",
      "DATETIME",
    ]);
  });

  it("make options of the compared texts when a setting asks for a choice", () => {
    const { fields } = compile("<#switch a><#case 'x'><#case 'y'></#switch>", { kinds: { a: "CHOICE" } });
    expect(fields[0].options).toEqual(["x", "y"]);
  });
});

describe("uses that conflict", () => {
  it.each([
    ["${a * 2} <#if a></#if>", "a: <#if a>: it is used as true or false here, but as a number by ${a * 2}"],
    ["${a} ${a?upper_case} ${a / 2}", "a: ${a / 2}: it is used as a number here, but as text by ${a?upper_case}"],
    ["${a} ${a.b}", "a: ${a.b}: it is used as an object here, but as something to print by ${a}"],
    ["${a}<#list a as x></#list>", "a: <#list a as x>: it is used as a list here, but as something to print by ${a}"],
    ["<#list a as x></#list>${a}", "a: ${a}: it is used as something to print here, but as a list by <#list a as x>"],
    [
      "<#list a as x>${x}${x.b}</#list>",
      "a[]: ${x.b}: it is used as an object here, but as something to print by ${x}",
    ],
    [
      "${a?string('y')}${a?string('0')}",
      "a: ${a?string('0')}: it is used as a number here, but as a date by ${a?string('y')}",
    ],
    [
      "${a * 1}${b?string('y')}<#if a == b></#if>",
      "b: <#if a == b>: it is used as a number here, but as a date by ${b?string('y')}",
    ],
  ])("name both places in %s", (source, message) => {
    expect(problemsOf(() => compile(source))).toEqual([`here: ${message} at here`]);
  });
});

describe("sample data", () => {
  it.each([
    "a",
    "!a",
    "a == 'open' && b != 'open'",
    "a == 5 && b != 12",
    "a gt 100 && a lt 102",
    "a gt 0.2 && a lt 0.3",
    "100 lt a",
    "a lt 0",
    "!(a lt 100)",
    "a gt b && c == d",
    "a?string('y')?has_content && a gt .now",
    "!a?? || a == 'x'",
    "a?number == 1 && b?number gt 500 && c?number gt 0 && c == '7'",
    "a?size gt 5",
    "a?length gte 40",
    "a?trim?lower_case == 'yes'",
    "a?seq_contains('choking')",
    "['x', 'y']?seq_contains(a)",
    "a?starts_with('DE') && a?contains('-') && a?ends_with('!')",
    "a?split(',')?seq_contains('x')",
    "a?filter(x -> x.n gt 1000)?size gt 0",
    "(a!'') == '1'",
  ])("takes the branch of %s", (condition) => {
    expect(renderSample(`<#if ${condition}>taken<#else>missed</#if>`)).toBe("taken");
  });

  it.each([
    ["<#switch a><#case 'k'>first<#break><#default>other</#switch>", "first"],
    ["${a?number + 1} ${b?date('dd/MM/yyyy')?string('yyyy')} ${c?boolean?c}", "13 2026 true"],
    ["${a?substring(0, 4)?number gt 0} ${a[15..19]?length}", "true 5"],
    ["${(a[6].b)??} ${a[6].b?length gt 0} ${c[i]??} ${c[i]?length gt 0}", "true true true true"],
    ["${a?split('-')[3]?number} ${b?substring(0, b?index_of('@'))}", "12 12"],
    ["<#if b == 0></#if>${(a / b)??} ${(a / (c - d))??} ${(a / (e - 12))??} ${a % rate lt 2}", "true true true true"],
    ["<#list 1..total as i>${i}</#list> ${a?currency(code)} ${a?string(pattern)}", "123 €12.00 12.00"],
    ["${{'x': 'X', 'y': 'Y'}[key]}", "X"],
    ["<#macro t n><#if n.a == 1></#if><#list n.c as c><@t c/></#list></#macro><@t r/>done", "done"],
    ["<#macro t ns><#list ns as n><#if n.c??><@t n.c/></#if></#list></#macro><@t r/>done", "done"],
  ])("generates %s", (source, expected) => expect(renderSample(source)).toBe(expected));
});
