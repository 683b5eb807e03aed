import { addChart } from "./chart.js";
import { field, p, run } from "./markup.js";
import { OfficeFile, OOXML, RELATIONSHIPS, theme } from "./office-file.js";
import { styles } from "./styles.js";

const WORD = `${OOXML}/wordprocessingml/2006/main`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const PAGE =
  '<w:pgSz w:w="11906" w:h="16838"/>' +
  '<w:pgMar w:top="1300" w:right="1020" w:bottom="1200" w:left="1020" w:header="640" w:footer="560" w:gutter="0"/>';

const header = ({ company, reference }) => p("Header", run(company, "Brand"), `\t${reference}`);
const footer = ({ footnote, pageWords: [page, of] = ["Page", "of"] }) =>
  p("Footer", `${footnote}\t${page} `, field("PAGE"), ` ${of} `, field("NUMPAGES"));

export function asDocx(example, placeholder) {
  const namespaces = `xmlns:w="${WORD}" xmlns:r="${RELATIONSHIPS}" xmlns:wp="${OOXML}/drawingml/2006/wordprocessingDrawing"`;
  const part = (root, content) => `<w:${root} ${namespaces}>${content}</w:${root}>`;
  const references = ["header", "footer"]
    .map((kind) => `<w:${kind}Reference w:type="default" r:id="${kind}"/>`)
    .join("");
  const parts = {
    styles: part("styles", styles(example.accent, example.language)),
    header: part("hdr", header(example)),
    footer: part("ftr", footer(example)),
    settings: part(
      "settings",
      '<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>',
    ),
  };
  const file = new OfficeFile();
  const body = `<w:body>${example.body}<w:sectPr>${references}${PAGE}</w:sectPr></w:body>`;
  const main = file.add("word/document.xml", "wordprocessingml.document.main", part("document", body));
  const link = (kind, name, id = kind) => file.link(main, kind, name, { id });
  file.link("", "officeDocument", main);
  for (const [kind, xml] of Object.entries(parts))
    link(kind, file.add(`word/${kind}.xml`, `wordprocessingml.${kind}`, xml));
  if (body.includes('"placeholder"'))
    link("image", file.add("word/media/placeholder.png", "image/png", placeholder), "placeholder");
  if (example.chart) {
    link("theme", file.add("word/theme/theme1.xml", "theme", theme(example.accent)));
    link("chart", addChart(file, "word", example.chart), "chart1");
  }
  return file.zip();
}

const WORD_2003_SPELLINGS = [
  ["w:vMerge", "w:vmerge"],
  ["w:hAnsi", "w:h-ansi"],
  ["w:lineRule", "w:line-rule"],
  ['w:type="fixed"', 'w:type="Fixed"'],
  ["<w:qFormat/>", ""],
  ['w:default="1"', 'w:default="on"'],
];

export function asWord2003(example, placeholder) {
  const points = (emu) => `${emu / 12700}pt`;
  const picture = (_, width, height, id, description) =>
    `<w:pict><w:binData w:name="wordml://0300000${id}.png">${placeholder.toString("base64")}</w:binData>` +
    `<v:shape id="_x0000_i102${id}" type="#_x0000_t75" alt="${description}" ` +
    `style="width:${points(width)};height:${points(height)}"><v:imagedata src="wordml://0300000${id}.png" o:title=""/>` +
    "</v:shape></w:pict>";
  const body = example.body.replace(
    /<w:drawing>.*?cx="(\d+)" cy="(\d+)".*?id="(\d)".*?descr="(.*?)".*?<\/w:drawing>/g,
    picture,
  );
  const markup =
    `${DECLARATION}<?mso-application progid="Word.Document"?>\n` +
    '<w:wordDocument xmlns:w="http://schemas.microsoft.com/office/word/2003/wordml" ' +
    'xmlns:wx="http://schemas.microsoft.com/office/word/2003/auxHint" xmlns:v="urn:schemas-microsoft-com:vml" ' +
    'xmlns:o="urn:schemas-microsoft-com:office:office" w:macrosPresent="no" xml:space="preserve">' +
    `<w:styles>${styles(example.accent)}</w:styles><w:docPr><w:view w:val="print"/></w:docPr>` +
    `<w:body><wx:sect>${body}<w:sectPr><w:hdr w:type="odd">${header(example)}</w:hdr>` +
    `<w:ftr w:type="odd">${footer(example)}</w:ftr>${PAGE}</w:sectPr></wx:sect></w:body></w:wordDocument>\n`;
  return WORD_2003_SPELLINGS.reduce((text, [modern, old]) => text.replaceAll(modern, old), markup);
}
