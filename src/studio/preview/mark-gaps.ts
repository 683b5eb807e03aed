import { GREY_PIXEL } from "../form/form-data.js";
import type { Gap } from "./gaps.js";

type Span = [start: number, end: number, gap: Gap, label: string];

function textsOf(pages: readonly Node[]): Text[] {
  return pages.flatMap((page) => {
    const walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT);
    const texts: Text[] = [];
    while (walker.nextNode()) texts.push(walker.currentNode as Text);
    return texts.filter((text) => !text.parentElement?.closest("style"));
  });
}

/** The runs of words that the twin lacks. */
function differences(text: string, twin: string): [start: number, end: number][] {
  const words = [...text.matchAll(/\S+/g)];
  const others: string[] = twin.match(/\S+/g) ?? [];
  const runs: [number, number][] = [];
  let follows = false;
  for (const [at, { 0: word, index }] of words.entries()) {
    const differs = words.length === others.length ? word !== others[at] : !others.includes(word);
    if (differs && follows) runs.at(-1)![1] = index + word.length;
    else if (differs) runs.push([index, index + word.length]);
    follows = differs;
  }
  return runs;
}

function spansIn(text: string, twin: string | undefined, gaps: readonly Gap[]): Span[] {
  const spans: Span[] = [];
  const twinned = gaps.filter((gap) => gap.twin !== undefined);
  for (const gap of gaps) {
    const { trace, field } = gap;
    // Without a twin to compare, a number is found by its digits.
    if (!trace || (gap.twin !== undefined && twin !== undefined)) continue;
    const escaped = trace.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const pattern = field.kind === "NUMBER" ? `${[...trace].join("\\D?")}([.,]0+)?` : escaped;
    for (const { 0: found, index } of text.matchAll(new RegExp(pattern, "gi"))) {
      spans.push([index, index + found.length, gap, field.label]);
    }
  }
  for (const [start, end] of differences(text, twin ?? text)) {
    const run = text.slice(start, end);
    const digits = run.replace(/\D/g, "");
    const named = twinned.filter(({ trace, isSample }) =>
      // A sample's few digits may also be part of another number.
      isSample ? run === trace : trace && (digits.includes(trace) || run.includes(trace)),
    );
    // What names no gap is computed from one, such as a total.
    const gap = named[0] ?? twinned.find(({ field }) => field.kind === "NUMBER") ?? twinned[0]!;
    spans.push([start, end, gap, named.map(({ field }) => field.label).join(" ") || "…"]);
  }
  return spans.sort(([a], [b]) => a - b);
}

function placeholder({ path }: Gap, label: string): HTMLElement {
  const button = document.createElement("button");
  button.dataset.gap = path;
  button.textContent = label;
  return button;
}

/** Puts a placeholder wherever the pages show a stand-in. `twinPages` were made with the gaps' twins. */
export function markGaps(pages: readonly Node[], twinPages: readonly Node[], gaps: readonly Gap[]): void {
  const [texts, twins] = [textsOf(pages), textsOf(twinPages)];
  for (const [index, node] of texts.entries()) {
    const text = node.data;
    const parts: (string | Node)[] = [];
    let done = 0;
    for (const [start, end, gap, label] of spansIn(
      text,
      texts.length === twins.length ? twins[index]!.data : undefined,
      gaps,
    )) {
      parts.push(text.slice(done, start), placeholder(gap, label));
      done = Math.max(done, end);
    }
    if (parts.length > 0) node.replaceWith(...parts, text.slice(done));
  }
  const pictureGaps = gaps.filter(({ field }) => field.kind === "IMAGE");
  const pictures = pages.flatMap((page) => (page instanceof Element ? [...page.querySelectorAll("img")] : []));
  for (const [index, picture] of pictures.filter(({ src }) => src.endsWith(GREY_PIXEL)).entries()) {
    const gap = pictureGaps[index] ?? pictureGaps[0];
    if (gap) picture.dataset.gap = gap.path;
  }
}
