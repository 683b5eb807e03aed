import { cannotDraw } from "../../engine/built-in-pdf.js";
import { formatOfOutput, type OutputFormat } from "../../engine/formats.js";
import { DocgateError, type Problem } from "../../errors/docgate-error.js";
import type { PdfEngine } from "../../formats/contract/format.js";
import { findLibreOffice, hasMath } from "./find-libreoffice.js";
import { Office, type PdfJob } from "./office.js";
import type { PdfExport } from "./pdf-export.js";
import { manuscriptOf } from "./proof/manuscript.js";
import { readProof } from "./proof/read-proof.js";

export interface ConverterOptions {
  /** Forces one for every request that does not name its own. */
  engine?: PdfEngine;
  /** The `soffice` program or its installation. Default: PATH, then the usual places. */
  path?: string;
  processes?: number;
  /** How many conversions may wait for a process. */
  queue?: number;
  /** For one conversion. */
  timeoutMs?: number;
  /** Told why a process was given up. */
  onError?: (error: Error) => void;
}

export const DEFAULT_PDF_OPTIONS = { processes: 2, queue: 64, timeoutMs: 60_000 } as const;

const START_TIMEOUT_MS = 60_000;
// LibreOffice grows a little with each document.
const CONVERSIONS_PER_PROCESS = 1000;
const INSTALL_HINT =
  "Install it (on Debian or Ubuntu: apt-get install libreoffice-writer libreoffice-calc libreoffice-impress libreoffice-math), or set LIBREOFFICE_PATH to its soffice program.";

interface Seat {
  office?: Office;
}

/** A pool of warm LibreOffice processes. None starts before it is needed. */
export class PdfConverter {
  readonly #seats: readonly Seat[];
  readonly #free: Seat[];
  readonly #waiting: ((seat: Seat) => void)[] = [];
  readonly #conversions = new Set<Promise<Buffer>>();
  #program: string | undefined;
  #closed = false;

  constructor(private readonly options: ConverterOptions = {}) {
    this.#seats = Array.from({ length: options.processes ?? DEFAULT_PDF_OPTIONS.processes }, () => ({}));
    this.#free = [...this.#seats];
  }

  get forcedEngine(): PdfEngine | undefined {
    return this.options.engine;
  }

  get processes(): number {
    return this.#seats.length;
  }

  /** Whether a conversion would start at once, and so keep nobody waiting who has asked already. */
  get hasFreeProcess(): boolean {
    return this.#free.length > 0;
  }

  /** Looks again while it is missing, so installing LibreOffice needs no restart. */
  available(): boolean {
    this.#program ??= findLibreOffice(this.options.path);
    return this.#program !== undefined;
  }

  /** `limits` say why the built-in engine will not do. */
  assertAvailable(limits: readonly Problem[] = []): void {
    if (this.available()) return;
    const cause = this.options.path ? "LIBREOFFICE_PATH does not lead to it" : "it was not found";
    throw cannotDraw(limits, `This PDF needs LibreOffice, and ${cause}. ${INSTALL_HINT}`);
  }

  /** `prepared` is the result of `preparePdf`, and `from` any output of its template. The signal ends its process. */
  async convert(
    prepared: Uint8Array,
    from: OutputFormat,
    wanted: PdfExport = {},
    onWarning?: (warning: Problem) => void,
    signal?: AbortSignal,
  ): Promise<Buffer> {
    this.assertAvailable();
    const seat = this.#free.pop() ?? (await this.#waitForSeat());
    const converting = this.#convertAt(seat, { prepared, format: formatOfOutput(from), wanted }, signal);
    this.#conversions.add(converting);
    try {
      const pdf = await converting;
      if (onWarning) for (const warning of await this.#proofread(pdf, prepared)) onWarning(warning);
      return pdf;
    } finally {
      this.#conversions.delete(converting);
      this.#release(seat);
    }
  }

  /** Ends the processes. Conversions that are under way or waiting fail. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#seats.map(({ office }) => office?.stop()));
    await Promise.allSettled(this.#conversions);
  }

  async #proofread(pdf: Buffer, prepared: Uint8Array): Promise<Problem[]> {
    const manuscript = await manuscriptOf(prepared);
    // An equation's few letters are on any page, so their loss would not show.
    if (manuscript.hasEquations && !hasMath(this.#program!))
      manuscript.leftOut.push("its equations. Install libreoffice-math");
    return readProof(pdf, manuscript);
  }

  #waitForSeat(): Promise<Seat> {
    const { queue = DEFAULT_PDF_OPTIONS.queue } = this.options;
    if (this.#waiting.length >= queue) {
      throw new DocgateError("BUSY", `Too many PDFs are waiting: PDF_QUEUE is ${queue}. Try again shortly.`);
    }
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #release(seat: Seat): void {
    const next = this.#waiting.shift();
    if (next) next(seat);
    else if (seat.office?.running) this.#free.push(seat);
    else this.#free.unshift(seat);
  }

  async #convertAt(seat: Seat, conversion: PdfJob, signal?: AbortSignal): Promise<Buffer> {
    // The first failure may be the process's fault. One on a fresh process is the document's.
    const pdf = (await this.#attempt(seat, conversion, signal)) ?? (await this.#attempt(seat, conversion, signal));
    if (pdf) return pdf;
    throw new DocgateError(
      "UNSUPPORTED_FORMAT",
      `LibreOffice cannot convert this document to PDF. Ask for ${conversion.format.beforePdf}.`,
    );
  }

  async #attempt(seat: Seat, conversion: PdfJob, signal?: AbortSignal): Promise<Buffer | undefined> {
    const { timeoutMs = DEFAULT_PDF_OPTIONS.timeoutMs } = this.options;
    if (seat.office && seat.office.conversions >= CONVERSIONS_PER_PROCESS) await seat.office.stop();
    const office = seat.office?.running ? seat.office : await this.#start(seat);
    signal?.throwIfAborted();
    const { result, late } = await within(timeoutMs, office, office.convert(conversion), signal);
    if (result) return result;
    signal?.throwIfAborted();
    await this.#giveUp(office, late ? "did not answer in time" : "made no PDF");
    if (!late) return undefined;
    throw new DocgateError("LIMIT_EXCEEDED", `Converting to PDF took too long: PDF_TIMEOUT_MS is ${timeoutMs}.`);
  }

  async #start(seat: Seat): Promise<Office> {
    await seat.office?.stop();
    this.#assertOpen();
    const office = await Office.launch(this.#program!);
    seat.office = office;
    if (!this.#closed && (await within(START_TIMEOUT_MS, office, office.ready())).result) return office;
    await this.#giveUp(office, "did not start");
    throw new DocgateError("CONVERTER_UNAVAILABLE", `LibreOffice Writer does not start. ${INSTALL_HINT}`);
  }

  async #giveUp(office: Office, reason: string): Promise<void> {
    await office.stop();
    this.#assertOpen();
    // The log keeps the message of such an error, and of no plain one.
    this.options.onError?.(new DocgateError("CONVERTER_UNAVAILABLE", `LibreOffice ${reason}. ${office.output}`.trim()));
  }

  #assertOpen(): void {
    if (this.#closed) throw new DocgateError("UNAVAILABLE", "The server is shutting down. Try again shortly.");
  }
}

/** Stopping the process makes its `work` end. */
async function within<T>(
  ms: number,
  office: Office,
  work: Promise<T>,
  signal?: AbortSignal,
): Promise<{ result: T; late: boolean }> {
  let late = false;
  const timer = setTimeout(() => {
    late = true;
    void office.stop();
  }, ms);
  const stop = (): void => void office.stop();
  signal?.addEventListener("abort", stop);
  try {
    return { result: await work, late };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", stop);
  }
}
