import { dropForbidden } from "../../package/xml/escape.js";

const SCHEMES = new Set(["http:", "https:", "mailto:", "tel:"]);

export const BAD_LINK = "A link must be a whole address that starts with http://, https://, mailto: or tel:.";

/** The address in a form that Word accepts as a target, or undefined when it is none or has another scheme. */
export function safeUrl(address: string): string | undefined {
  const text = dropForbidden(address).trim();
  if (!URL.canParse(text)) return undefined;
  const url = new URL(text);
  if (!SCHEMES.has(url.protocol) || /^mailto:[^?]*@[^?,;]*@/.test(url.href)) return undefined;
  const isClean = /^(https?:\/\/|mailto:|tel:)[\w\-.~:/?#[\]@!$&'()*+,;=%]*$/.test(text);
  return (isClean ? text : url.href).replace(/%(?![\da-f]{2})|[ "<>\\^`{|}]/gi, encodeURIComponent);
}

export const SAMPLE_URL = "https://example.com/";
