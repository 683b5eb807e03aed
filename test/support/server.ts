import { setTimeout } from "node:timers/promises";
import { launchDocgate } from "./cli.js";
import { serverClient, serverEnvironment } from "./server-client.js";

/** Resolves to the first answer of `probe` that is truthy. */
export async function eventually(probe, what = "the condition", timeoutMs = 120_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await setTimeout(25)) {
    const answer = await probe();
    if (answer) return answer;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** A `docgate serve` process, for tests of its start, signals, output or memory. `hostServer` is far cheaper. */
export async function startServer(settings = {}) {
  const env = serverEnvironment(settings);
  let running;

  const server = Object.assign(serverClient(env), {
    pid: 0,
    output: () => running.bytes("stdout").toString() + running.bytes("stderr").toString(),
    /** The whole lines that it has logged. */
    logs: () =>
      running
        .bytes("stdout")
        .toString()
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),

    /** Resolves to { status, stdout, stderr }. */
    stop(signal = "SIGTERM") {
      running.child.kill(signal);
      return running.ended;
    },
    kill: () => server.stop("SIGKILL"),

    /** Kills it if it runs, and starts it on the same catalog. The port is a new one. */
    async restart() {
      if (running) await server.kill();
      running = launchDocgate(["serve"], { env });
      server.pid = running.child.pid;
      server.url = await eventually(() => {
        if ((running.child.exitCode ?? running.child.signalCode) !== null)
          throw new Error(`The server did not start:\n${server.output()}`);
        return server.logs().find((entry) => entry.url)?.url;
      }, "the server to start");
      return server;
    },
  });
  return server.restart();
}
