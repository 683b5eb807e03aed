import { expect, test } from "vitest";
import { convert } from "../../src/index.js";
import { docx, docxWith } from "../support/word.js";
import { textFrom } from "./converted.js";

async function notesOf(from, text, wanted) {
  const { places } = await convert(docx(...text.split("¶")), { from });
  return places.flatMap(({ status, note }) => (status === wanted ? [note] : [])).join("\n");
}

test.each([
  ["carbone", "{d.cars[brand].brand}¶{d.cars[brand+1].brand}", "?group_by"],
  ["carbone", "{d.cars[id = .wanted].brand}", "two fields"],
  ["carbone", "{d.a[i}", "brackets"],
  ["carbone", "{d.a[i].b}{d.c:ifEM:showBegin}¶{d.a[i+1].b}¶x{d.c:showEnd}", "partly inside"],
  ["carbone", "{d.c:ifEM:showBegin}¶{d.a[i].b}¶{d.c:showEnd}¶{d.a[i+1].b}", "partly inside"],
  ["carbone", "{d.a.b..c}", "parent"],
  ["carbone", "{d.a:add(.b * .c)}", "calculation"],
  ["carbone", "{d.a:add(c.rate)}", "only d."],
  ["carbone", "{d.a:ifEM:show(yes, please)}", "one argument"],
  ["carbone", "{d.a:html:upperCase}", "last formatter"],
  ["carbone", "{d.a:formatC(LL)}", "currency's name"],
  ["carbone", "{d.a:formatD(lll)}", "nothing for lll"],
  ["carbone", "{d.cars[].qty:cumSum}", "aggSum"],
  ["carbone", "{d.cars[].qty:aggSum(.brand)}", "without groups"],
  ["carbone", "{d.cars[i].qty:aggSum}¶{d.cars[i+1].qty}", "only over []"],
  ["carbone", "{d.a:barcode(maxicode)}", "draws no maxicode"],
  ["carbone", "{d.a:color(shape)}", "p, cell or row"],
  ["carbone", "{d.a:color(p, highlight)}", "text or a background"],
  ["velocity", "#foreach($a in $b)#break#end", "#break"],
  ["velocity", "#address($buyer)", "#address"],
  ["velocity", "\\$name", "only references"],
  ["velocity", "#if($a", "whole directives"],
  ["velocity", "@before-table-cell#if($a)x#end", "own row"],
  ["velocity", "#foreach($a in $b)$foreach.parent#end", "$foreach.parent"],
  ["handlebars", "{{#if (eq a b c)}}x{{/if}}", "eq has no translation"],
  ["handlebars", "\\{{name}}", "escaped"],
  ["docxtpl", "{% if a %}{% else if b %}{% endif %}", "elif"],
  ["docxtpl", "{% for a in b %}{{ loop.cycle('x', 'y') }}{% endfor %}", "methods"],
  ["docxtpl", "{{ day.strftime('%#d') }}", "nothing for #d"],
  ["easy-template-x", "{#a [loopOver: “page”]}{/}", "loopOver"],
])("%s: %s is not carried", async (from, text, reason) => {
  expect(await notesOf(from, text, "NOT_CARRIED")).toContain(reason);
});

test.each([
  ["docxtemplater", "{price | round}", "round is translated by its name"],
  ["handlebars", "{{upper name}}", "upper is translated by its name"],
  ["docx-templates", "+++name.substr(1, 2)+++", "substr is translated by its name"],
  ["velocity", "$name.replaceAll('a+', 'b')", "replaceAll is translated by its name"],
  ["docxtpl", "{{ name|add(1) }}", "add is translated by its name"],
  ["docxtpl", "{% set n = 0 %}{% for a in b %}{% set n = n + 1 %}{% endfor %}", "Jinja forgot"],
  ["carbone", "{d.day:formatD(L)}", "American"],
  ["carbone", "{d.total:formatC(0)}", "stands first"],
  ["carbone", "{d.total:formatC(2, EUR)}", "exchange rate"],
  ["carbone", "{d.a[i].b}¶{d.a[i+1].b} {d.total}", "goes with that"],
  ["carbone", "{d.a[i].b}¶{d.a[i+1, b > 1].b}", "only its [i+1] tag"],
  ["carbone", "{d.a[i].att}¶{d.a[i+1].att}", "over an object"],
  ["handlebars", "{{{markup}}}", "XML"],
  ["docx-templates", "+++QUERY { a }+++", "no query"],
  ["docxtemplater", "{%%logo}", "centre"],
  ["phpword", "${logo:40:40}", "size"],
])("%s: %s is a guess", async (from, text, reason) => {
  expect(await notesOf(from, text, "GUESSED")).toContain(reason);
});

test.each([
  ["carbone", "{d.a[i].b:upperCase} {d.unit}¶{d.a[i+1].b} {d.unit}¶{d.total:formatC(2)}"],
  ["docxtpl", "{{ name|upper }}{% for a in b %}{% set c = a %}{% endfor %}"],
  ["velocity", "$name.toUpperCase() #item(s) for help@after-hours.example"],
])("%s: %s needs no remark", async (from, text) => {
  expect([await notesOf(from, text, "GUESSED"), await notesOf(from, text, "NOT_CARRIED")]).toEqual(["", ""]);
});

test.each([
  ["velocity", "$tags[1]#* why *# #foreach($t in $tags)$t#if($velocityHasNext),#end#end", "b a,b"],
  ["handlebars", "< {{~name~}} >", "<Ada>"],
  ["docx-templates", "+++tags.join()+++", "a,b"],
  ["docxtpl", "{_{ {{ name }} }_} {{ day.strftime('%d%%') }}{{ blank|default('x', false) }}", "{{ Ada }} 01%"],
])("%s: %s", async (from, text, expected) => {
  expect(await textFrom(from, text, { name: "Ada", tags: ["a", "b"], day: "2026-03-01", blank: "" })).toBe(expected);
});

test("a tag in SmartArt is reported", async () => {
  const data = `<data xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"><a:p><a:t>{d.step}</a:t></a:p></data>`;
  const parts = { files: { "word/data1.xml": data }, links: [["rIdArt", "diagramData", "data1.xml"]] };
  const { places } = await convert(docxWith(parts, "{d.name}"));
  expect(places[1]).toMatchObject({ status: "NOT_CARRIED", location: "SmartArt", original: "{d.step}" });
});
