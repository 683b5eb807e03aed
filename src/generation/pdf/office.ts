import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { TemplateKind } from "../../engine/formats.js";
import { fontRules } from "./font-rules.js";
import { conversionTarget, type PdfExport } from "./pdf-export.js";
import { sendCommand } from "./send-command.js";
import { TetheredProcess } from "./tethered-process.js";
import { writeProfile } from "./write-profile.js";

// LibreOffice quits after a conversion unless a document is open. This one's lock file also tells that it is ready.
const ANCHOR = "anchor.fodt";
const ANCHOR_LOCK = `.~lock.${ANCHOR}#`;
const ANCHOR_XML =
  '<?xml version="1.0" encoding="UTF-8"?>' +
  '<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2" ' +
  'office:mimetype="application/vnd.oasis.opendocument.text"><office:body><office:text/></office:body></office:document>';

const FONT_RULES = "font-rules.conf";
const POLL_MS = 20;

// What it needs to run and to find fonts. The rest of the environment may hold credentials.
const INHERITED = /^(PATH|HOME|LANG|LC_\w+|XDG_\w+|FONTCONFIG_\w+|SystemRoot|windir|USERPROFILE|(LOCAL)?APPDATA)$/i;
// Its XML parser prints the text around a fault, so any other line may hold a document's data.
const OWN_ERRORS =
  /^(Error: (source file could not|Please verify input|no export filter)|Fatal exception: |terminate called |Unspecified Application Error).*/gm;

export interface PdfJob {
  prepared: Uint8Array;
  format: TemplateKind;
  wanted: PdfExport;
}

/** One warm LibreOffice with a private profile. It takes commands on a local socket, so it needs no Python, Java, macro or TCP port. */
export class Office {
  conversions = 0;
  readonly #resident: TetheredProcess;
  #client: TetheredProcess | undefined;
  #stopping: Promise<void> | undefined;

  private constructor(
    private readonly program: string,
    private readonly folder: string,
  ) {
    this.#resident = this.#run([ANCHOR], this.#leftovers);
    void this.#resident.ended.then(() => this.stop());
  }

  static async launch(program: string): Promise<Office> {
    const folder = await realpath(await mkdtemp(join(tmpdir(), "docgate-pdf-")));
    await writeProfile(join(folder, "profile"));
    await writeFile(join(folder, FONT_RULES), await fontRules(program));
    await writeFile(join(folder, ANCHOR), ANCHOR_XML);
    return new Office(program, folder);
  }

  get running(): boolean {
    return this.#stopping === undefined;
  }

  /** The end of its error output, for the log. Once it has seen a document, only lines that cannot quote one. */
  get output(): string {
    const output = this.#resident.output.trim();
    return this.conversions === 0 ? output : (output.match(OWN_ERRORS)?.join("\n") ?? "");
  }

  /** False when it ended before it was ready. */
  async ready(): Promise<boolean> {
    while (this.running && !existsSync(join(this.folder, ANCHOR_LOCK))) await sleep(POLL_MS);
    return this.running;
  }

  /** Undefined when no whole PDF came out. One call at a time. */
  async convert({ prepared, format, wanted }: PdfJob): Promise<Buffer | undefined> {
    const { outputs, beforePdf } = format;
    const rules = format.pdf!;
    const name = `document.${outputs[beforePdf]!.extension}`;
    const input = join(this.folder, name);
    const output = join(this.folder, "document.pdf");
    this.conversions++;
    try {
      await writeFile(input, prepared);
      if (!this.running) return undefined;
      const target = conversionTarget(rules.exportFilter, wanted);
      await this.#command([`--infilter=${rules.importFilter}`, "--convert-to", target, name]);
      const pdf = await readFile(output);
      return pdf.subarray(-16).includes("%%EOF") ? pdf : undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    } finally {
      await remove([input, output]);
    }
  }

  /** Never rejects. */
  stop(): Promise<void> {
    this.#stopping ??= Promise.all([this.#client?.kill(), this.#resident.kill()])
      .then(() => remove(this.#leftovers))
      .catch(() => undefined);
    return this.#stopping;
  }

  get #profile(): string {
    return pathToFileURL(join(this.folder, "profile")).href;
  }

  /** It is named by the profile's unpadded digest. */
  get #socket(): string {
    const digest = [...createHash("md5").update(this.#profile, "utf16le").digest()].map((byte) => byte.toString(16));
    return `/tmp/OSL_PIPE_${process.getuid?.()}_SingleOfficeIPC_${digest.join("")}`;
  }

  /** What a killed LibreOffice leaves. */
  get #leftovers(): [string, string] {
    return [this.folder, this.#socket];
  }

  #command(args: readonly string[]): Promise<void> {
    if (existsSync(this.#socket)) return sendCommand(this.#socket, this.folder, args);
    // Its socket is elsewhere, as on Windows. A second `soffice` finds it, and takes longer to start than to convert.
    this.#client = this.#run(args);
    return this.#client.ended;
  }

  #run(args: readonly string[], leftovers?: [string, string]): TetheredProcess {
    const { program, folder } = this;
    const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name)));
    const places = [
      `-env:UserInstallation=${this.#profile}`,
      // Run as root, it would make this folder in its installation, closed to others, who then could not start it.
      `-env:UNO_SHARED_PACKAGES_CACHE=${this.#profile}/shared`,
    ];
    return new TetheredProcess(program, [...places, "--headless", "--norestore", "--nolockcheck", ...args], {
      cwd: folder,
      env: { ...inherited, FONTCONFIG_FILE: join(folder, FONT_RULES), TMPDIR: folder, TMP: folder, TEMP: folder },
      leftovers,
    });
  }
}

async function remove(paths: readonly string[]): Promise<void> {
  await Promise.all(paths.map((path) => rm(path, { recursive: true, force: true, maxRetries: 3 })));
}
