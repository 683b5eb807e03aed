import fc from "fast-check";
import { expect, it } from "vitest";
import {
  cell,
  float,
  laidOut,
  lineBreak,
  note,
  p,
  placement,
  row,
  section,
  sides,
  TAB,
  table,
  wordsOn,
} from "./flows.js";

// Every letter of a document is another character, so its story and its place in that story can be told from a page.
const FIRST_LETTER = 0xf0000;
const between = (min, max) => fc.integer({ min, max });
const seldom = fc.constantFrom(false, false, false, true);

const paragraph = fc.record({
  words: fc.array(
    fc.oneof(
      { weight: 12, arbitrary: between(1, 9) },
      fc.constantFrom(30, "tab", "line", "page", "column", "note", "float"),
    ),
    { maxLength: 30 },
  ),
  float: fc.record({
    x: between(0, 90),
    y: between(-30, 60),
    wrap: fc.constantFrom("both", "left", "largest", "neither", "none"),
  }),
  style: fc.record({
    align: fc.constantFrom("left", "center", "right", "justify"),
    spaceBefore: fc.constantFrom(0, 0, 6, 30),
    spaceAfter: fc.constantFrom(0, 8),
    keepsWithNext: seldom,
    keepsLines: seldom,
    avoidsWidows: fc.boolean(),
  }),
});
const tableOf = (content) =>
  fc.record({
    autofit: fc.constantFrom(undefined, "within"),
    floats: seldom,
    rows: fc.array(
      fc.record({
        cells: fc.array(
          fc.record({ blocks: fc.array(content, { maxLength: 2 }), rowSpan: fc.constantFrom(1, 1, 2, 3) }),
          { minLength: 2, maxLength: 2 },
        ),
        height: fc.constantFrom(0, 0, 30, 400),
        maySplit: fc.boolean(),
      }),
      { maxLength: 4 },
    ),
  });
const documents = fc.array(
  fc.record({
    blocks: fc.array(
      fc.oneof(paragraph, paragraph, tableOf(fc.oneof({ weight: 6, arbitrary: paragraph }, tableOf(paragraph)))),
      { maxLength: 6 },
    ),
    start: fc.constantFrom("nextPage", "continuous", "oddPage"),
    hasColumns: seldom,
  }),
  { minLength: 1, maxLength: 3 },
);

/** The sections of a random document, and the letters of each of its stories: the body, a cell or a note. */
function build(plans) {
  const stories = [];
  let next = FIRST_LETTER;
  const newStory = () => stories[stories.push([]) - 1];
  const word = (length, story) => {
    const letters = Array.from({ length }, () => String.fromCodePoint(next++));
    story.push(...letters);
    return `${letters.join("")} `;
  };
  const inlineOf = (item, plan, story) => {
    if (typeof item === "number") return word(item, story);
    if (item === "note") return note(word(25, newStory()));
    return item === "float" ? float(30, 25, plan.float) : item === "tab" ? TAB : lineBreak(item);
  };
  const blockOf = (plan, story, width) => {
    if (!plan.rows)
      return p(
        plan.words.map((item) => inlineOf(item, plan, story)),
        plan.style,
      );
    const covered = [0, 0];
    const rows = plan.rows.map(({ cells, ...more }) => {
      const own = cells.flatMap(({ blocks, rowSpan }, column) => {
        if (covered[column]-- > 0) return [];
        covered[column] = rowSpan - 1;
        const inCell = newStory();
        return cell(
          blocks.map((inner) => blockOf(inner, inCell, width / 2 - 2)),
          { column, rowSpan, style: { margins: sides(1) } },
        );
      });
      return row(own, more);
    });
    return table([width / 2, width / 2], rows, {
      autofit: plan.autofit,
      placement: plan.floats ? placement() : undefined,
    });
  };
  const body = newStory();
  const sections = plans.map(({ blocks, start, hasColumns }) => {
    const columns = hasColumns
      ? [
          { x: 0, width: 45 },
          { x: 55, width: 45 },
        ]
      : [{ x: 0, width: 100 }];
    return section(
      blocks.map((plan) => blockOf(plan, body, columns[0].width)),
      { start, columns },
    );
  });
  return { sections, stories };
}

it("every letter stands once, in order and inside its page, and layout ends", () => {
  const check = (plans) => {
    const { sections, stories } = build(plans);
    const words = [...laidOut(...sections).pages()].flatMap((page) => wordsOn(page, 0, 0));
    const outside = words.filter(
      ({ text, x, y }) => text !== " " && (x < 0 || y < 0 || x + 5 * [...text].length > 140 || y > 130),
    );
    expect(outside).toEqual([]);

    const storyOf = new Map(stories.flatMap((letters, index) => letters.map((letter) => [letter, index])));
    const drawn = stories.map(() => "");
    for (const letter of words.flatMap(({ text }) => [...text.trim()])) drawn[storyOf.get(letter)] += letter;
    expect(drawn).toEqual(stories.map((letters) => letters.join("")));
  };
  fc.assert(fc.property(documents, check), { seed: 24, numRuns: 1000 });
});
