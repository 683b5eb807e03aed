const TIFF = /^(II\*\0|MM\0\*)/;
const OTHERS = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|BM.{12}[(48l|]\0\0\0)/s;
const SIGNATURE_BYTES = 18;

/** Says by a file's first bytes whether it is a PNG, JPEG, GIF, WebP, TIFF or Windows BMP. It may still be damaged. */
export function canDraw(bytes: Buffer): boolean {
  return OTHERS.test(bytes.toString("latin1", 0, SIGNATURE_BYTES)) || isTiff(bytes);
}

export function isTiff(bytes: Buffer): boolean {
  return TIFF.test(bytes.toString("latin1", 0, SIGNATURE_BYTES));
}
