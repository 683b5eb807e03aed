import PizZip from "pizzip";
import { asPptx, table, text, title } from "../../scripts/examples/deck.js";

/** Each slide has a title, a line of text and a table of five rows. `rows` counts the slides. */
export const DECK = { module: "decks", extension: "pptx", rows: 50 };

const slide = (name, summary, ...rows) => ({
  shapes: [title(name), text(summary), table([["Region", "Units"], ...rows])],
});

// The free editions of the peers cannot repeat a slide, so their templates have every slide already.
const SLIDES = {
  docxtemplater: (key) => slide(`{#${key}}{name}{/}`, `{#${key}}{summary}{/}`, [`{#${key}rows}{region}`, "{units}{/}"]),
  carbone: (key) =>
    slide(
      `{d.${key}.name}`,
      `{d.${key}.summary}`,
      [`{d.${key}rows[i].region}`, `{d.${key}rows[i].units}`],
      [`{d.${key}rows[i+1].region}`, ""],
    ),
};

export function templateOf({ rows }, _, engine) {
  if (engine !== "docgate")
    return Buffer.from(asPptx({ slides: Array.from({ length: rows }, (_, index) => SLIDES[engine](`p${index}`)) }));
  const own = slide("${products[].name}", "${products[].summary}", [
    "${products[].rows[].region}",
    "${products[].rows[].units}",
  ]);
  return asPptx({ slides: [own] });
}

export function dataOf({ rows }, serial, engine) {
  const products = Array.from({ length: rows }, (_, index) => ({
    name: `Product ${serial + index}`,
    summary: `What product ${serial + index} is for, in one line.`,
    rows: [1, 2, 3, 4, 5].map((region) => ({ region: `Region ${region}`, units: String(region * (serial + index)) })),
  }));
  if (engine === "docgate") return { products };
  return Object.fromEntries(
    products.flatMap((product, index) => [
      [`p${index}`, product],
      [`p${index}rows`, product.rows],
    ]),
  );
}

/** Throws unless each product has its slide. */
export function checkDocument(bytes, workload, serial) {
  const slides = new PizZip(bytes).file(/^ppt\/slides\/slide/).map((file) =>
    file
      .asText()
      .match(/[^>]+(?=<\/a:t>)/g)
      .join("|"),
  );
  const expected = dataOf(workload, serial, "docgate").products.map(({ name, summary, rows }) =>
    [name, summary, "Region", "Units", ...rows.flatMap(Object.values)].join("|"),
  );
  if (String(slides.sort()) !== String(expected.sort())) throw new Error(`Deck ${serial} has the wrong slides.`);
}
