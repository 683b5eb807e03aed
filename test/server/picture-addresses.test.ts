import { unzipSync } from "fflate";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { hostServer } from "../support/host-server.js";
import { finishedBatch, serveOnLoopback } from "../support/loopback-server.js";
import { docx, p, picture, png } from "../support/word.js";

const LOGO = png(9, 7);
const FILES = {
  "/logos/a.png": LOGO,
  "/logos/heavy.png": Buffer.alloc(20_000),
  "/logos/wide.png": png(200, 200),
  "/logos/page": "<html></html>",
};
let site, otherSite, server, asked;

async function serverWith(settings) {
  const started = await hostServer({ MAX_PICTURE_BYTES: "10KB", MAX_PICTURE_PIXELS: "10000", ...settings });
  await started.upload("card", docx(p(picture(), "@{logo}")));
  return started;
}

beforeAll(async () => {
  const serve = ({ url }, response) => {
    asked.push(url);
    if (url === "/logos/moved") response.writeHead(302, { location: "/logos/a.png" }).end();
    else response.writeHead(url in FILES ? 200 : 404).end(FILES[url]);
  };
  [site, otherSite] = [await serveOnLoopback(serve), await serveOnLoopback(serve)];
  server = await serverWith({ PICTURE_URL_PREFIXES: `${site}/logos` });
});
beforeEach(() => void (asked = []));

test("a picture under a prefix is put into a document, and into a batch", async () => {
  const data = { logo: `${site}/logos/a.png` };
  const { base64 } = await server.generate("card", data);
  expect(Object.values(unzipSync(Buffer.from(base64, "base64"))).some((part) => LOGO.equals(part))).toBe(true);
  expect(await finishedBatch(server, "card", [data])).toMatchObject({ state: "DONE" });
});

test("nothing is fetched by default", async () => {
  await expect((await serverWith()).generate("card", { logo: `${site}/logos/a.png` })).rejects.toThrow("This is a URL");
  expect(asked).toEqual([]);
});

test("no address outside the prefixes is asked", async () => {
  const paths = [
    "/private.png",
    "/logos-old/a.png",
    "/logos/../a.png",
    "/logos/%2e%2e/a.png",
    "/logos/..%2fa.png",
    "/logos/..;/a.png",
  ];
  const addresses = [
    ...paths.map((path) => site + path),
    `${otherSite}/logos/a.png`,
    `${site}@${otherSite.slice(7)}/logos/a.png`,
  ];
  for (const logo of addresses)
    await expect(server.generate("card", { logo })).rejects.toThrow(
      "logo: This address is not under PICTURE_URL_PREFIXES",
    );
  expect(asked).toEqual([]);
});

test.each([
  ["moved", "answered 302. Redirects are not followed."],
  ["missing", "answered 404."],
  ["heavy.png", "MAX_PICTURE_BYTES is 10240"],
  ["wide.png", "MAX_PICTURE_PIXELS is 10000"],
  ["page", "logo: "],
])("the address %s is refused with its cause", async (name, cause) => {
  await expect(server.generate("card", { logo: `${site}/logos/${name}` })).rejects.toThrow(cause);
  expect(asked).toEqual([`/logos/${name}`]);
});
