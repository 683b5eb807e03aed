import anyAscii from "any-ascii";
import contentDisposition from "content-disposition";
import { Router } from "express";
import { HttpError } from "../http-error.js";
import type { Services } from "../services.js";
import { named } from "./named.js";
import { sendFile, type StoredFile } from "./send-file.js";

interface Download extends StoredFile {
  fileName: string;
  contentType: string;
}

/** The signature is the only credential. The file name in a URL is for show; the stored one counts. */
export function downloads({ generation: { catalog, links }, batches }: Services): Router {
  const router = Router();

  function serve(kind: "documents" | "batches", open: (id: string) => Promise<Download | undefined>): void {
    router.get<string, { id: string }>(`/${kind}/:id/:name`, named(`/${kind}`), async (request, response) => {
      if (!links.verify(kind, request.params.id, request.query.expires, request.query.signature)) {
        throw new HttpError(403, "FORBIDDEN", "This link has expired, or was changed or cut short.");
      }
      const download = await open(request.params.id);
      if (!download) throw new HttpError(404, "NOT_FOUND", "The file is no longer stored.");
      await sendFile(request, response, download, {
        etag: `"${request.params.id}"`,
        "content-type": download.contentType,
        "content-disposition": attachment(download.fileName),
        "cache-control": "private, no-store",
      });
    });
  }

  serve("documents", async (id) => {
    const document = await catalog.documents.find(id);
    return document && { ...document, stream: (from) => catalog.documents.read(document, from) };
  });
  serve("batches", (id) => batches.openZip(id));
  return router;
}

/** Clients guess at the encoding of the plain `filename`, so it is ASCII, and `filename*` holds the true name. */
export function attachment(fileName: string): string {
  return contentDisposition(fileName, { fallback: anyAscii(fileName).replace(/[^ -~]|["%*/:<>?\\|]/g, "_") });
}
