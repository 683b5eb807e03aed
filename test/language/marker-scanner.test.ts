import { describe, expect, it } from "vitest";
import { describeProblem } from "../../src/errors/docgate-error.js";
import { mapExpression, mapTagExpressions } from "../../src/language/map-expression.js";
import { MarkerScanner } from "../../src/language/marker-scanner.js";
import { matchBlocks } from "../../src/language/match-blocks.js";
import { parseExpression } from "../../src/language/parse-expression.js";
import { compile, problemsOf, render } from "./support.js";

function scan(...paragraphs) {
  const faults = [];
  const scanner = new MarkerScanner(faults);
  const spans = paragraphs.map((text, index) => scanner.scan(text, `paragraph ${index + 1}`));
  scanner.finish();
  const describeSpan = (text) => (span) =>
    `${span.tag ? `${span.tag.role} ${span.tag.name}` : span.type} ${text.slice(span.start, span.end)}`;
  return {
    spans: spans.map((found, index) => found.map(describeSpan(paragraphs[index]))),
    tags: spans.flat().flatMap((span) => span.tag ?? []),
    faults: faults.map(describeProblem),
  };
}

describe("the scanner", () => {
  it("finds each kind of marker with its extent", () => {
    expect(scan("a ${x} #{ y }Label; @{z!} <#if a>[#else]</#if><#pagebreak><@m/>").spans).toEqual([
      [
        "print ${x}",
        "checkbox #{ y }",
        "picture @{z!}",
        "open if <#if a>",
        "branch else [#else]",
        "close if </#if>",
        "single pagebreak <#pagebreak>",
        "single call <@m/>",
      ],
    ]);
  });

  it.each([
    "{{x}} $5 \\ {y} $ {z}",
    "a < b, #1, [#1], <# of days",
    "[#hashtag] and [@citation, p. 4]",
    "x@example.com",
  ])("leaves %s as text", (text) => expect(scan(text)).toMatchObject({ spans: [[]], faults: [] }));

  it("carries a comment across paragraphs", () => {
    expect(scan("a <#-- one --> b <#-- ${two", "${three}", "four --> ${x}").spans).toEqual([
      ["single comment <#-- one -->", "open comment <#-- ${two"],
      [],
      ["close comment four -->", "print ${x}"],
    ]);
  });

  it("carries noparse across paragraphs", () => {
    expect(scan("<#noparse>${a", "<#if>", "${b}</#noparse>${c}").spans).toEqual([
      ["open noparse <#noparse>"],
      [],
      ["close noparse </#noparse>", "print ${c}"],
    ]);
  });

  it("reports every mistyped marker with its place, and goes on", () => {
    expect(scan("${open and ${x}", "${}", "<#-- never")).toMatchObject({
      spans: [["print ${x}"], [], ["open comment <#-- never"]],
      faults: [
        "paragraph 1: ${open and is never closed; add }",
        "paragraph 2: ${}: the marker is empty; put a field's name between the braces",
        "paragraph 3: <#-- never is never closed; add -->",
      ],
    });
  });

  it("reads the tags that the host replaces", () => {
    expect(scan("<#include “terms”><#columns xs as x>").tags).toMatchObject([
      { name: "include", role: "single", expressions: [{ type: "string", value: "terms" }] },
      { name: "columns", role: "open", expressions: [{ type: "variable", name: "xs" }], binds: ["x"] },
    ]);
  });
});

describe("what Word does to typed text", () => {
  it.each([
    ["${note!“none”}", {}, "none"],
    ["${note!”none”}", {}, "none"],
    ["${note!„keine“} ${note!‚keine‘}", {}, "keine keine"],
    ["${note!«\u00a0rien\u00a0»}", {}, "rien"],
    ['${note!"mixed”}, "quoted"', {}, 'mixed, "quoted"'],
    ["${note!‘it’s gone’}", {}, "it’s gone"],
    ["${note!\"say “hi”\"} ${note!'it’s'}", {}, "say “hi” it’s"],
    ["${note!“say “hi” now”}", {}, "say “hi” now"],
    ["${\u00a0name\u202f!\u200b}", { name: "N" }, "N"],
    ["${my-name} ${my\u2011name} ${2nd} ${姓名}", { "my-name": "a", "2nd": "b", 姓名: "c" }, "a a b c"],
    ["${a – b} ${a — b} ${a − b} ${a × b}", { a: 5, b: 2 }, "3 3 3 10"],
    ["${xs?map(x –> x)?size}${xs?map(x → x)?size}${xs?map(x \uf0e0 x)?size}${xs?size-1}", { xs: ["a"] }, "1110"],
    ["a<#– note –>b<#—note—>c<#-- note →d", {}, "abcd"],
    ["${t?string(“yyyy‘T’HH”)}", { t: "2026-03-01T09:00:00Z" }, "2026T09"],
    ["<#If a ≥ 5>big<#Else>small</#If>", { a: 5 }, "big"],
    ["<#if a > 5>big<#elseif a>=2>fair</#if> <#if a>1>!</#if>", { a: 2 }, "fair !"],
    ["<#if ok >5 left</#if> <#if ok>0052<#else>00A3</#if>", { ok: true }, "5 left 0052"],
    [
      "${constructor}${length}${this}${each}${in}",
      { constructor: "a", length: "b", this: "c", each: "d", in: "e" },
      "abcde",
    ],
  ])("is harmless in %s", (source, data, expected) => expect(render(source, data)).toBe(expected));
});

describe("a template with one mistake", () => {
  it.each([
    ["${x?uper_case}", '?uper_case is not a known built-in. Did you mean "upper_case"?'],
    ["${x?upper}", '?upper is not a known built-in. Did you mean "upper_case"?'],
    ["${x?eval}", "?eval is not allowed, since a template sees only its data"],
    ["${'a'?new()}", "?new is not allowed, since a template sees only its data"],
    ["${x?api.class}", "?api is not allowed, since a template sees only its data"],
    ["${x?interpret}", "?interpret is not allowed, since a template sees only its data"],
    ["${x.getClass().forName(y)}", "a template sees only its data, so it cannot call a method"],
    ["${.data_model}", ".data_model is not a known special variable."],
    ["${x?switch(1, 'a')}", "?switch is not supported; use <#switch> or ?then"],
    ["${x == null}", "there is no null; test a value with ??"],
    ["${first name}", "a name cannot hold a space; write first_name"],
    ["${a +}", 'expected a value but found "}"'],
    ["${a.}", 'expected a name after the dot but found "}"'],
    ["${a!'x}", "a quote is never closed"],
    ["${'C:\\Users'}", "\\U is not an escape; write \\\\ for a backslash"],
    ["${a\ufffc}", "a picture or symbol stands inside the marker"],
    ["${a!'\ufffc'}", "a picture or symbol stands inside the marker"],
    ["${x?replace('a')}", "?replace takes 2 to 3 arguments, not 1"],
    ["${x?trim(1)}", "?trim takes no arguments, not 1"],
    ["${xs?filter(1)}", "?filter takes a lambda, such as x -> x.done"],
    ["${x?counter}", "?counter works only on the variable of a <#list>, or the list of a repeated row"],
    ["${x?rich?trim}", "?rich works only as the last step of a ${…} marker"],
    ["${x?qr}", "?qr works only as the last step of a picture marker"],
    ["${xs[].a}", "[] repeats a table row, so it works only in one; elsewhere use <#list>"],
    ["${x['a.b']}", '"a.b" cannot be the name of a field'],
    ["${(1..)?size}", "a range with no end can only be listed, or slice a list or text"],
    ["${'a' * 2}", "expected a number but found text"],
    ["${xs?reverse}", "expected something to print but found a list"],
    [
      "${n?string('0.0.0')}",
      '"0.0.0" is not a number pattern: it has two decimal points; put other text in single quotes',
    ],
    [
      "${n?string('#.##0,00')}",
      '"#.##0,00" is not a number pattern: a comma groups digits and a point starts the decimals',
    ],
    ["${d?string('dd.MM.JJJJ')}", '"dd.MM.JJJJ" is not a date pattern: J means nothing; put text in single quotes'],
    ["${n?currency('Euro')}", '"Euro" is not a currency code such as EUR'],
    ["${s?replace('(', '', 'r')}", '"(" is not a regular expression'],
    ["${s?replace(p, '', 'r')}", "a regular expression must be plain text in quotes"],
    ["${xs?sort_by(k)?size}", "?sort_by takes the name of a field in quotes"],
    ["<#asign x = 1>", '#asign is not a known directive. Did you mean "assign"?'],
    ["<#import 'a' as b>", "it cannot be used here"],
    ["<#include name>", "the template's name must be plain text in quotes"],
    ["<#include 'a'>", "it cannot be used here"],
    ["<#break>", "it must stand in a loop or <#switch>"],
    ["<#nested>", "it must stand in a <#macro>"],
    ["<#local x = 1>", "it must stand in a <#macro>; use <#assign>"],
    ["<#setting local='de'>", 'local is not a known setting. Did you mean "locale"?'],
    ["<@greet/>", "there is no macro greet."],
  ])("refuses %s", (source, reason) => {
    expect(problemsOf(() => compile(`a ${source} b`))).toEqual([`here: ${source}: ${reason}`]);
  });

  it.each([
    ["<#if paid>", "<#if paid> is never closed; add </#if>"],
    ["[#list xs as x][#if a][/#list]", "[#if a] is never closed; add [/#if]"],
    ["</#list>", "</#list> closes nothing; remove it or add <#list> before it"],
    ["<#if a><#list xs as x></#if></#list>", "<#list xs as x> crosses </#if> at here; move </#list> before that"],
    ["<#else>", "<#else> stands outside any <#if> or <#list>"],
    ["<#if a><#case 1></#if>", "<#case 1> belongs in <#switch>, but stands in <#if a>"],
    ["<#if a><#else><#elseif b></#if>", "<#elseif b> cannot follow <#else>"],
    ["<#if a b>x<#else>y</#if>", '<#if a b>: expected ">" but found "b"'],
    ["<#if a>x<#else if b>y</#if>", "<#else if b>: write #elseif as one word"],
    ["<#if a x</#if>", "<#if a x is never closed; add >"],
    ["<# if a>", "<# if a>: the directive's name must follow the # directly, as in <#if …> and </#if>"],
    ["<#lsit xs as x>${x?counter}</#list>", '<#lsit xs as x>: #lsit is not a known directive. Did you mean "list"?'],
    ["<#list xs>a</#list>", '<#list xs>: add "as" and a name for the item, or an <#items> inside'],
    ["<#items as x></#items>", '<#items as x>: it must stand in a <#list> that has no "as"'],
    ["<#noparse>${a}", "<#noparse> is never closed; add </#noparse>"],
    ["<#columns xs as x></#columns>", "<#columns xs as x>: it works only when typed inside a table cell in Word"],
    ["<#macro m a></#macro><@m/>", "<@m/>: the macro needs a value for a"],
    ["<#macro m who=1></#macro><@m woh=2/>", '<@m woh=2/>: the macro has no parameter woh. Did you mean "who"?'],
    ["<#macro m></#macro><@m>", "<@m> is never closed; add </@m>, or end it with />"],
    ["<#switch a>${b}<#case 1></#switch>", "${b}: nothing may stand between <#switch> and its first <#case>"],
  ])("refuses %s", (source, message) => expect(problemsOf(() => compile(source))).toEqual([`here: ${message}`]));
});

describe("matchBlocks", () => {
  it("gives each block its branches and parent, and each single tag its block", () => {
    const { tags } = scan("<#list a as b><#sep><#if c><#break><#else></#if></#sep><#sep><#else></#list><#assign d=1>");
    const { blocks, enclosing } = matchBlocks(tags, []);
    const names = ({ open, branches, close, parent }) =>
      [open, ...branches, close, parent?.open].map((tag) => tag?.place.source);
    expect(blocks.map(names)).toEqual([
      ["<#list a as b>", "<#sep>", "<#else>", "</#list>", undefined],
      ["<#sep>", "</#sep>", "<#list a as b>"],
      ["<#if c>", "<#else>", "</#if>", "<#sep>"],
    ]);
    expect([...enclosing].map(([tag, block]) => [tag.name, block?.open.name])).toEqual([
      ["break", "if"],
      ["assign", undefined],
    ]);
  });
});

describe("expressions on their own", () => {
  it("are parsed only when the whole text is one", () => {
    expect(parseExpression("xs[].n")).toEqual({
      type: "member",
      name: "n",
      target: { type: "each", target: { type: "variable", name: "xs" } },
    });
    expect(["", "a b", "a}", "a?nope"].map(parseExpression)).toEqual([undefined, undefined, undefined, undefined]);
  });

  it("are mapped from the top, without descending into an answer", () => {
    const wrap = (node) => (node.name === "a" ? parseExpression("a.z") : undefined);
    expect(mapExpression(parseExpression("[a, b[a]!(-a)]?join(a)"), wrap)).toEqual(
      parseExpression("[a.z, b[a.z]!(-a.z)]?join(a.z)"),
    );
    expect(mapTagExpressions(scan("<#if a>").tags[0], wrap).expressions).toEqual([parseExpression("a.z")]);
  });
});
