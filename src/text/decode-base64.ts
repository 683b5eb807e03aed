import { setImmediate } from "node:timers/promises";
import { DocgateError } from "../errors/docgate-error.js";

const BASE64_SLICE = 4 * 1024 * 1024;

/** `path` names the argument in the message. */
export async function decodeBase64(text: string, path: string): Promise<Buffer> {
  const start = /^data:[^,]{0,200};base64,/.exec(text)?.[0].length ?? 0;
  for (let at = start; at < text.length; at += BASE64_SLICE) {
    // Node skips what is not base64, which would turn a file name or raw XML into a puzzling file.
    const stray = /[^\w+/=\s-]/.exec(text.slice(at, at + BASE64_SLICE));
    if (stray) {
      const message = `This is not base64: character ${at + stray.index + 1} is ${JSON.stringify(stray[0])}.`;
      throw DocgateError.fromProblems("INVALID_DATA", [{ code: "INVALID_BASE64", message, path }]);
    }
    await setImmediate();
  }
  return Buffer.from(text.slice(start), "base64");
}
