import { once } from "../../collections/once.js";
import type { TextRuler } from "../../pages/text-ruler.js";

/** Loaded on demand, so that a program that measures no text starts no slower. */
export const openRuler = once(async (): Promise<TextRuler> => {
  const { TextRuler } = await import("../../pages/text-ruler.js");
  return TextRuler.open();
});
