import { expect, it } from "vitest";
import { compile } from "../../src/index.js";
import { docx } from "../support/word.js";

it.each([
  ["${n * 2}", {}, true],
  ["${n?localized}", {}, true],
  ["<#if a>${n}</#if>", {}, true],
  ["${n * 2}", { default: 1 }, false],
  ["${(n!0) * 2}", {}, false],
  ["${n}", {}, false],
  ["<#if n>yes</#if>", {}, false],
])("warns when %s with %j cannot do without an optional field", async (text, setting, isNeeded) => {
  const template = await compile(docx(text), { fields: [{ path: "n", required: false, ...setting }] });
  const problems = await template.render({ a: true }, { ignoreUnknown: true }).then(
    () => [],
    (error) => error.problems,
  );
  expect(problems.map(({ code }) => code)).toEqual(isNeeded ? ["REQUIRED"] : []);
  expect(template.warnings.map(({ code }) => code)).toEqual(isNeeded ? ["STILL_REQUIRED"] : []);
});

it("warns of a required field that has a default", async () => {
  const { warnings } = await compile(docx("${n}"), { fields: [{ path: "n", required: true, default: "x" }] });
  expect(warnings).toMatchObject([{ code: "NEVER_REQUIRED", path: "n" }]);
});
