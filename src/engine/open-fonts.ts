import { LRUCache } from "lru-cache";
import { getOrAdd } from "../collections/get-or-add.js";
import type { FontLibrary } from "../pages/fonts/font-library.js";

const libraries = new LRUCache<string, Promise<FontLibrary>>({ max: 4 });

/** Templates with the same folders share one library, which is loaded only when pages are first laid out. */
export function openFonts(folders: readonly string[] = []): Promise<FontLibrary> {
  return getOrAdd(libraries, JSON.stringify(folders), async () => {
    const { FontLibrary } = await import("../pages/fonts/font-library.js");
    return FontLibrary.open(folders);
  });
}
