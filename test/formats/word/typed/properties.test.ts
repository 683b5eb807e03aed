import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomData, randomTemplate } from "../../../support/random-template.js";
import { render } from "../../../support/render.js";
import { compile } from "../../../../src/index.js";
import { faultsOf } from "../../../support/soundness.js";
import { box, docx, p, run, table, xml } from "../../../support/word.js";

describe("a random template with random data", () => {
  it("gives a sound package", async () => {
    const property = fc.asyncProperty(
      randomTemplate,
      fc.array(randomData, { minLength: 2, maxLength: 2 }),
      async (file, records) => {
        const template = await compile(file);
        for (const data of [...records, await template.sampleData()]) {
          for (const format of new Set([template.defaultFormat, "DOCX"]))
            expect(faultsOf(await template.render(data, { format, ignoreUnknown: true }))).toEqual([]);
        }
      },
    );
    await fc.assert(property, { seed: 4, numRuns: 60 });
  });
});

describe("cutting a template into runs", () => {
  const NOISE = [
    "",
    '<w:proofErr w:type="spellStart"/>',
    "<w:r><w:lastRenderedPageBreak/></w:r>",
    "<w:r><w:t/></w:r>",
  ].map(xml);
  const build = (cut) =>
    docx(
      p(...cut("Dear ${ customer.name?upper_case }, ${'$'}{x} {{y}} $5 😀")),
      p(box(), ...cut("#{risks}Fire damp; ☐#{risks}Größe；")),
      p(...cut("a<#if paid>b${note!“none”}")),
      p(...cut("c<#else>d</#if>e<#-- gone -->")),
      table([p(...cut("${lines_name}")), p(...cut("${lines_price?string('0.00')}"))]),
    );
  const data = {
    customer: { name: "a" },
    risks: ["Größe"],
    paid: true,
    lines: [
      { name: "n", price: 1 },
      { name: "m", price: 2.5 },
    ],
  };

  it("never changes the result", async () => {
    const expected = [
      "Dear A, ${x} {{y}} $5 😀",
      "[00A3]Fire damp; ☑Größe；",
      "abnone",
      "ce",
      "n",
      "1.00",
      "m",
      "2.50",
    ];
    const { paragraphs: whole } = await render(
      build((text) => [text]),
      data,
    );
    expect(whole).toEqual(expected);
    const property = fc.asyncProperty(fc.infiniteStream(fc.nat(23)), async (numbers) => {
      const cut = (text) => {
        const characters = [...text];
        const pieces = [];
        while (characters.length > 0) {
          const number = numbers.next().value;
          pieces.push(
            run(characters.splice(0, 1 + (number % 6)).join(""), number % 2 ? "<w:i/>" : ""),
            NOISE[number % NOISE.length],
          );
        }
        return pieces;
      };
      expect((await render(build(cut), data)).paragraphs).toEqual(whole);
    });
    await fc.assert(property, { seed: 3, numRuns: 40 });
  });
});
