import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { findLibreOffice } from "../../../src/generation/pdf/find-libreoffice.js";
import { PdfConverter } from "../../../src/generation/pdf/pdf-converter.js";
import { describeError } from "../../../src/http/logger.js";
import { folderWith } from "../../support/cli.js";
import { needsPosix } from "../../support/platform.js";
import { docx } from "../../support/word.js";
import { pdfText, withLibreOffice } from "./libreoffice.js";

const HINT =
  "Install it (on Debian or Ubuntu: apt-get install libreoffice-writer libreoffice-calc libreoffice-impress libreoffice-math), or set LIBREOFFICE_PATH to its soffice program.";
let folder;
let converter;

beforeEach((context) => {
  needsPosix(context, "sh or ps");
  folder = folderWith();
  vi.stubEnv("TMPDIR", folder);
});
afterEach(async () => {
  await converter?.close();
  vi.unstubAllEnvs();
});

/** The processes that this test started: their command lines name its folder. */
const processes = (name = "") =>
  execFileSync("ps", ["-axww", "-o", "pid=,args="])
    .toString()
    .split("\n")
    .filter((line) => line.includes(folder) && line.includes(name))
    .map((line) => parseInt(line));
const offices = () => processes("soffice.bin");
const convert = async (text) => pdfText(await converter.convert(docx(text), "DOCX"));

function program(path, script) {
  mkdirSync(join(folder, path, ".."), { recursive: true });
  writeFileSync(join(folder, path), `#!/bin/sh\n${script}`, { mode: 0o755 });
  return join(folder, path);
}

describe("Finding LibreOffice", () => {
  it("takes the program, its installation, or the first one on PATH", () => {
    const path = program("office/program/soffice", "");
    vi.stubEnv("PATH", join(folder, "office/program"));
    expect([findLibreOffice(path), findLibreOffice(join(folder, "office")), findLibreOffice()]).toEqual([
      path,
      path,
      path,
    ]);
  });

  it("answers CONVERTER_UNAVAILABLE with the hint until it is installed", async () => {
    converter = new PdfConverter({ path: join(folder, "soffice") });
    await expect(convert("a")).rejects.toMatchObject({
      code: "CONVERTER_UNAVAILABLE",
      message: `This PDF needs LibreOffice, and LIBREOFFICE_PATH does not lead to it. ${HINT}`,
    });
    program("soffice", "");
    expect(converter.available()).toBe(true);
  });

  it("logs why a program does not start, and gives it no credentials", async () => {
    vi.stubEnv("ADMIN_KEY", "secret");
    const onError = vi.fn();
    converter = new PdfConverter({
      path: program("soffice", 'echo "broken[$ADMIN_KEY]" >&2; sleep 0.2; exit 1'),
      onError,
    });
    await expect(convert("a")).rejects.toMatchObject({
      code: "CONVERTER_UNAVAILABLE",
      message: `LibreOffice Writer does not start. ${HINT}`,
    });
    expect(describeError(onError.mock.calls[0][0]).message).toContain("LibreOffice did not start. broken[]");
    expect(readdirSync(folder)).toEqual(["soffice"]);
  });
});

withLibreOffice("The pool of LibreOffice processes", () => {
  it("starts a process when one is needed, keeps it warm, and leaves nothing when closed", async () => {
    converter = new PdfConverter({ processes: 2, queue: 1 });
    expect(processes()).toEqual([]);
    expect(await convert("first")).toBe("first");
    const warm = offices();
    expect(await convert("second")).toBe("second");
    expect([offices(), warm.length]).toEqual([warm, 1]);

    const results = await Promise.allSettled(["a", "b", "c", "d"].map(convert));
    expect(results.map(({ value, reason }) => value ?? `${reason.code} ${reason.message}`)).toEqual([
      "a",
      "b",
      "c",
      "BUSY Too many PDFs are waiting: PDF_QUEUE is 1. Try again shortly.",
    ]);
    expect(offices()).toHaveLength(2);

    const unfinished = Promise.allSettled(["e", "f", "g"].map(convert));
    await converter.close();
    expect((await unfinished).map(({ reason }) => reason.code)).toEqual(Array(3).fill("UNAVAILABLE"));
    await expect.poll(processes).toEqual([]);
    expect(readdirSync(folder)).toEqual([]);
  });

  it("replaces a process that dies or hangs", async () => {
    const options = { processes: 1, timeoutMs: 60_000 };
    converter = new PdfConverter(options);
    await convert("warm");
    const [dying] = offices();
    process.kill(dying, "SIGSTOP");
    const interrupted = convert("again");
    await expect.poll(() => readdirSync(folder, { recursive: true }).join()).toContain("document.docx");
    process.kill(dying, "SIGKILL");
    expect(await interrupted).toBe("again");

    const [hanging] = offices();
    process.kill(hanging, "SIGSTOP");
    options.timeoutMs = 200;
    await expect(convert("never")).rejects.toMatchObject({
      code: "LIMIT_EXCEEDED",
      message: "Converting to PDF took too long: PDF_TIMEOUT_MS is 200.",
    });
    options.timeoutMs = 60_000;
    expect(await convert("fresh")).toBe("fresh");
    expect(offices()).not.toContain(hanging);
  });

  it.runIf(process.platform === "linux")("starts a second soffice where it finds no socket", async () => {
    converter = new PdfConverter();
    await convert("warm");
    const [, socket] = /(\/tmp\/OSL_PIPE\w+)/.exec(
      execFileSync("ps", ["-axww", "-o", "args="])
        .toString()
        .split("\n")
        .find((line) => line.includes(folder) && line.includes("OSL_PIPE")),
    );
    rmSync(socket);
    expect(await convert("by command line")).toBe("by command line");
  });

  it("leaves the shared folder of the installation alone", async () => {
    const shared = join(folder, "shared");
    mkdirSync(shared);
    const path = program("soffice", `exec "${findLibreOffice()}" -env:UNO_SHARED_PACKAGES=file://${shared} "$@"`);
    converter = new PdfConverter({ path });
    expect(await convert("first")).toBe("first");
    expect(readdirSync(shared)).toEqual([]);
  });

  it("says so when it cannot convert a document, and logs LibreOffice's error without other output", async () => {
    const logged = [];
    const path = program("soffice", `echo "parser error near Ada Lovelace" >&2; exec "${findLibreOffice()}" "$@"`);
    converter = new PdfConverter({ path, onError: (error) => logged.push(describeError(error).message) });
    await expect(converter.convert(docx("cut off").subarray(0, 200), "DOCX")).rejects.toMatchObject({
      code: "UNSUPPORTED_FORMAT",
      message: "LibreOffice cannot convert this document to PDF. Ask for DOCX.",
    });
    expect(logged).toEqual(Array(2).fill("LibreOffice made no PDF. Error: source file could not be loaded"));
  });

  it.runIf(process.platform === "linux")(
    "listens on a private socket only, and ends with a killed server",
    async () => {
      const source = new URL("../../../src/generation/pdf/pdf-converter.ts", import.meta.url);
      const script = `import { PdfConverter } from "${source}";
      await new PdfConverter().convert(Buffer.from("${docx("a").toString("base64")}", "base64"), "DOCX");
      console.log("warm");`;
      const server = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script]);
      let socket;
      try {
        await once(server.stdout, "data");
        const [office] = offices();
        const files = readdirSync(`/proc/${office}/fd`)
          .map((fd) => `/proc/${office}/fd/${fd}`)
          .filter(existsSync);
        const inodes = files.flatMap((file) => /^socket:\[(\d+)/.exec(readlinkSync(file))?.[1] ?? []);
        const sockets = (table, column) =>
          (existsSync(`/proc/net/${table}`) ? readFileSync(`/proc/net/${table}`, "utf8").split("\n") : [])
            .map((line) => line.trim().split(/\s+/))
            .filter((row) => inodes.includes(row[column]));
        expect([...sockets("tcp", 9), ...sockets("tcp6", 9)]).toEqual([]);
        socket = sockets("unix", 6).find((row) => row[7])[7];
        expect(statSync(socket).mode & 0o077).toBe(0);
        process.kill(office, "SIGSTOP");
      } finally {
        server.kill("SIGKILL");
      }
      await expect.poll(processes).toEqual([]);
      expect(readdirSync(folder).filter((name) => name.startsWith("docgate-"))).toEqual([]);
      expect(existsSync(socket)).toBe(false);
    },
  );
});
