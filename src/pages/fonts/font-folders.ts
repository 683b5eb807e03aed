import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export function systemFolders(): string[] {
  const { env, platform } = process;
  const home = homedir();
  if (platform === "win32") {
    const local = env.LOCALAPPDATA ?? join(home, "AppData", "Local");
    return [join(env.WINDIR ?? "C:\\Windows", "Fonts"), join(local, "Microsoft", "Windows", "Fonts")];
  }
  if (platform === "darwin") return [join(home, "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"];
  const data = env.XDG_DATA_HOME ?? join(home, ".local/share");
  return [join(data, "fonts"), join(home, ".fonts"), "/usr/local/share/fonts", "/usr/share/fonts"];
}

/** Of two fonts with one name the first is taken. fonts/README.md says why there are two of Caladea. */
export function packagedFolders(): string[] {
  const { resolve } = createRequire(import.meta.url);
  const folderOf = (name: string): string => dirname(resolve(`${name}/package.json`));
  return [
    fileURLToPath(new URL("../../../fonts", import.meta.url)),
    join(folderOf("@docx-editor.dev/fonts"), "assets"),
    join(folderOf("@expo-google-fonts/noto-sans-symbols-2"), "400Regular"),
  ];
}
