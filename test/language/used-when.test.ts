import { expect, it } from "vitest";
import { compile } from "../../src/engine/compile.js";
import { docx } from "../support/word.js";

it.each([
  ["<#if a>${x}</#if>", { path: "a", values: [true], negated: false }],
  ["<#if a!false>-<#else>${x}</#if>", { path: "a", values: [true], negated: true }],
  ["<#if a.b != 'c'>${x}</#if>", { path: "a.b", values: ["c"], negated: true }],
  ["<#if a == 'b' || a == 'c'>${x}</#if>", { path: "a", values: ["b", "c"], negated: false }],
  ["<#if a>${x}</#if><#if b><#if a>${x}</#if></#if>", { path: "a", values: [true], negated: false }],
  ["<#if a>${x}</#if>${x!}", undefined],
  ["<#if a>${x}<#else>${x}</#if>", undefined],
  ["<#if a!true>${x}</#if>", undefined],
  ["<#if a?upper_case == 'B'>${x}</#if>", undefined],
  ["<#list rows as row><#if row.a>${x}</#if></#list>", undefined],
])("finds the test that a field stands under in %s", async (text, condition) => {
  const { fields } = await compile(docx(text));
  expect(fields.find(({ path }) => path === "x").usedWhen).toEqual(condition);
});
