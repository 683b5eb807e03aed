// The entry of a process that draws SVGs.
import sharp from "sharp";

/** Without a size, the SVG is only measured. */
export interface SvgRequest {
  svg: Uint8Array;
  size?: { width: number; height: number };
}

export interface SvgDrawing {
  width: number;
  height: number;
  png?: Buffer;
}

async function draw({ svg, size }: SvgRequest): Promise<SvgDrawing> {
  const image = sharp(svg, { limitInputPixels: false });
  if (!size) {
    const { width, height } = await image.metadata();
    return { width, height };
  }
  // sharp renders a drawing at the size that it is resized to.
  return {
    ...size,
    png: await image
      .resize({ ...size, fit: "fill" })
      .png()
      .toBuffer(),
  };
}

// An orderly exit would wait for the drawing.
const die = (): void => void process.kill(process.pid, "SIGKILL");

process.on("message", async (request: SvgRequest) => {
  const drawing = await draw(request).catch(() => false);
  process.send!(drawing, (error: Error | null) => error && die());
});
process.on("disconnect", die);
if (!process.connected) die();
// A terminal or a supervisor signals the whole group, while the parent still finishes its requests.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
