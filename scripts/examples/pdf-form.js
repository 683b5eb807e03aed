import { PDF, PdfArray, PdfDict, PdfName, PdfNumber, PdfString } from "@libpdf/core";
import { compile } from "../../dist/index.js";
import { asDocx } from "./save.js";

const LEFT = 200;
const CELL = 15.5;
const HEIGHT = 20;
const FLAGS = { required: 1 << 1, combo: 1 << 17, comb: 1 << 24 };

const numbers = (...values) => new PdfArray(values.map(PdfNumber.of));
const text = (value) => PdfString.fromString(value);

/** The example's pages, with a field beside each of its labels. */
export async function asPdfForm(example) {
  const pdf = await PDF.load(await (await compile(asDocx(example))).render({}, { format: "PDF" }));
  const page = pdf.getPage(0);
  const widgets = example.formFields.map(({ name, label, cells, options, isBox, isRequired }) => {
    const bottom = page.findText(label)[0].bbox.y - 5;
    const width = isBox ? HEIGHT : CELL * (cells ?? 22);
    return pdf.createDict({
      Type: PdfName.of("Annot"),
      Subtype: PdfName.of("Widget"),
      FT: PdfName.of(isBox ? "Btn" : options ? "Ch" : "Tx"),
      T: text(name),
      TU: text(label),
      F: PdfNumber.of(4),
      Ff: PdfNumber.of((cells ? FLAGS.comb : 0) | (options ? FLAGS.combo : 0) | (isRequired ? FLAGS.required : 0)),
      Rect: numbers(LEFT, bottom, LEFT + width, bottom + HEIGHT),
      MK: PdfDict.of({ BC: numbers(0.6, 0.64, 0.68) }),
      DA: text("/Helv 10 Tf 0 g"),
      ...(cells && { MaxLen: PdfNumber.of(cells) }),
      ...(options && { Opt: new PdfArray(options.map(text)) }),
    });
  });
  page.dict.set("Annots", new PdfArray(widgets));
  pdf.getCatalog().set("AcroForm", PdfDict.of({ Fields: new PdfArray(widgets) }));
  return pdf.save();
}
