import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";

const PROGRAMS = process.platform === "win32" ? ["soffice.exe"] : ["soffice", "libreoffice"];
const BELOW_AN_INSTALLATION = ["", "program", "Contents/MacOS"];

/** The `soffice` program. `path` names it or its installation; without one, PATH and the usual places are tried. */
export function findLibreOffice(path?: string): string | undefined {
  const candidates = path
    ? [path, ...programsIn(BELOW_AN_INSTALLATION.map((folder) => join(path, folder)))]
    : programsIn([...(process.env.PATH ?? "").split(delimiter).filter(Boolean), ...usualFolders()]);
  return candidates.map((candidate) => resolve(candidate)).find(isProgram);
}

function programsIn(folders: string[]): string[] {
  return folders.flatMap((folder) => PROGRAMS.map((program) => join(folder, program)));
}

function usualFolders(): string[] {
  if (process.platform === "win32") {
    const roots = [process.env.ProgramFiles, process.env["ProgramFiles(x86)"]];
    return roots.flatMap((root) => (root ? join(root, "LibreOffice", "program") : []));
  }
  if (process.platform === "darwin") {
    return ["/", homedir()].map((root) => join(root, "Applications/LibreOffice.app/Contents/MacOS"));
  }
  const installations = ["/usr/lib", "/usr/lib64", "/usr/local/lib", "/opt"].flatMap(installationsIn);
  return installations.map((installation) => join(installation, "program"));
}

/** Newest first: the vendor's packages install to folders such as /opt/libreoffice25.8. */
function installationsIn(root: string): string[] {
  try {
    return readdirSync(root)
      .filter((name) => name.startsWith("libreoffice"))
      .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
      .map((name) => join(root, name));
  } catch {
    return [];
  }
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Whether an installation draws equations. One that is laid out otherwise than on Linux is a whole one. */
export function hasMath(program: string): boolean {
  const registry = join(dirname(realpathSync(program)), "../share/registry");
  return !existsSync(registry) || existsSync(join(registry, "math.xcd"));
}
