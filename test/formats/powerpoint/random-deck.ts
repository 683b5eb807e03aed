// A random deck with repeated slides, tables, pictures, charts, links and rich text, and data for it.
import { chart, picture, table, text, title } from "../../../scripts/examples/deck.js";
import { PLACEHOLDER, png } from "../../support/word.js";
import { randomOf } from "../excel/random.js";
import { pptx } from "./read-deck.js";

const TEXTS = ["same", "same", "", " A&B <c> ", "two\nlines\tand a tab", "北京\0"];
const RICH = [
  "",
  '<h2>h</h2><p style="text-align:center;color:red"><a href="https://example.com"><u>a</u></a><br>b</p>',
  "<ul><li><b>a</b><ol start=3><li><mark>b</mark><sup>c</sup></li></ol></li></ul>",
  "<table><tr><td>a<td><code>b</code></table>",
];

/** Each makes a shape whose markers read `item`. */
const SHAPES = [
  (item) => text([`\${${item}.text}`, `☐#{${item}.flag};`, `\${${item}.items[].text}`]),
  (item) => text([`<#if ${item}.flag>`, "Yes", "</#if>"]),
  (item) => text(`\${${item}.text}`, { alt: `<#if ${item}.flag>` }),
  (item) => text(`\${${item}.html?rich}`),
  (item) => text(`See \${${item}.url?link("this")} \${${item}.text?color("#FF0000")?fill("#FFFF00")}`),
  (item) => text(`@{${item}.url?qr}`),
  (item) => picture(PLACEHOLDER, { alt: `@{${item}.photo!}` }),
  (item) =>
    table([
      ["Name", "Note"],
      [`\${${item}.items[].text?merge}`, `\${${item}.items[].text?fill("#FFFF00")}`],
    ]),
  (item) => table([[`<#list ${item}.items as row>\${row.text}`, "${row.html?rich}</#list>"]]),
  (item) => table([["Name", `<#columns ${item}.items as column>\${column.text}</#columns>`]]),
  (item) =>
    chart([
      ["", "Count"],
      [`\${${item}.items[].text}`, `\${${item}.items[].count}`],
    ]),
];

function randomSlide(random) {
  const item = random.pick(["root", "root.items[]"]);
  const shapes = Array.from({ length: random.between(2, 4) }, () => random.pick(SHAPES)(item));
  if (random.chance(0.2)) shapes.push(`<#if ${item}.flag>`, "</#if>");
  return { shapes: [title(`\${${item}.text}`), ...shapes], notes: random.pick([undefined, `On \${${item}.text}`]) };
}

function randomItem(random, depth) {
  const count = depth < 2 ? random.pick([0, 1, 2, 3]) : 0;
  return {
    text: random.pick(TEXTS),
    flag: random.chance(0.7),
    count: random.between(-5, 50),
    html: random.pick(RICH),
    url: "https://example.com/?a=1&b=2",
    photo: random.pick([undefined, png(2, 1).toString("base64")]),
    items: Array.from({ length: count }, () => randomItem(random, depth + 1)),
  };
}

/** The data needs `ignoreUnknown`, since a deck uses only some of it. */
export function randomDeck(seed) {
  const random = randomOf(seed);
  const slides = Array.from({ length: 3 }, () => randomSlide(random));
  return { file: pptx(["Cover"], ...slides), data: { root: randomItem(random, 0) } };
}
