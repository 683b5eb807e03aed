import type { Format } from "../../formats/contract/format.js";

/** A pack has no markers of its own to read, so `compilePack` stands in for the rest of a format. */
export const PACK: Omit<Format<"ZIP">, "claims" | "read"> = {
  outputs: { ZIP: { extension: "zip", contentType: "application/zip", description: "The documents of a pack." } },
  beforePdf: "ZIP",
  templateExtensions: ["pack.json"],
};
