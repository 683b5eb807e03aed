import { describe, expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { docx, field, p, png, table, xml } from "../support/word.js";
import { rendered, textFrom } from "./converted.js";

const DATA = {
  name: "Ada",
  paid: true,
  late: false,
  zero: 0,
  total: 1234.565,
  day: "2026-03-01",
  tags: ["a", "b"],
  none: [],
  buyer: { name: "Bo", city: "Cork" },
  parts: [
    { code: "A", count: 2, bits: [{ size: 1 }, { size: 2 }] },
    { code: "B", count: 5, name: "own", bits: [] },
  ],
};

/** `¶` parts paragraphs. */
const CASES = {
  docxtemplater: [
    ["No. #{name} ${name} [{missing}{a.b.c}]", "No. #Ada $Ada []"],
    ["{#paid}yes{/paid}{^paid}no{/paid}{#late}late{/}{^none}empty{/none}", "yesempty"],
    ["{#zero}{zero}{/zero}|{zero}|{#name}{.}{/name}", "|0|Ada"],
    ["{#tags}{$index}{.} {/tags}", "0a 1b "],
    ["{#buyer}{city} {name} {total}{/buyer}", "Cork Bo 1234.565"],
    ["{#parts}{code}:{name} {#bits}{code}{size}{/bits};{/parts}", "A:Ada A1A2;B:own ;"],
    ["{#parts}{#count > 2 && code == “B”}big{/}{/parts}", "big"],
    ["{-w:p tags}- {.}{/tags}¶end", "- a¶- b¶end"],
    ["{#tags}¶{.}¶{/tags}", "a¶b"],
    ["{name | upper} {name + buyer.city} {total + 1} {paid ? 'x' : 'y'} {tags.length}", "ADA AdaCork 1235.565 x 2"],
    ["{{name}} {x}", "Ada {x}"],
    ["{twice = total * 2}{twice} {buyer.¶city}", "2469.13 Cork"],
  ],
  "easy-template-x": [["{# parts}{code}{/ other}", "AB"]],
  "poi-tl": [
    ["{{?tags}}{{=#this}}{{?_has_next}}, {{/_has_next}}{{/tags}} [see]", "a, b [see]"],
    ["{{?late==false}}ok{{/}}{{?note == null or note == ''}}!{{/}}{{?none.size() == 0}}0{{/}}", "ok!0"],
  ],
  handlebars: [
    ["{{#each parts}}{{@index}}{{code}}{{name}}{{../name}}{{#unless @last}},{{/unless}}{{/each}}", "0AAda,1BownAda"],
    ["{{#if late}}a{{else if (eq name 'Ada')}}b{{else}}c{{/if}}{{! note }}", "b"],
    ["{{#with buyer}}{{{city}}} {{@root.name}}{{/with}}{{#each none}}{{this}}{{else}}-{{/each}}", "Cork Ada-"],
    ["{{#docxList tags}}{{this}}{{/docxList}}", "a¶b"],
  ],
  carbone: [
    [
      "{d.name:upperCase()} {d.total:formatN(2)} {d.day:formatD('DD-MMM-YY')} {d.day:formatD(LL)} {x}",
      "ADA 1,234.57 01-Mar-26 March 1, 2026 {x}",
    ],
    [
      "{d.fax:ifEM():show(None)} {d.name:ifEM():show(None)} {d.zero:ifEQ(0):show('a:b'):elseShow(.name)}",
      "None Ada a:b",
    ],
    [
      "{d.name:ifEQ(Bo):or(.paid):ifEQ(true):showBegin}in{d.name:showEnd}{d.name:ifNEM:hideBegin}out{d.name:hideEnd}",
      "in",
    ],
    ["{#p = d.parts}¶{$p[i]code}¶{$p[i].bits[i].size}¶{$p[i].bits[i+1].size}¶{$p[i+1].code}¶end", "¶A¶1¶2¶B¶end"],
    ["{d.parts[i].code}, {d.parts[i+1].code}.", "A, B, ."],
    [
      "{d.parts[i, count > 2].code}¶{d.parts[i+1, count > 2].code}¶{d.parts[code='A'].count} {d.parts[i=1].code}",
      "B¶2 B",
    ],
    ["{d.late:ifEQ(true):showBegin}¶{d.parts[i].code}¶{d.parts[i+1].code}{d.late:showEnd}¶end", "end"],
    ["{d.parts[0].count:formatC}{c.now:ifEM:show(never):elseShow(!)}", "$2.00!"],
    ["{#p = d.parts}{$p[i].¶code}{d.parts[i]}¶{$p[i+1]¶.code}¶end", "A¶B¶end"],
    ["gone{d.paid:ifEQ(true):drop(p)}¶end", "end"],
  ],
  docxtpl: [
    ["{% for t in tags %}{{ loop.index }}{{ t|upper }}{% if not loop.last %},{% endif %}{% endfor %}", "1A,2B"],
    ["{%p if late %} dropped¶a¶{%p elif 'b' in tags and name is defined %}¶b¶{%p else %}¶c¶{%p endif %}", "b"],
    [
      "{{ '%.1f'|format(total) }} {{ '{:,.0f}'.format(total) }} {{ day.strftime('%d of %B') }}",
      "1234.6 1,235 01 of March",
    ],
    [
      "{{ fax|default('none') }} {{ tags|join(', ') }} {{ 'x' if zero else name ~ '!' }} {{ fax or name }}",
      "none a, b Ada! Ada",
    ],
    ["{% for part in parts if part.count > 2 %}{{ part.code }}{% endfor %}{{ parts|sum(attribute='count') }}", "B7"],
    ["{% set n = parts|length %}{{ n * 2 }}{# why #} {{ name[:2] }} {{ parts[-1].code }}", "4 Ad B"],
    ["{% for k, v in buyer.items() %}{{ k }}={{ v }};{% endfor %}", "name=Bo;city=Cork;"],
    ["a ¶{%- if paid -%}¶b{% if ¶paid %}c{% endif %}{% endif %}", "abc"],
    ["{% if paid is true and late is false and fax is not true %}ok{% endif %}", "ok"],
    ["{% for p in parts|sort(attribute='count', reverse=True) %}{{ p.code }}{% endfor %}", "BA"],
    ["{{ showifdef('buyer.fax') }}{{ showifdef('name') }}{% if not defined('a.b') %}!{% endif %}", "Ada!"],
    ["${x} <#if> {{ name }}", "${x} <#if> Ada"],
  ],
  "docx-templates": [
    ["+++FOR t IN tags++++++$idx++++++= $t.toUpperCase()++++++END-FOR t+++", "0A1B"],
    ["+++ALIAS n INS name++++++*n+++ +++`${name}!`+++ +++total.toFixed(2)+++", "Ada Ada! 1234.57"],
    ["+++IF parts.filter(p => p.count > 2).length === 1+++one+++END-IF+++", "one"],
    ["+++Math.floor(total)+++ +++name()+++ +++LINK ({ url: 'https://example.com', label: name })+++", "1234 Ada Ada"],
    ["{EXEC twice = total * 2}{twice} {buyer?.fax ?? '-'}", "2469.13 -"],
  ],
  velocity: [
    ["#foreach($p in $parts)$foreach.count$p.getCode()#if($p.count > 2)!#{else}?#end#end $!{name} $5", "1A?2B! Ada $5"],
  ],
  phpword: [["${name}¶${parts}¶${code}¶${/parts}", "Ada¶A¶B"]],
};

describe.each(Object.entries(CASES))("%s", (from, cases) => {
  test.each(cases)("%s", async (text, expected) => {
    expect(await textFrom(from, text, DATA)).toBe(expected);
  });
});

const PARTS = [
  ["A", "2"],
  ["B", "5"],
];

test.each([
  ["docxtemplater", [["{#parts}{code}", "{count}{/parts}"]], PARTS],
  [
    "docxtemplater",
    [["{-w:tr tags}{.}{/tags}", "x"]],
    [
      ["a", "x"],
      ["b", "x"],
    ],
  ],
  [
    "easy-template-x",
    [["{#parts [loopOver: “row”]}{code}{/}", "x"]],
    [
      ["A", "x"],
      ["B", "x"],
    ],
  ],
  [
    "poi-tl",
    [
      ["{{parts}}Code", "Count"],
      ["[code]", "[count]"],
    ],
    [["Code", "Count"], ...PARTS],
  ],
  ["handlebars", [["{{#docxTable parts}}{{code}}", "{{count}}{{/docxTable}}"]], PARTS],
  [
    "carbone",
    [
      ["{d.parts[i].code}", "{d.parts[i].count}"],
      ["{d.parts[i+1].code}", "copy"],
    ],
    PARTS,
  ],
  ["carbone", [["x", "{d.parts[i].code}", "{d.parts[i+1].code}"]], [["x", "A", "B"]]],
  [
    "docxtpl",
    [
      ["{%tr for p in parts %}", "dropped"],
      ["{{ p.code }}", "{{ p.count }}"],
      ["{%tr endfor %}", ""],
    ],
    PARTS,
  ],
  [
    "docxtpl",
    [
      ["Code", "Count{% for p in parts %}"],
      ["{{ p.code }}", "{{ p.count }}{% endfor %}"],
    ],
    [["Code", "Count"], ...PARTS],
  ],
  [
    "docxtpl",
    [
      ["{% for p in parts %}{{ p.code }}", "{{ p.count }}"],
      ["{% endfor %}Total", "9"],
    ],
    [...PARTS, ["Total", "9"]],
  ],
  [
    "docxtpl",
    [["Head{% if late %}"], ["late{% else %}"], ["{% if late %}x{% else %}in time{% endif %}{% endif %}"]],
    [["Head"], ["in time"]],
  ],
  [
    "docxtpl",
    [["Head{% for t in tags %}{% if loop.index % 2 == 1 %}"], ["{{ t }}{% endif %}{% endfor %}"]],
    [["Head"], ["a"]],
  ],
  ["docxtpl", [["x", "{%tc for t in tags %}", "{{ t }}", "{%tc endfor %}"]], [["x", "a", "b"]]],
  ["docxtpl", [["x", "{%tc if late %}", "late", "{%tc endif %}"]], [["x"]]],
  ["docx-templates", [["+++FOR t IN tags+++", "+++$t+++", "+++END-FOR t+++"]], [["a", "b"]]],
  ["phpword", [["${code}", "${count}"]], PARTS, { code: DATA.parts }],
])("the rows of %s: %j", async (from, rows, expected, data = DATA) => {
  expect((await rendered(from, [table(...rows)], data, { rows: ["code"] })).rows).toEqual(expected);
});

const merge = (text) => field(` MERGEFIELD ${text} \\* MERGEFORMAT `, "«shown»");

test("Velocity's directives go before or after their row, wherever in it they are typed", async () => {
  const start = merge('"@before-row#foreach($p in $parts) #if($p.count > 2)"');
  const rows = table(
    [p(start, "big $p.code", merge("@after-row#else")), "x"],
    [p("small $p.code", merge('"@after-row#end #end"')), "$foreach.count"],
    [p(merge('"@after-row#if($late)"')), "head"],
    ["late", ""],
    [p(merge("@before-row#end")), "foot"],
  );
  expect((await rendered("velocity", [rows], DATA)).rows).toEqual([
    ["small A", "1"],
    ["big B", "x"],
    ["", "head"],
    ["", "foot"],
  ]);
});

test("Velocity's merge fields", async () => {
  const row = [
    p(merge('"@before-row#foreach($p in $parts)"'), merge("$p.code"), merge("@after-row#end")),
    p(merge("${p.count}")),
  ];
  expect((await rendered(undefined, [table(row)], DATA)).rows).toEqual(PARTS);
});

test("{% vm %} merges cells", async () => {
  const rows = table(["{%tr for p in parts %}", ""], ["{% vm %}{{ name }}", "{{ p.code }}"], ["{%tr endfor %}", ""]);
  expect((await rendered("docxtpl", [rows], DATA)).merges(0)).toEqual(["restart", "continue"]);
});

test.each([
  ["docxtemplater", "{%logo}"],
  ["poi-tl", "{{@logo}}"],
  ["docxtpl", "{{ logo }}"],
  ["phpword", "${logo:40:40}"],
  ["phpword", "${logo}", { samples: [], pictures: ["logo"] }],
])("a picture of %s: %s", async (from, text, options) => {
  const logo = png(3, 3);
  expect((await rendered(from, [text], { logo: logo.toString("base64") }, options)).pictures()).toEqual([logo]);
});

test("{% cellbg %} colours its cell, and {% hm %} merges to the left", async () => {
  const row = ["{% cellbg ink %}x", "{%tc for t in tags %}", "{% hm %}{{ name }}", "{%tc endfor %}"];
  const result = await rendered("docxtpl", [table(row)], { ...DATA, ink: "FF0000" });
  expect([result.rows, result.all("w:shd").map(({ attributes }) => attributes["w:fill"])]).toEqual([
    [["x", "Ada"]],
    ["FF0000"],
  ]);
});

test("Carbone's data that is a list gets a name", async () => {
  const rows = table(["{d[i].code}"], ["{d[i+1].code}"]);
  const result = await rendered("carbone", [rows], { items: DATA.parts });
  expect([result.rows, result.conversion.places[0].note]).toEqual([[["A"], ["B"]], expect.stringContaining('"items"')]);
});

describe("a bookmark with one end in what the conversion removes stays whole", () => {
  const [start, end] = [xml('<w:bookmarkStart w:id="1" w:name="mark"/>'), xml('<w:bookmarkEnd w:id="1"/>')];
  const [item, next] = ["{d.parts[i].code}", "{d.parts[i+1].code}"];

  test.each([
    ["a row", [table([item], [p(start, next)]), p(end)]],
    ["a cell", [p(start), table(["x", item, p(next, end)])]],
    ["a paragraph", [p(start, item), p(next, end), "end"]],
  ])("%s", async (_, body) => {
    const result = await rendered("carbone", body, DATA);
    expect([result.values("w:bookmarkStart", "w:id"), result.values("w:bookmarkEnd", "w:id")]).toEqual([["1"], ["1"]]);
  });
});

test("without a sample, a length is that of a text which is printed, and an index shows a loop", async () => {
  const guessed = { samples: [] };
  expect(await textFrom("docxtpl", "{% if name|length %}{{ name }}{% endif %}", DATA, guessed)).toBe("Ada");
  expect(await textFrom("poi-tl", "{{?parts}}{{_index}}{{code}}{{/parts}}", DATA, guessed)).toBe("0A1B");
});

test("a section over the application's own filter of a list is a loop", async () => {
  expect(await textFrom("docxtemplater", "{#parts | flip}{code}{/}", DATA, { filters: { flip: "?reverse" } })).toBe(
    "BA",
  );
});

test("an object's own method becomes a field, unless its arguments vary within the object", async () => {
  const text = "{{ buyer.name }} {{ buyer.owes('EUR', day) }} {{ parts.first().label() }}";
  const data = { buyer: { name: "Bo", owes_EUR_day: "5" }, parts: [{ label: "A" }] };
  expect(await textFrom("docxtpl", text, data)).toBe("Bo 5 A");
  const varying = docx("{{ buyer.name }}{% for p in parts %}{{ buyer.owes(p.code) }}{% endfor %}");
  expect((await convert(varying, { from: "docxtpl" })).isComplete).toBe(false);
});
