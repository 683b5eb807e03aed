// Follows the README and the tutorial as they are printed, without LibreOffice, and every link of the manual.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { textIn } from "../finishing/pdfs.js";
import { folderWith, launch } from "../support/cli.js";
import { describeUnless } from "../support/needs-program.js";
import { HAS_SIGNALS } from "../support/platform.js";
import { readResult } from "../support/read-result.js";
import { eventually } from "../support/server.js";
import { docx, table } from "../support/word.js";

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => ending.test(name))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);
const read = (path) => readFileSync(path, "utf8");

const PAGES = ["README.md", "CONTRIBUTING.md", ...filesIn("docs", /\.md$/)];
const [README, TUTORIAL] = [read("README.md"), read("docs/tutorial.md")];
const PRINTED_ADDRESS = "http://127.0.0.1:4000";

const blocksOf = (page, language) =>
  [...page.matchAll(new RegExp("```" + language + "\n([^`]*)```", "g"))].map(([, text]) => text.trim());
const commandsOf = (page) => blocksOf(page, "sh").flatMap((block) => block.split(/(?<!\\)\n/));

function isDead(link, page) {
  const [file, anchor] = link.split("#");
  const target = file ? join(dirname(page), file) : page;
  if (!existsSync(target)) return true;
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  return (
    anchor !== undefined &&
    !read(target)
      .match(/(?<=^#+ ).*/gm)
      .map(anchorOf)
      .includes(anchor)
  );
}

it.each(PAGES)("every link of %s leads somewhere", (page) => {
  const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, "");
  const links = prose.match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  expect(links.filter((link) => isDead(link, page))).toEqual([]);
});

it("the README leads to every page, and the product names only pages that exist", () => {
  expect(PAGES.slice(1).filter((page) => !README.includes(`(${page})`))).toEqual([]);
  const sources = [
    ".env.example",
    "Dockerfile",
    ...filesIn("src", /\.tsx?$/).filter((path) => !path.includes("generated")),
  ];
  const named = sources.flatMap((path) => read(path).match(/\bdocs\/[\w/-]+\.md(#[\w-]+)?/g) ?? []);
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter((link) => isDead(link, "README.md"))).toEqual([]);
});

describeUnless(HAS_SIGNALS ? undefined : "sh")("as printed", () => {
  // The printed port may be taken, so the server chooses one.
  const env = { PORT: "0", LIBREOFFICE_PATH: "no-such-program" };
  let cwd, server, address;

  const start = (command) => launch("sh", ["-c", `exec ${command.replaceAll(PRINTED_ADDRESS, address)}`], { cwd, env });
  const succeeds = async (command) => expect(await start(command).ended).toMatchObject({ status: 0 });
  const download = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());

  async function send(query, variables) {
    const request = { method: "POST", headers: { "content-type": "application/json" } };
    const response = await fetch(`${address}/graphql`, { ...request, body: JSON.stringify({ query, variables }) });
    const { data, errors } = await response.json();
    return errors?.[0].extensions.code ?? Object.values(data)[0];
  }

  beforeAll(async () => {
    // A folder that looks like a clone, so that the catalog and the documents stay out of this one.
    const manifest = JSON.parse(read("package.json"));
    cwd = folderWith({ "package.json": { ...manifest, scripts: { start: manifest.scripts.start } } });
    for (const name of ["scripts", "examples", "dist", "node_modules"]) symlinkSync(resolve(name), join(cwd, name));
    server = start(commandsOf(README)[0]);
    address = await eventually(() => {
      expect(server.child.exitCode, String(server.bytes("stderr"))).toBeNull();
      return /http:\/\/127\.0\.0\.1:\d+/.exec(String(server.bytes("stdout")))?.[0];
    }, "the server to start");
  });

  afterAll(async () => {
    server.child.kill("SIGTERM");
    await server.ended;
  });

  it("the README gives a permit and an invoice as PDF", async () => {
    // Its second command runs the tests.
    const [, test, render, ...others] = commandsOf(README);
    expect([test.split(/\s+#/)[0], others]).toEqual(["npm test", []]);
    const [mutation, ...more] = blocksOf(README, "graphql");
    expect(more).toEqual([]);
    expect(textIn(await download((await send(mutation)).url))).toContain("Replace a valve");
    await succeeds(render);
    expect(textIn(readFileSync(join(cwd, "invoice.pdf")))).toContain("Please pay €5,858.50");
  });

  it("the tutorial gives what it says", async () => {
    const [typed, expected] = blocksOf(TUTORIAL, "text").map((text) => text.split("\n"));
    const rows = table(["Item", "Price"], TUTORIAL.match(/(?<=\| `)\$\{items[^`]*/g));
    const upload = (...more) =>
      send('mutation($file: Base64!) { uploadTemplate(input: { name: "quote", file: $file }) { version } }', {
        file: docx(...typed.toSpliced(2, 0, rows), ...more).toString("base64"),
      });
    expect(await upload()).toEqual({ version: 1 });

    const [mutation] = blocksOf(TUTORIAL, "graphql");
    expect(readResult(await download((await send(mutation)).url)).paragraphs).toEqual(expected);
    expect(await send(mutation.replace(/.*customer:.*/, ""))).toMatch(/INVALID|VALIDATION/);

    const [first, curl, ...others] = commandsOf(TUTORIAL);
    expect([first, others]).toEqual(["npm start", []]);
    await succeeds(curl);
    expect(readResult(readFileSync(join(cwd, "filled.docx"))).text).toContain("Total: €1,200.00");
    await succeeds(curl.replaceAll(".docx", ".pdf"));
    expect(textIn(readFileSync(join(cwd, "filled.pdf")))).toContain("Total: €1,200.00");

    expect(await upload("Prepared by ${author}")).toBe("BREAKING_CHANGE");
    expect(await upload("Prepared by ${author!}")).toEqual({ version: 2 });
  });

  it("each address that they name is a page", async () => {
    const named = new Set([README, TUTORIAL].flatMap((page) => page.match(/(?<=<)http:[^>]+/g)));
    expect(named.size).toBeGreaterThan(1);
    for (const url of named) {
      const response = await fetch(url.replace(PRINTED_ADDRESS, address), { headers: { accept: "text/html" } });
      expect([url, response.status, response.headers.get("content-type")]).toEqual([
        url,
        200,
        "text/html; charset=utf-8",
      ]);
    }
  });
});
