import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from "react";
import { layOutTabs } from "./tab-stops.js";

const MARGIN = 28;
const A4_WIDTH = 794;

const BLANK = `<!doctype html>
<html lang="en">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:">
<title>Document preview</title>
<style>
  html { color-scheme: light dark; scrollbar-width: thin; }
  body { margin: 0; font-variant-emoji: text; }
  body .docx-wrapper { background: none; padding: ${MARGIN}px 0 0; }
  body .docx-wrapper > section.docx { box-shadow: 0 1px 3px #10182829, 0 8px 28px #1018281a; hyphens: manual; }
  section.docx:not([style*="padding"]) { padding: 72pt; }
  [data-gap] { outline: 1px dashed #a86a00; cursor: pointer; }
  [data-gap]:focus-visible { outline: 2px solid #2448c8; }
  button[data-gap] { padding: 0 3px; border: 0; border-radius: 3px; background: #ffedbd; color: #5c3700; font: inherit; }
</style>
<body></body>
</html>`;

/**
 * Shows pages in a frame that runs no scripts, scaled to fit. The frame shares our origin only so that
 * we can swap its pages without losing the scroll position.
 */
export function PageFrame({ pages, onGap }: { pages: Node[]; onGap?: (path: string) => void }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const [body, setBody] = useState<HTMLElement>();
  const [room, setRoom] = useState(0);
  const [pageWidth, setPageWidth] = useState(A4_WIDTH);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setRoom(entry!.contentRect.width));
    observer.observe(holder.current!);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    function follow({ target }: Event): void {
      const path = (target as Element).closest("[data-gap]")?.getAttribute("data-gap");
      if (path) onGap?.(path);
    }
    body?.addEventListener("click", follow);
    return () => body?.removeEventListener("click", follow);
  }, [body, onGap]);

  useLayoutEffect(() => body?.replaceChildren(...pages), [body, pages]);

  useLayoutEffect(() => {
    if (!body) return;
    layOutTabs(body);
    const widths = [...body.querySelectorAll("section")].map((page) => page.offsetWidth);
    setPageWidth(Math.max(0, ...widths) || A4_WIDTH);
  }, [body, pages, room]);

  // Scaling the frame from outside leaves the measurements inside it true.
  const scale = Math.min(1, room / (pageWidth + 2 * MARGIN)) || 1;
  const size = `${100 / scale}%`;
  return (
    <div ref={holder} className="page-frame">
      <iframe
        title="Document preview"
        sandbox="allow-same-origin"
        srcDoc={BLANK}
        style={{ width: size, height: size, transform: `scale(${scale})` }}
        onLoad={(event) => setBody(event.currentTarget.contentDocument?.body)}
      />
    </div>
  );
}
