import { useMutation } from "@tanstack/react-query";
import { ImagePlus, X } from "lucide-react";
import type { ReactNode } from "react";
import { readDataUri } from "../api/files.js";
import { Button } from "../ui/button.js";
import { DropZone } from "../ui/drop-zone.js";
import { Group } from "../ui/labelled.js";
import type { ControlProps } from "./control-props.js";
import { scalePhoto } from "./scale-photo.js";

const PICTURES = "image/png,image/jpeg,image/gif,image/bmp,image/webp,image/svg+xml";

export function PictureControl({ caption, value, onChange }: ControlProps): ReactNode {
  const reading = useMutation({
    mutationFn: async (file: File) => readDataUri(await scalePhoto(file)),
    onSuccess: (uri) => onChange(uri),
  });
  // Browsers tell one picture format from another by its bytes.
  const source = typeof value === "string" && (value.startsWith("data:") ? value : `data:image/png;base64,${value}`);
  return (
    <Group {...caption} problems={reading.error ? [reading.error.message] : caption.problems}>
      <div className="picture">
        <DropZone label={`Choose a picture for ${caption.label}`} accept={PICTURES} onFile={reading.mutate}>
          {source && !caption.problems?.length ? <img src={source} alt="" /> : <ImagePlus />}
          <span className="grow hint">PNG, JPEG, GIF, BMP, WebP or SVG</span>
          <span className="button small">{source ? "Replace" : "Choose"}</span>
        </DropZone>
        {source && (
          <Button tone="quiet" icon={X} aria-label={`Remove ${caption.label}`} onClick={() => onChange(undefined)} />
        )}
      </div>
    </Group>
  );
}
