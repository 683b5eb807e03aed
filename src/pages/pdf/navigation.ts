// Links and the outline. They are written last, since a link may lead to a later page.
import type { Link, TargetItem } from "../frames.js";
import type { PdfFile } from "./pdf-file.js";
import { decimal, reference, textString } from "./syntax.js";

/** In PDF's coordinates. */
export interface PagePlaces {
  links: { link: Link; box: number[] }[];
  targets: { item: TargetItem; point: [x: number, y: number] }[];
}

interface OutlineEntry {
  id: number;
  title: string;
  level: number;
  destination: string;
  children: OutlineEntry[];
}

export class Navigation {
  readonly #destinations = new Map<string, string>();
  readonly #headings: Omit<OutlineEntry, "id" | "children">[] = [];

  constructor(readonly file: PdfFile) {}

  addTargets(pageId: number, targets: PagePlaces["targets"]): void {
    for (const { item, point } of targets) {
      const destination = `[${reference(pageId)}/XYZ ${decimal(point[0])} ${decimal(point[1])} null]`;
      if (item.name !== undefined && !this.#destinations.has(item.name)) this.#destinations.set(item.name, destination);
      if (item.heading) this.#headings.push({ ...item.heading, destination });
    }
  }

  /** Returns a page's entry for its links. One whose target the document lacks leads nowhere in Word either. */
  writeLinks(links: PagePlaces["links"]): string {
    const references = links.flatMap(({ link, box }) => {
      const action = this.#action(link);
      if (!action) return [];
      const area = box.map((side) => decimal(side)).join(" ");
      return reference(this.file.add(`<</Type/Annot/Subtype/Link/F 4/Border[0 0 0]/Rect[${area}]${action}>>`));
    });
    return references.length > 0 ? `/Annots[${references.join(" ")}]` : "";
  }

  #action(link: Link): string | undefined {
    if ("url" in link) return `/A<</S/URI/URI(${asciiAddress(link.url)})>>`;
    const destination = this.#destinations.get(link.target);
    return destination && `/Dest${destination}`;
  }

  /** Returns the catalog's entry for the outline. */
  writeOutline(): string {
    if (this.#headings.length === 0) return "";
    const root: OutlineEntry = { id: this.file.reserve(), title: "", level: -1, destination: "", children: [] };
    const open = [root];
    for (const heading of this.#headings) {
      const entry = { ...heading, id: this.file.reserve(), children: [] };
      while (open.at(-1)!.level >= heading.level) open.pop();
      open.at(-1)!.children.push(entry);
      open.push(entry);
    }
    this.file.add(`<</Type/Outlines${this.#writeChildren(root)}>>`, root.id);
    return `/Outlines ${reference(root.id)}`;
  }

  /** Returns the parent's entries that lead to them. */
  #writeChildren(parent: OutlineEntry): string {
    const { children } = parent;
    if (children.length === 0) return "";
    const lead = (key: string, entry: OutlineEntry | undefined): string =>
      entry ? `/${key} ${reference(entry.id)}` : "";
    for (const [index, child] of children.entries()) {
      const relatives = lead("Parent", parent) + lead("Prev", children[index - 1]) + lead("Next", children[index + 1]);
      const own = `/Title${textString(child.title)}/Dest${child.destination}`;
      this.file.add(`<<${own}${relatives}${this.#writeChildren(child)}>>`, child.id);
    }
    return `${lead("First", children[0])}${lead("Last", children.at(-1))}/Count ${descendants(parent)}`;
  }
}

function descendants({ children }: OutlineEntry): number {
  return children.reduce((count, child) => count + 1 + descendants(child), 0);
}

function asciiAddress(url: string): string {
  const encode = (text: string): string => Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
  return url.replace(/[^!-~]+/g, encode).replace(/[()\\]/g, "\\$&");
}
