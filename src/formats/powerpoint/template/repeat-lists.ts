import { GROUP } from "../../program/nodes.js";
import { repeatEach, type RepeatRules } from "../../program/repeat-each.js";
import { isTitle, SHAPES, SLIDE, type Deck } from "./deck.js";
import { CONDITIONAL_SHAPE } from "./read-markers.js";

const UNITS = new Map([
  [SLIDE, "slide"],
  ["a:tr", "row"],
  ["a:p", "paragraph"],
]);

const RULES: RepeatRules = {
  unitOf: ({ name }) => UNITS.get(name),
  belongsTo(unit, inner) {
    if (unit.name !== SLIDE) return true;
    // A group is a picture, or what a shape of tags has left.
    if (["p:notes", CONDITIONAL_SHAPE, GROUP].includes(inner.name)) return false;
    return !SHAPES.has(inner.name) || isTitle(inner);
  },
  isGap: () => false,
};

/** Puts a loop around each slide whose title holds a `list[]`, and then around each such row and paragraph. */
export function repeatLists({ root, faults }: Deck): void {
  repeatEach(root, RULES, faults);
}
