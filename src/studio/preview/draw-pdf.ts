import { getDocument, GlobalWorkerOptions, PDFWorker, type PDFPageProxy } from "pdfjs-dist";
import workerUrl from "pdfjs-dist/build/pdf.worker.min.mjs?url";

const PIXELS_PER_POINT = 96 / 72;
const SHARPNESS = 1.5;
/** Each page is a picture in memory. */
const MOST_PAGES = 50;

GlobalWorkerOptions.workerSrc = workerUrl;
// Starting one takes longer than drawing a page.
const worker = new PDFWorker();

const STANDARD_FONTS = import.meta.glob<string>("../../../node_modules/pdfjs-dist/standard_fonts/*.{pfb,ttf}", {
  query: "?url",
  import: "default",
  eager: true,
});

/** A PDF form or an appended file may use Helvetica and the like without embedding them. */
class StandardFontDataFactory {
  async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
    const [, url] = Object.entries(STANDARD_FONTS).find(([path]) => path.endsWith(`/${filename}`))!;
    return new Uint8Array(await (await fetch(url)).arrayBuffer());
  }
}

/** A PDF's pages as pictures, ready for the sandboxed frame. */
export async function drawPdf(bytes: Uint8Array): Promise<Node[]> {
  // The page's policy allows neither generated code nor fonts from data, so letters are drawn as outlines.
  const loading = getDocument({
    data: bytes,
    worker,
    isEvalSupported: false,
    disableFontFace: true,
    useSystemFonts: false,
    StandardFontDataFactory,
  });
  try {
    const pdf = await loading.promise;
    const holder = document.createElement("div");
    holder.className = "docx-wrapper";
    for (let number = 1; number <= Math.min(pdf.numPages, MOST_PAGES); number++)
      holder.append(await drawPage(await pdf.getPage(number)));
    if (pdf.numPages > MOST_PAGES) holder.append(remark(`The first ${MOST_PAGES} of ${pdf.numPages} pages.`));
    return [holder];
  } finally {
    await loading.destroy();
  }
}

async function drawPage(page: PDFPageProxy): Promise<HTMLElement> {
  const viewport = page.getViewport({ scale: PIXELS_PER_POINT * SHARPNESS });
  const canvas = document.createElement("canvas");
  canvas.width = viewport.width;
  canvas.height = viewport.height;
  await page.render({ canvasContext: canvas.getContext("2d")!, viewport }).promise;

  const { items } = await page.getTextContent();
  const picture = document.createElement("img");
  picture.src = canvas.toDataURL();
  picture.alt = items.map((item) => ("str" in item ? item.str + (item.hasEOL ? " " : "") : "")).join("");
  picture.style.cssText = "display: block; width: 100%";

  const section = document.createElement("section");
  section.className = "docx";
  section.style.cssText = `margin: 0 auto 28px; padding: 0; width: ${viewport.width / SHARPNESS}px`;
  section.style.aspectRatio = `${viewport.width} / ${viewport.height}`;
  section.append(picture);
  return section;
}

function remark(text: string): HTMLElement {
  const paragraph = document.createElement("p");
  paragraph.textContent = text;
  paragraph.style.cssText = "font: 16px sans-serif; text-align: center";
  return paragraph;
}
