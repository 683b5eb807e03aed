import { unsupportedFormat } from "../../errors/docgate-error.js";
import type { OfficePackage } from "../../package/office-package.js";
import { localName } from "../../package/xml/tree.js";
import type { OpenedFile } from "../contract/open-file.js";

export const DECK_TYPE = "application/vnd.openxmlformats-officedocument.presentationml.presentation";

const SAVE_AS_PPTX = "save it as a PowerPoint presentation (.pptx)";

/** True too for the presentations that are only refused. */
export function isPresentation(file: OpenedFile): boolean {
  if (Buffer.isBuffer(file)) {
    const hasStream = (name: string): boolean => file.includes(`${name}\0`, 0, "utf16le");
    return file.toString("hex", 0, 4) === "d0cf11e0" && hasStream("PowerPoint Document") && hasStream("Current User");
  }
  const [main] = file.related("", "officeDocument");
  return /presentationml|ms-powerpoint/i.test(main?.contentType ?? "");
}

/** Refuses what is no .pptx, and makes one of a .potx or .ppsx. */
export function openDeck(file: OpenedFile): OfficePackage {
  if (Buffer.isBuffer(file))
    throw unsupportedFormat(`This is a binary .ppt file. Open it in PowerPoint and ${SAVE_AS_PPTX}.`);
  const { main, parts } = file;
  if (parts.some(({ contentType }) => /vbaProject|macroEnabled\.main/i.test(contentType)))
    throw unsupportedFormat(`This file has macros. In PowerPoint, ${SAVE_AS_PPTX}, which drops them.`);
  if (localName(main.root.name) !== "presentation")
    throw unsupportedFormat(`This file holds no presentation. Open it in PowerPoint and ${SAVE_AS_PPTX}.`);
  if (main.contentType !== `${DECK_TYPE}.main+xml`) file.contentTypes = undefined;
  main.contentType = `${DECK_TYPE}.main+xml`;
  return file;
}
