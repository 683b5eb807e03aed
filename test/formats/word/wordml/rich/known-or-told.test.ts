import { describe, expect, test } from "vitest";
import { render } from "../../../../support/render.js";
import { docx } from "../../../../support/word.js";
import { convert, propertiesOf } from "./convert.js";

/** The text, with ^{} and _{} around what is raised and lowered. */
function line(result) {
  const signs = { "vertAlign=superscript": "^", "vertAlign=subscript": "_" };
  const written = (run) => {
    const { text } = run.children.at(-1);
    const sign = signs[propertiesOf(run)];
    return sign ? `${sign}{${text}}` : text;
  };
  return result.all("w:r").map(written).join("").replaceAll("\u00a0", " ");
}

const n = (number) => `<mn>${number}</mn>`;
const x = "<mi>x</mi>";
const half = `<mfrac>${n(1)}${n(2)}</mfrac>`;
const sum = `<mrow>${x}<mo>+</mo>${n(1)}</mrow>`;

describe("MathML becomes a line that says the same", () => {
  test.each([
    [half, "1/2"],
    [`\n <mfrac>\n ${n(" 1 ")}\n ${n(2)}\n </mfrac>\n`, "1/2"],
    [n(2) + half, "2 1/2"],
    [half + x, "(1/2)x"],
    [`${x}<mo>=</mo>${half}`, "x=1/2"],
    [`<mfrac>${sum}${half}</mfrac>`, "(x+1)/(1/2)"],
    [`<msup>${n(10)}${n(3)}</msup>`, "10^{3}"],
    [`<msup>${sum}${n(2)}</msup>`, "(x+1)^{2}"],
    [`<msup><msup>${n(2)}${n(3)}</msup>${n(4)}</msup>`, "(2^{3})^{4}"],
    [`<msup>${n(2)}<msup>${n(3)}${n(4)}</msup></msup>`, "2^{3^4}"],
    [`<msubsup>${x}${n(1)}${n(2)}</msubsup>`, "x_{1}^{2}"],
    [`<msqrt>${n(2)}</msqrt>${x}`, "√(2)x"],
    [`<mroot>${n(8)}${n(3)}</mroot>`, "^{3}√(8)"],
    [`<munderover><mo>∑</mo>${n(1)}${n(9)}</munderover>${x}`, "∑_{1}^{9} x"],
    [`<mfenced>${n(1)}${n(2)}</mfenced>`, "(1,2)"],
    [`<semantics>${half}<annotation>\\frac12</annotation></semantics>`, "1/2"],
  ])("%s", (math, expected) => {
    const result = convert(`<p><math>${math}</math></p>`);
    expect([line(result), result.told]).toEqual([expected, []]);
  });
});

describe("what is understood gives no warning", () => {
  const katex = `<span class="katex"><span class="katex-mathml"><math>${half}</math></span><span class="katex-html">21</span></span>`;
  test.each([
    [`<span class="ql-formula" data-value="\\frac12">${katex}</span>`, ["1/2"]],
    [`<mjx-container><svg></svg><mjx-assistive-mml><math>${half}</math></mjx-assistive-mml></mjx-container>`, ["1/2"]],
    ["<ruby>東京<rp>（</rp><rt>とうきょう</rt><rp>）</rp></ruby>へ", ["東京(とうきょう)へ"]],
    ["<q>Yes</q>", ["“Yes”"]],
    ['<input value="Ann"> <select><option>a<option selected>b</select> <textarea>c</textarea>', ["Ann b c"]],
    ['<input type="radio" checked>a', ["☑ a"]],
    ['<span style="display:block">1</span><span style="display:block">2</span>', ["1", "2"]],
    ['a<span style="visibility:hidden">b</span><span style="mso-hide:all">c</span>', ["a"]],
    ['<style>p.MsoNormal{margin:0} .other{color:red}</style><p class="MsoNormal">a<o:p></o:p></p>', ["a"]],
    ['<p style="orphans:2; text-transform:none; -webkit-text-stroke-width:0px; font-variant-caps:normal">a</p>', ["a"]],
    [
      '<span class="ql-ui"></span><span data-mce-type="bookmark"></span><img src="https://a.example/1.png" alt="🙂">',
      ["🙂"],
    ],
  ])("%s", (html, expected) => {
    const { paragraphs, told } = convert(html);
    expect([paragraphs, told]).toEqual([expected, []]);
  });
});

describe("anything else is named", () => {
  test.each([
    ['<span data-type="inline-math" data-latex="x^2"></span>', "x^2", 'formula "x^2"'],
    ['<script type="math/tex">x^2</script>', "x^2", 'formula "x^2"'],
    [`<math><mfrac linethickness="0">${n(5)}${n(2)}</mfrac></math>`, "[5; 2]", "<mfrac>"],
    [`<math><mover>${x}<mo>¯</mo></mover></math>`, "[x; ¯]", "<mover>"],
    ['<video><source src="https://a.example/v">No video</video>', "https://a.example/v", "<video>"],
    ['<figure><oembed url="https://a.example/v"></oembed></figure>', "https://a.example/v", "<oembed>"],
    ["a<svg><text>b</text></svg>", "a", "<svg>"],
    ['<img src="https://a.example/1.png" alt="Roof">', "Roof", "https://a.example/1.png"],
    ["Dear <name>Ann", "Dear Ann", "<name>"],
    ['a<span data-label="Ann"></span>', "a", 'data-label="Ann"'],
    ['a<i class="fa fa-check"></i>', "a", "fa-check"],
    ['<a href="/terms">a</a>', "a", '"/terms"'],
    ['<p style="text-transform: uppercase">a</p>', "a", "text-transform: uppercase"],
    ['<style>.old{text-decoration:line-through}</style><p class="old">a</p>', "a", '"old"'],
    ['<ol style="list-style: lower-greek inside"><li>a</ol>', "a", "lower-greek"],
    ['<ol start="-1"><li>a</ol>', "a", "from 0 to"],
  ])("%s", (html, text, named) => {
    const result = convert(html);
    expect([result.text, result.told]).toEqual([text, [expect.stringContaining(named)]]);
  });

  test("in a warning with the field's path, once", async () => {
    const warnings = [];
    const onWarning = (warning) => warnings.push(warning);
    await render(docx("${notes?markdown}"), { notes: "a <video></video> <video></video>" }, { onWarning });
    expect(warnings).toMatchObject([{ code: "RICH_TEXT_SIMPLIFIED", path: "notes" }]);
  });
});

test.each([
  ["<ol reversed><li>c<li>b<li>a</ol>", [3, 2, 1]],
  ['<ol reversed start="10"><li>c<li value="5">b<li>a</ol>', [10, 5, 4]],
])("a reversed list counts down: %s", (html, numbers) => {
  expect(convert(html).lists.map(({ start }) => start)).toEqual(numbers);
});
