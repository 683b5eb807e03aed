import { expect } from "vitest";
import { convert } from "../../src/index.js";
import { render } from "../support/render.js";
import { docx } from "../support/word.js";

/** Converts, insists that all was carried, and renders. The data is also the sample, unless `samples` is given. */
export async function rendered(from, body, data, options = {}) {
  const conversion = await convert(Array.isArray(body) ? docx(...body) : body, { from, samples: [data], ...options });
  expect(conversion.places.filter(({ status }) => status === "NOT_CARRIED")).toEqual([]);
  expect(conversion.problems).toEqual([]);
  const result = await render(conversion.bytes, data, { compile: { fields: conversion.fields }, ignoreUnknown: true });
  return { ...result, conversion };
}

export const textFrom = async (from, text, data, options) =>
  (await rendered(from, text.split("¶"), data, options)).text.replaceAll("\n", "¶");
