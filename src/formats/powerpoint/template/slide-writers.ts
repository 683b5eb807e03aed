import type { TextWriters } from "../../drawingml/text-host.js";
import { SHAPE_WRITERS } from "../../drawingml/text-writers.js";
import { merge } from "./tables.js";

const NOT_ALONE = "must be the only text of a shape on a slide, or stand in a picture's alt text.";

/** What markers become in the text of a slide. `fillPictures` has taken the pictures that stand where they can. */
export const SLIDE_WRITERS: TextWriters = {
  ...SHAPE_WRITERS,
  picture: NOT_ALONE,
  code: NOT_ALONE,
  mergeLeft: merge,
  merge,
};
