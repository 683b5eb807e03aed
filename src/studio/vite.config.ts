import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses keep the pages working behind a proxy that adds a path prefix.
  base: "./",
  plugins: [react()],
  build: {
    outDir: "../../dist/studio",
    emptyOutDir: true,
    reportCompressedSize: false,
    // The playground's editor is one large library, which the studio never loads.
    chunkSizeWarningLimit: 3000,
    license: { fileName: "licenses.md" },
    rolldownOptions: {
      input: ["index.html", "playground.html", "form.html"],
      onLog(level, log, report) {
        if (log.code !== "MODULE_LEVEL_DIRECTIVE" && log.code !== "PLUGIN_TIMINGS") report(level, log);
      },
    },
  },
});
