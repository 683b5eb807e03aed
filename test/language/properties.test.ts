import { Decimal } from "decimal.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DocgateError } from "../../src/errors/docgate-error.js";
import { formatsFor } from "../../src/language/format/formats.js";
import { DATA } from "./oracle/data.js";
import { generateCases } from "./oracle/generate-cases.js";
import { compile, compileFtl, failureOf, toValue } from "./support.js";

const SEED = 20261220;
const FRAGMENTS =
  `\${ #{ @{ } <#if <#list <#else <#elseif <#assign <#macro <#switch <#case <#sep <#items <#break <#nested <#return
  </#if> </#list> </#macro> </#switch> </#sep> </#items> </#assign> <#noparse> </#noparse> <#-- --> <@m </@> /> [#if [/#if]
  <#escape </#escape> > ] [ ( ) { : , ; as a word items 1 0.5 .. . ! ?? ? = == + - * / -> " ' “ ” ‘ ’ \\ ?size ?string ?map
  ?sort_by ?first ?counter .now \ufffc \ud800`.split(/\s+/);
const noise = fc.array(
  fc.oneof(fc.constantFrom(...FRAGMENTS, " ", " ", "\n"), fc.string({ unit: "binary", maxLength: 2 })),
  {
    maxLength: 25,
    size: "max",
  },
);
const sound = fc.constantFrom(...generateCases(600, SEED).map(([template]) => template));
const damaged = fc
  .tuple(sound, fc.nat(), fc.nat(6), fc.constantFrom("", ...FRAGMENTS))
  .map(([text, at, cut, insert]) => text.slice(0, at % text.length) + insert + text.slice((at % text.length) + cut));
const anyText = fc.oneof(
  noise.map((parts) => parts.join("")),
  damaged,
);

const READERS = {
  "typed in Word": (text) => compile(text).render(toValue(DATA)),
  "in an .ftl": (text) => compileFtl(text).run(toValue(DATA), {}),
};

describe.each(Object.entries(READERS))("any text %s", (_, read) => {
  it("ends in a document or in located problems", () => {
    const property = fc.property(anyText, (text) => {
      try {
        read(text);
      } catch (error) {
        if (!(error instanceof DocgateError)) throw error;
        if (!error.message.includes("MAX_")) expect(error.problems.length).toBeGreaterThan(0);
        for (const { location } of error.problems) expect(location).toMatch(/^here$|^line \d+, column \d+$/);
      }
    });
    fc.assert(property, { seed: SEED, numRuns: 1500 });
  });

  it.each([
    `\${${"(".repeat(10_000)}`,
    `\${${"[".repeat(10_000)}}`,
    `\${${"!".repeat(10_000)}a}`,
    `\${a${"!a".repeat(10_000)}}`,
    `\${a${" + a".repeat(10_000)}}`,
    `\${a${".b".repeat(10_000)}}`,
    `\${a${"?map(a -> a".repeat(10_000)}}`,
    `\${"${"${a}".repeat(10_000)}"}`,
    '${"'.repeat(10_000),
    "<#if a>".repeat(10_000),
    "</#if>".repeat(10_000),
  ])("is refused with a place when it nests without end, case %#", (text) => {
    const { code, problems } = failureOf(() => read(text));
    expect([code, Boolean(problems[0].location)]).toEqual(["INVALID_TEMPLATE", true]);
  });
});

it("the quick way to print a number agrees with decimal.js", () => {
  const number = fc
    .tuple(fc.bigInt(-(10n ** 15n), 10n ** 15n), fc.nat(12))
    .map(([n, places]) => new Decimal(`${n}e-${places}`));
  const property = fc.property(number, fc.integer({ min: 1, max: 9 }), (value, decimals) => {
    expect(formatsFor().text(value)).toBe(value.toFixed());
    expect(formatsFor().withPattern(value, `0.${"0".repeat(decimals)}`)).toBe(
      value.toFixed(decimals, Decimal.ROUND_HALF_EVEN).replace(/^-(?=[0.]+$)/, ""),
    );
  });
  fc.assert(property, { seed: SEED, numRuns: 1500 });
});
