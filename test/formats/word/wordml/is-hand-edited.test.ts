import { describe, expect, it } from "vitest";
import { isHandEdited } from "../../../../src/formats/word/wordml/is-hand-edited.js";
import { flatOpc, word2003 } from "../../../support/word.js";

const text = (content) => `<w:p><w:r><w:t>${content}</w:t></w:r></w:p>`;
const link = (attributes) => `<Relationship Id="rId1" Type="x" ${attributes}/>`;
const SEAM = '</w:t></w:r><w:proofErr w:type="spellStart"/><w:r><w:rPr><w:b/></w:rPr><w:t>';

describe.each([
  ["Word 2003 XML", word2003],
  ["Flat OPC", flatOpc],
])("isHandEdited on %s", (_, file) => {
  it.each([
    ["a raw directive", text("<#if a>x</#if>")],
    ["a raw comment", "<#-- note --><w:p/>"],
    ["a macro call", "<@row/>"],
    ["a square directive between elements", "[#list xs as x]<w:p/>[/#list]"],
    ["a value between elements", "<w:p/>${x}<w:p/>"],
    ["a value that fills a cell", "<w:tc>${x}</w:tc>"],
    ["a value as a picture", '<w:binData w:name="a">${photo}</w:binData>'],
    ["a value as a part", "<pkg:binaryData>${photo}</pkg:binaryData>"],
    ["a value in a formatting attribute", '<w:shd w:fill="${color}"/>'],
    ["a square directive in an attribute", '<w:sym w:char="[#if a]0052[#else]00A3[/#if]"/>'],
    ["a value in a tag", "<w:vmerge ${x}/>"],
    ["a value in the target of a part", link('Target="media/${x}.png"')],
    ["raw quotes in alt text", '<v:shape alt="${x!"none"}"/>'],
    ["markup in a string", text("${x!'<w:br/>'}")],
    ["a string that breaks out of its text", text("${x?replace('\\n', '</w:t><w:br/><w:t>')}")],
    ["a raw ampersand", text("${(a && b)?c}")],
    ["a raw comparison", text("${(a < b)?c}")],
  ])("is true for %s", (_, body) => expect(isHandEdited(file(body).toString())).toBe(true));

  it.each([
    ["no marker", text("$5 [note]")],
    ["typed markers", text("${a} #{b} @{c} &lt;#if a &amp;&amp; b&gt;x&lt;/#if&gt; [#if a]x[/#if]")],
    ["a marker split across runs", text(`\${na${SEAM}me}`)],
    ["a string split across runs", text(`\${d?string("${SEAM}yyyy${SEAM}")}`)],
    ["a link's target", '<w:hlink w:dest="https://example.com/${id}?a&amp;b" w:screenTip="${tip}"/>'],
    ["an external target", link('Target="https://example.com/${id}" TargetMode="External"')],
    ["alt text", '<v:shape alt="${x!&quot;none&quot;}"/><wp:docPr id="1" descr="${x}"/>'],
    ["a field", '<w:fldSimple w:instr=" MERGEFIELD ${x} "/><w:instrText>MERGEFIELD [#if a]</w:instrText>'],
    ["a watermark", '<v:textpath string="${status}"/>'],
    ["a property", "<o:Title>${title}</o:Title>"],
    ["pretty-printing alone", "\n  <w:p>\n    <w:r>\n      <w:t>${a}</w:t>\n    </w:r>\n  </w:p>\n"],
  ])("is false for %s", (_, body) => expect(isHandEdited(file(body).toString())).toBe(false));
});
