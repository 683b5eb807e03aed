import { FileUp } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { useAccess } from "../access/access-gate.js";
import { DropZone } from "../ui/drop-zone.js";
import { TEMPLATE_FILES } from "../upload/upload-dialog.js";
import { useUpload } from "../upload/use-upload.js";
import { MarkerGuide } from "./marker-guide.js";
import { TemplateList } from "./template-list.js";

export function HomePage(): ReactNode {
  const { isAdmin } = useAccess();
  const upload = useUpload();
  useEffect(() => {
    document.title = "docgate";
  }, []);

  if (!isAdmin) {
    return (
      <div className="home">
        <section className="hero-text">
          <h1>Fill in a document</h1>
          <p>Pick a template, complete its form and download the result.</p>
        </section>
        <TemplateList />
      </div>
    );
  }
  return (
    <div className="home">
      <section className="hero">
        <div className="hero-text">
          <h1>
            Write it in Office. <br />
            Fill it from anywhere.
          </h1>
          <p>
            Type markers such as <mark>{"${customer}"}</mark> into a Word, Excel or PowerPoint file and upload it. You
            get a form, a live preview and a typed GraphQL mutation.
          </p>
        </div>
        <DropZone label="Upload a template file" accept={TEMPLATE_FILES} className="large" onFile={upload.open}>
          <FileUp />
          <strong>Drop a template file here</strong>
          <span className="hint">.docx, .xlsx, .pptx, a PDF form, a pack, Word XML or FreeMarker .ftl</span>
          <span className="button primary">Choose a file</span>
        </DropZone>
      </section>
      <TemplateList />
      <MarkerGuide />
      {upload.dialog}
    </div>
  );
}
