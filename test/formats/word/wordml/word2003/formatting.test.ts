import { describe, expect, it } from "vitest";
import { annotation, convert, paragraph } from "./convert.js";

const val = (name, value) => `<w:${name} w:val="${value}"/>`;
const STAMP = 'aml:author="Editor" aml:createdate="2026-01-02T03:04:00Z"';
const TRACKED = 'w:id="1" w:author="Editor" w:date="2026-01-02T03:04:00Z"';

function converts(title, wrap, cases) {
  it.each(cases)(`converts the ${title} %s`, (given, expected) => {
    const { body, warnings } = convert(wrap(given));
    expect(body).toBe(wrap(expected).replace(/<(w:\w+)><\/\1>/g, "<$1/>"));
    expect(warnings).toEqual([]);
  });
}

describe("formatting", () => {
  converts("run properties", (inner) => `<w:p><w:r><w:rPr>${inner}</w:rPr></w:r></w:p>`, [
    [`${val("sz-cs", 24)}<w:b-cs/>${val("b", "off")}`, `${val("b", 0)}<w:bCs/>${val("szCs", 24)}`],
    [
      '<w:rFonts w:h-ansi="Arial" w:fareast="宋体" w:hint="fareast"/><wx:font wx:val="Arial"/>',
      '<w:rFonts w:hAnsi="Arial" w:eastAsia="宋体" w:hint="eastAsia"/>',
    ],
    ['<w:lang w:val="EN-US" w:fareast="ZH-CN"/>', '<w:lang w:val="en-US" w:eastAsia="zh-CN"/>'],
    [val("u", "dot-dot-dash") + val("highlight", "dark-blue"), val("highlight", "darkBlue") + val("u", "dotDotDash")],
    [val("color", "#ff0000") + val("sz", 20) + val("sz", "21.4"), val("color", "FF0000") + val("sz", 21)],
    ['<w:asianLayout w:id="1" w:combine="lines"/>', '<w:eastAsianLayout w:id="1" w:combine="1"/>'],
    [
      `<w:b/>${annotation("Formatting", 1, STAMP, "<w:rPr><w:i-cs/></w:rPr>")}`,
      `<w:b/><w:rPrChange ${TRACKED}><w:rPr><w:iCs/></w:rPr></w:rPrChange>`,
    ],
  ]);

  converts("paragraph properties", (inner) => `<w:p><w:pPr>${inner}</w:pPr></w:p>`, [
    [
      `<w:listPr>${val("ilvl", 1)}${val("ilfo", 2)}<wx:t wx:val="a)"/></w:listPr>`,
      `<w:numPr>${val("ilvl", 1)}${val("numId", 2)}</w:numPr>`,
    ],
    [
      '<w:ind w:first-line-chars="200" w:first-line="420"/><w:spacing w:line="360" w:line-rule="at-least"/>',
      '<w:spacing w:line="360" w:lineRule="atLeast"/><w:ind w:firstLineChars="200" w:firstLine="420"/>',
    ],
    ['<w:ind w:first-line="-360"/>', '<w:ind w:hanging="360"/>'],
    ['<w:tabs><w:tab w:val="list" w:pos="720"/></w:tabs>', '<w:tabs><w:tab w:val="num" w:pos="720"/></w:tabs>'],
    ["<w:tabs/><w:supressLineNumbers/>", "<w:suppressLineNumbers/>"],
    ['<w:shd w:fill="EEEEEE" wx:bgcolor="EEEEEE"/>', '<w:shd w:fill="EEEEEE" w:val="clear"/>'],
    [
      '<w:pBdr><w:top w:val="three-d-emboss" w:sz="4" wx:bdrwidth="10"/></w:pBdr>',
      '<w:pBdr><w:top w:val="threeDEmboss" w:sz="4"/></w:pBdr>',
    ],
    ['<w:framePr w:hspace="180" w:x-align="center"/>', '<w:framePr w:hSpace="180" w:xAlign="center"/>'],
    [`<w:rPr><w:b/>${annotation("Deletion", 1, STAMP)}</w:rPr>`, `<w:rPr><w:del ${TRACKED}/><w:b/></w:rPr>`],
  ]);

  const table = ({ tbl = "", tr = "", tc = "" }) =>
    `<w:tbl><w:tblPr>${tbl}</w:tblPr><w:tblGrid/><w:tr><w:trPr>${tr}</w:trPr>` +
    `<w:tc><w:tcPr>${tc}</w:tcPr><w:p/></w:tc></w:tr></w:tbl>`;

  converts("table properties", (tbl) => table({ tbl }), [
    [
      `<w:tblLayout w:type="Fixed"/>${val("tblOverlap", "Never")}${val("tblLook", "1E0")}`,
      `${val("tblOverlap", "never")}<w:tblLayout w:type="fixed"/>${val("tblLook", "01E0")}`,
    ],
  ]);

  converts("row properties", (tr) => table({ tr }), [
    ['<w:trHeight w:h-rule="exact" w:val="400"/>', '<w:trHeight w:hRule="exact" w:val="400"/>'],
    [annotation("Insertion", 1, STAMP), `<w:ins ${TRACKED}/>`],
  ]);

  converts("cell properties", (tc) => table({ tc }), [
    [val("vmerge", "restart") + val("gridSpan", 2), val("gridSpan", 2) + val("vMerge", "restart")],
    [`${val("vmerge", "")}<w:hmerge/>`, "<w:hMerge/><w:vMerge/>"],
    [val("textFlow", "tb-rl-v"), val("textDirection", "tbRlV")],
  ]);

  converts("section properties", (inner) => `<w:p/><w:sectPr>${inner}</w:sectPr>`, [
    [
      `<w:pgNumType w:fmt="lower-roman"/>${val("type", "odd-page")}`,
      `${val("type", "oddPage")}<w:pgNumType w:fmt="lowerRoman"/>`,
    ],
    [
      '<w:pgMar w:top="1" w:bottom="2" w:right="3" w:left="4"/>',
      '<w:pgMar w:top="1" w:bottom="2" w:right="3" w:left="4" w:header="720" w:footer="720" w:gutter="0"/>',
    ],
    [
      '<w:docGrid w:type="lines-and-chars" w:line-pitch="312"/>',
      '<w:docGrid w:type="linesAndChars" w:linePitch="312"/>',
    ],
  ]);

  it("warns once of each kind of property that it cannot carry, with the first place", () => {
    const odd = `<w:p><w:pPr>${val("jc", "middle")}</w:pPr></w:p>`;
    const { warnings, values } = convert(paragraph("One") + odd + odd + table({ tc: "<w:sparkle/>" }));
    expect(values("w:jc")).toEqual([]);
    expect(warnings).toEqual([
      {
        code: "NOT_CONVERTED",
        location: "body, paragraph 2",
        message: 'w:jc has w:val="middle", which a .docx cannot hold. This is the first of 2 such places.',
      },
      {
        code: "NOT_CONVERTED",
        location: "body, table 1, row 1, cell 1",
        message: "w:sparkle in w:tcPr has no counterpart in a .docx.",
      },
    ]);
  });
});

describe("definitions", () => {
  it("converts styles, with the default fonts and the latent styles", () => {
    const { inner, part } = convert(
      "<w:p/>",
      `<w:fonts><w:defaultFonts w:ascii="Georgia" w:fareast="宋体"/></w:fonts>
      <w:styles>${val("versionOfBuiltInStylenames", 4)}
        <w:latentStyles w:defLockedState="off" w:latentStyleCount="156"><w:lsdException w:name="Normal"/></w:latentStyles>
        <w:style w:type="list" w:default="on" w:styleId="a">${val("name", "No List")}<wx:uiName wx:val="无列表"/>
          <w:pPr>${val("pStyle", "a")}<w:keepNext/></w:pPr></w:style>
      </w:styles>`,
    );
    expect(part("word/styles.xml").all("w:rFonts")[0].attributes).toMatchObject({
      "w:ascii": "Georgia",
      "w:eastAsia": "宋体",
    });
    expect(inner("word/styles.xml").split("</w:docDefaults>")[1]).toBe(
      '<w:latentStyles w:defLockedState="0" w:count="156"><w:lsdException w:name="Normal"/></w:latentStyles>' +
        `<w:style w:type="numbering" w:default="1" w:styleId="a">${val("name", "No List")}` +
        "<w:pPr><w:keepNext/></w:pPr></w:style>",
    );
  });

  it("converts the font table", () => {
    const font = `<w:font w:name="Arial">${val("family", "Swiss")}${val("panose-1", "020B0604020202020204")}</w:font>`;
    expect(convert("<w:p/>", `<w:fonts>${font}</w:fonts>`).inner("word/fontTable.xml")).toBe(
      `<w:font w:name="Arial">${val("panose1", "020B0604020202020204")}${val("family", "swiss")}</w:font>`,
    );
  });

  it.each([
    [undefined, "decimal"],
    [4, "lowerLetter"],
    [23, "bullet"],
    [39, "chineseCountingThousand"],
    [45, "hebrew1"],
    [59, "russianUpper"],
    [255, "none"],
  ])("converts a list with number format %s to %s", (code, format) => {
    const { inner } = convert(
      "<w:p/>",
      `<w:lists><w:listDef w:listDefId="3">${val("lsid", "1A2B3C4D")}${val("plt", "HybridMultilevel")}
        <w:lvl w:ilvl="0">${code ? val("nfc", code) : ""}${val("suff", "Nothing")}</w:lvl></w:listDef>
        <w:list w:ilfo="1">${val("ilst", 3)}<w:lvlOverride w:ilvl="0">${val("startOverride", 5)}</w:lvlOverride></w:list>
      </w:lists>`,
    );
    expect(inner("word/numbering.xml")).toBe(
      `<w:abstractNum w:abstractNumId="3">${val("nsid", "1A2B3C4D")}${val("multiLevelType", "hybridMultilevel")}` +
        `<w:lvl w:ilvl="0">${val("numFmt", format)}${val("suff", "nothing")}</w:lvl></w:abstractNum>` +
        `<w:num w:numId="1">${val("abstractNumId", 3)}` +
        `<w:lvlOverride w:ilvl="0">${val("startOverride", 5)}</w:lvlOverride></w:num>`,
    );
  });

  it("converts settings, also those that Word 2003 names by their opposites", () => {
    const { part, warnings } = convert(
      "<w:p/>",
      `<w:docPr>${val("characterSpacingControl", "DontCompress")}<w:evenAndOddHeaders/><w:validateAgainstSchema/>
        <w:documentProtection w:edit="read-only" w:enforcement="on" w:unprotectPassword="1A2B3C4D"/>
        <w:compat><w:useFELayout/><w:breakWrappedTables/><w:snapToGridInCell/><w:wrapTextWithPunct/></w:compat>
      </w:docPr>`,
    );
    const settings = part("word/settings.xml");
    const names = (node) => node.children.map(({ name }) => name.slice(2)).join(" ");
    expect(names(settings.root)).toBe(
      "documentProtection evenAndOddHeaders noPunctuationKerning characterSpacingControl footnotePr endnotePr compat",
    );
    expect(names(settings.all("w:compat")[0])).toBe(
      "doNotUseEastAsianBreakRules growAutofit useFELayout compatSetting",
    );
    expect(settings.values("w:documentProtection", "w:edit")).toEqual(["readOnly"]);
    expect(warnings).toEqual([
      {
        code: "NOT_CONVERTED",
        location: "settings",
        message: "A .docx keeps the editing restriction, but not its password.",
      },
    ]);
  });

  it("converts document properties, with the markers in them", () => {
    const { inner } = convert(
      "<w:p/>",
      `<o:DocumentProperties><o:Title>Offer \${no}</o:Title><o:Created>2026-01-02T03:04:00Z</o:Created>
        <o:LastSaved/><o:Company>Example Ltd</o:Company></o:DocumentProperties>
      <o:CustomDocumentProperties xmlns:dt="uuid:C2F41010-65B3-11d1-A29F-00AA00C14882">
        <o:Is_x0020_final dt:dt="boolean">1</o:Is_x0020_final><o:Sum dt:dt="float">\${sum}</o:Sum>
      </o:CustomDocumentProperties>`,
    );
    expect(inner("docProps/core.xml")).toBe(
      '<dc:title>Offer ${no}</dc:title><dcterms:created xsi:type="dcterms:W3CDTF">2026-01-02T03:04:00Z</dcterms:created>',
    );
    expect(inner("docProps/app.xml")).toBe("<Company>Example Ltd</Company>");
    expect(inner("docProps/custom.xml").replace(/ fmtid=".*?"/g, "")).toBe(
      '<property pid="2" name="Is final"><vt:bool>true</vt:bool></property>' +
        '<property pid="3" name="Sum"><vt:lpwstr>${sum}</vt:lpwstr></property>',
    );
  });
});
