import { describeProblem, type Problem } from "../errors/docgate-error.js";
import { readClientSettings } from "../settings/settings.js";
import { baseUrl, bearerToken } from "../settings/value-types.js";
import { CliError } from "./cli-error.js";

export interface RemoteOptions {
  url?: string;
  key?: string;
}

interface Reply<Data> {
  data?: Data;
  errors?: { message: string; extensions?: { code?: string; problems?: Problem[] } }[];
}

/** The server understood the request, and refused what it asked for. */
export class Refusal extends CliError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(describeProblem).join("\n"));
  }
}

const ABOUT_THE_CALLER = ["UNAUTHENTICATED", "FORBIDDEN", "UNAVAILABLE", "BUSY"];

/** The GraphQL API of a running server. */
export class RemoteApi {
  private readonly endpoint: string;
  private readonly key?: string;

  constructor(options: RemoteOptions) {
    const settings = readClientSettings();
    const url = options.url === undefined ? settings.url : baseUrl.parse(options.url);
    if (options.url !== undefined && !url) throw new CliError(`--url must be ${baseUrl.expected}.`);
    if (options.key && !bearerToken.parse(options.key)) throw new CliError(`--key must be ${bearerToken.expected}.`);
    this.endpoint = `${url?.replace(/\/graphql$/, "") ?? `http://127.0.0.1:${settings.localPort}`}/graphql`;
    // This machine's admin key is never sent to another server.
    this.key = options.key ?? settings.key ?? (url ? undefined : settings.localKey);
  }

  async ask<Data>(query: string, variables?: object): Promise<Data> {
    const response = await fetch(this.endpoint, {
      method: "POST",
      headers: { "content-type": "application/json", ...(this.key && { authorization: `Bearer ${this.key}` }) },
      body: JSON.stringify({ query, variables }),
      redirect: "manual",
    }).catch(({ cause }: { cause?: NodeJS.ErrnoException }) => {
      const reason = cause?.code ?? cause?.message;
      throw new CliError(`${this.endpoint} does not answer (${reason}). Start the server, or name it with --url.`);
    });
    const reply = (await response.json().catch(() => undefined)) as Reply<Data> | undefined;
    const error = reply?.errors?.[0];
    if (!error && reply?.data) return reply.data;
    if (!error) throw new CliError(`${this.endpoint} is not a docgate API: it answered HTTP ${response.status}.`);

    const { code = "", problems } = error.extensions ?? {};
    if (code === "UNAUTHENTICATED" && !this.key) throw new CliError("The server needs a key. Set DOCGATE_KEY.");
    if (ABOUT_THE_CALLER.includes(code)) throw new CliError(error.message);
    throw new Refusal(problems?.length ? problems : [{ code, message: error.message }]);
  }
}
