// docx-preview's own tab stops ignore styles and come half a second late, so text would jump at each update.
// Ours travel through it in the name of a bookmark, which it keeps as an id.
import { all, attribute, child, create } from "./word-xml.js";

interface Stop {
  /** In pixels from the edge of the column. */
  at: number;
  align?: string;
  leader?: string;
}

const BOOKMARK = "docgate-tabs:";
const DRAWN_TAB = "\u2003";
const TWIPS_PER_PIXEL = 15;
const DEFAULT_INTERVAL = 48;
const TEXT_BEFORE_STOP = new Map(Object.entries({ right: 1, end: 1, decimal: 1, center: 0.5 }));
const LEADERS = new Map(Object.entries({ dot: "dotted", middleDot: "dotted", hyphen: "dashed", underscore: "solid" }));

function stopsOf(paragraph: Element, styles: Map<string, Element>): Stop[] {
  const owners = new Set([paragraph]);
  let style = styles.get(attribute(child(child(paragraph, "pPr"), "pStyle"), "val"));
  for (; style && !owners.has(style); style = styles.get(attribute(child(style, "basedOn"), "val"))) owners.add(style);

  const stops = new Map<number, Stop>();
  for (const owner of [...owners].reverse()) {
    for (const tab of child(child(owner, "pPr"), "tabs")?.children ?? []) {
      const at = Number(attribute(tab, "pos")) / TWIPS_PER_PIXEL;
      stops.set(at, { at, align: attribute(tab, "val"), leader: attribute(tab, "leader") });
    }
  }
  return [...stops.values()].filter(({ align }) => align !== "clear" && align !== "bar");
}

/** `styles` holds the document's styles by id. */
export function markTabStops(root: Element, styles: Map<string, Element>): void {
  const tabs = all(root, "tab").filter((tab) => tab.parentElement?.localName === "r");
  for (const paragraph of new Set(tabs.flatMap((tab) => tab.closest("p") ?? []))) {
    const bookmark = create(paragraph, "bookmarkStart");
    bookmark.setAttribute("name", BOOKMARK + JSON.stringify(stopsOf(paragraph, styles)));
    paragraph.append(bookmark);
  }
}

/** The style that takes a tab to the next stop. */
function measure(paragraph: Element, stops: Stop[], tab: Element, nextTab: Element | undefined): string {
  const box = paragraph.getBoundingClientRect();
  const indent = parseFloat(getComputedStyle(paragraph).marginLeft);
  const edge = box.left - indent;
  const start = tab.getBoundingClientRect().left - edge;
  // A hanging indent is a stop too.
  const ahead: Stop[] = [...stops, { at: indent }].filter(({ at }) => at > start + 1).sort((a, b) => a.at - b.at);
  const stop = ahead[0] ?? { at: (Math.floor((start + 1) / DEFAULT_INTERVAL) + 1) * DEFAULT_INTERVAL };

  const following = paragraph.ownerDocument.createRange();
  following.selectNodeContents(paragraph);
  following.setStartAfter(tab);
  if (nextTab) following.setEndBefore(nextTab);
  const lead = following.getBoundingClientRect().width * (TEXT_BEFORE_STOP.get(stop.align ?? "") ?? 0);
  // The last pixel stays free, or rounding would wrap the line.
  const width = Math.max(0, Math.min(stop.at, box.right - edge - 1) - start - lead);
  const leader = LEADERS.get(stop.leader ?? "");
  return `width: ${width}px; ${leader ? `border-bottom: 1px ${leader}; line-height: 0.6` : ""}`;
}

/** Needs the pages on screen. Goes through all first tabs, then all second ones, so that the browser seldom reflows. */
export function layOutTabs(body: HTMLElement): void {
  const lines = [...body.querySelectorAll(`p > [id^="${BOOKMARK}"]:last-child`)].map(({ id, parentElement }) => ({
    paragraph: parentElement!,
    stops: JSON.parse(id.slice(BOOKMARK.length)) as Stop[],
    tabs: [...parentElement!.querySelectorAll<HTMLElement>("span span")].filter(
      (span) => span.textContent === DRAWN_TAB,
    ),
  }));
  for (const tab of lines.flatMap(({ tabs }) => tabs))
    tab.style.cssText = "display: inline-block; width: 0; text-indent: 0";
  for (let index = 0; ; index++) {
    const left = lines.filter(({ tabs }) => tabs[index]);
    if (left.length === 0) return;
    const styles = left.map(({ paragraph, stops, tabs }) => measure(paragraph, stops, tabs[index]!, tabs[index + 1]));
    for (const [line, { tabs }] of left.entries()) tabs[index]!.style.cssText += styles[line];
  }
}
