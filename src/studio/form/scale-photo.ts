/** Enough for the width of a page at 300 pixels an inch. */
const LONGEST_SIDE = 2400;
const QUALITY = 0.85;

/** A camera's photo at a size that a document needs, and upright. Any other picture keeps its bytes. */
export async function scalePhoto(file: File): Promise<File> {
  if (file.type !== "image/jpeg") return file;
  // The server says best what is wrong with a damaged one.
  const photo = await createImageBitmap(file).catch(() => undefined);
  const scale = photo ? LONGEST_SIDE / Math.max(photo.width, photo.height) : 1;
  if (!photo || scale >= 1) return file;
  const canvas = new OffscreenCanvas(Math.ceil(photo.width * scale), Math.ceil(photo.height * scale));
  const context = canvas.getContext("2d")!;
  context.imageSmoothingQuality = "high";
  context.drawImage(photo, 0, 0, canvas.width, canvas.height);
  photo.close();
  const scaled = await canvas.convertToBlob({ type: file.type, quality: QUALITY });
  return new File([scaled], file.name, { type: scaled.type });
}
