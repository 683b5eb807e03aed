import { spawn, spawnSync, type ChildProcess } from "node:child_process";

// The shell's input is a pipe that only this process holds, so it ends when this process does, even by kill -9.
// The watcher then ends the process group and removes the leftovers, which are the two first arguments.
const TETHER = `
umask 077
exec 3<&0 </dev/null
(trap '' TERM; read -r _ <&3; kill -TERM 0; rm -rf -- "$1" "$2"; kill -KILL 0) >/dev/null 2>&1 &
watcher=$!
shift 2
"$@" 3<&-
status=$?
kill -KILL $watcher
wait
exit $status`;

const OUTPUT_KEPT = 1000;
const WINDOWS = process.platform === "win32";

export interface TetherOptions {
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Paths to remove if this process ends first. */
  leftovers?: readonly [string, string];
}

/** A program that, with all that it starts, does not outlive this process. Windows has no such tether. */
export class TetheredProcess {
  /** Never rejects. */
  readonly ended: Promise<void>;
  running = true;
  /** The end of what it wrote to its standard error. */
  output = "";
  readonly #child: ChildProcess;

  constructor(program: string, args: readonly string[], { cwd, env, leftovers = ["", ""] }: TetherOptions) {
    const [command, ...rest] = WINDOWS ? [program] : ["/bin/sh", "-c", TETHER, "docgate", ...leftovers, program];
    const child = spawn(command, [...rest, ...args], {
      cwd,
      env,
      detached: !WINDOWS,
      windowsHide: true,
      stdio: ["pipe", "ignore", "pipe"],
    });
    this.#child = child;
    child.stderr?.on("data", (chunk: Buffer) => {
      this.output = (this.output + chunk).slice(-OUTPUT_KEPT);
    });
    this.ended = new Promise((resolve) => {
      const end = (): void => {
        if (!WINDOWS) this.#killAll();
        this.running = false;
        resolve();
      };
      child.once("exit", end).once("error", (error) => {
        this.output += error.message;
        end();
      });
    });
  }

  kill(): Promise<void> {
    this.#killAll();
    return this.ended;
  }

  #killAll(): void {
    const { pid } = this.#child;
    if (!this.running || pid === undefined) return;
    try {
      if (WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
      else process.kill(-pid, "SIGKILL");
    } catch {
      // The group is empty already.
    }
  }
}
