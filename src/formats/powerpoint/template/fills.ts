import { child, descendants, element } from "../../../package/xml/tree.js";
import { claimFills, openFill } from "../../drawingml/colours.js";
import type { Deck } from "./deck.js";

/** Finds the cells and shapes that a `?fill` colours. The function that it returns opens their fills. */
export function findFills({ root }: Deck): () => void {
  const filled = descendants(root, "p:sp", "a:tc").flatMap((holder) => {
    const isCell = holder.name === "a:tc";
    const body = child(holder, isCell ? "a:txBody" : "p:txBody");
    if (!body || !claimFills(body, isCell)) return [];
    if (isCell && !child(holder, "a:tcPr")) holder.children.splice(1, 0, element("a:tcPr"));
    const properties = child(holder, isCell ? "a:tcPr" : "p:spPr");
    return properties ? [{ holder, properties }] : [];
  });
  return () => filled.forEach(({ holder, properties }) => openFill(holder, properties));
}
