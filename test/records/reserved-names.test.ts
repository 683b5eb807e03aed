import { expect, it } from "vitest";
import { parseXml } from "../../src/package/xml/parse.js";
import { read } from "./read.js";

it.each(["constructor", "prototype", "__proto__", "toString", "valueOf"])("<%s> is an element", async (name) => {
  const empty = { name, attributes: {}, children: [] };
  expect(parseXml(`<${name} a="1"><${name}/><${name} /><${name}>x</${name}></${name}>`, "part")).toEqual({
    name,
    attributes: { a: "1" },
    children: [empty, empty, { ...empty, children: ["x"] }],
  });
  expect(JSON.stringify(await read(`<d><${name}>x</${name}></d>`, [name]))).toBe(`[{"${name}":"x"}]`);
});
