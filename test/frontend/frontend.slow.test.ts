import { once } from "node:events";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import express from "express";
import { afterAll, beforeAll, expect, it } from "vitest";
import { button, control, download, visit, withChromium } from "../studio/browser.js";
import { docgate, folderWith, launchNpm } from "../support/cli.js";
import { hostServer } from "../support/host-server.js";
import { readResult, unzip } from "../support/read-result.js";
import { zip } from "../support/word.js";

const EXAMPLE = fileURLToPath(new URL("../../examples/frontend", import.meta.url));
const SETUP_MS = 600_000;

const npm = (args, options) => launchNpm(args, options).ended;

/** Builds a copy of the example against a server's schema. */
async function build(server) {
  const cwd = folderWith();
  const isSource = (path) => !["node_modules", "dist", "generated"].includes(basename(path));
  cpSync(EXAMPLE, cwd, { recursive: true, filter: isSource });
  symlinkSync(join(EXAMPLE, "node_modules"), join(cwd, "node_modules"), "junction");
  const outcome = await npm(["run", "build"], { cwd, env: { DOCGATE_URL: server.url } });
  return { ...outcome, dist: join(cwd, "dist") };
}

let site, siteUrl, server;
const app = express();

beforeAll(async () => {
  if ((await npm(["ls"], { cwd: EXAMPLE })).status !== 0) {
    expect(await npm(["ci", "--include=dev", "--no-audit", "--no-fund"], { cwd: EXAMPLE })).toMatchObject({
      status: 0,
    });
  }
  site = app.listen(0, "127.0.0.1");
  await once(site, "listening");
  siteUrl = `http://127.0.0.1:${site.address().port}`;
  server = await hostServer({ CORS_ORIGINS: siteUrl });
  expect(await docgate(["push", join(EXAMPLE, "templates"), "--url", server.url])).toMatchObject({ status: 0 });
  const built = await build(server);
  expect(built).toMatchObject({ status: 0 });
  app.use(express.static(built.dist));
}, SETUP_MS);

afterAll(() => void site?.close());

withChromium("the frontend example", () => {
  it("calls the derived mutation from another origin and downloads the document", async () => {
    const page = await visit(siteUrl, { alsoCalls: [server.url] });
    await control(page, "Participant").fill("Night shift");
    await control(page, "Course").fill("Working at height");
    await control(page, "Completed on").fill("2026-03-04");
    await control(page, "Practical session").check();
    await button(page, "Issue certificate").click();
    const { text } = readResult((await download(page, page.getByRole("link"))).bytes);
    expect(text).toContain("Night shift\ncompleted the course\nWorking at height\non 4 March 2026");
    expect(text).toMatch(/☐ Theory +☑ Practice +☐ Exam/);
  });
});

it("stops compiling when a field of the template is renamed", async () => {
  const files = unzip(readFileSync(join(EXAMPLE, "templates/certificate.docx")));
  files["word/document.xml"] = files["word/document.xml"].toString().replace("${course}", "${training}");
  await server.upload("certificate", zip(files), { allowBreaking: true });
  const { status, stdout } = await build(server);
  expect(stdout).toMatch(/certificate-form\.tsx.*'course' does not exist in type 'CertificateData'/);
  expect(status).not.toBe(0);
});
