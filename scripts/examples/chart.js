import { DRAWING, OFFICE_TYPE, OOXML, quote, themeFill } from "./office-file.js";
import { asXlsx } from "./workbook.js";

const CHART = `${OOXML}/drawingml/2006/chart`;
const LINE = '<a:ln w="6350"><a:solidFill><a:srgbClr val="CBD2D9"/></a:solidFill></a:ln>';

const val = (name, value) => `<c:${name} val="${value}"/>`;

function cached(kind, range, values) {
  // Office plots a marker as zero.
  const shown = values.map((value) => (kind === "num" ? Number(value) || 0 : quote(String(value))));
  const points = shown.map((value, index) => `<c:pt idx="${index}"><c:v>${value}</c:v></c:pt>`);
  return `<c:${kind}Ref><c:f>Sheet1!${range}</c:f><c:${kind}Cache>${val("ptCount", values.length)}${points.join("")}</c:${kind}Cache></c:${kind}Ref>`;
}

function series(rows, column) {
  const range = (letter) => `$${letter}$2:$${letter}$${rows.length}`;
  const letter = String.fromCharCode(65 + column);
  const below = (index) => rows.slice(1).map((row) => row[index]);
  return (
    `<c:ser>${val("idx", column - 1)}${val("order", column - 1)}<c:tx>${cached("str", `$${letter}$1`, [rows[0][column]])}</c:tx>` +
    `<c:spPr>${themeFill(`accent${column}`)}</c:spPr>${val("invertIfNegative", 0)}` +
    `<c:cat>${cached("str", range("A"), below(0))}</c:cat><c:val>${cached("num", range(letter), below(column))}</c:val></c:ser>`
  );
}

function axis(name, id, position, grid) {
  return (
    `<c:${name}>${val("axId", id)}<c:scaling>${val("orientation", "minMax")}</c:scaling>${val("delete", 0)}${val("axPos", position)}${grid}` +
    `${val("majorTickMark", "none")}${val("minorTickMark", "none")}${val("tickLblPos", "nextTo")}<c:spPr>${LINE}</c:spPr>` +
    `${val("crossAx", 3 - id)}${val("crosses", "autoZero")}${grid && val("crossBetween", "between")}</c:${name}>`
  );
}

/** Adds a column chart whose Edit Data holds the rows, and answers its part's name. `edit` may change its XML. */
export function addChart(file, folder, { rows, title, size = 9, edit = String }) {
  const name = file.add(`${folder}/charts/chart#.xml`, "drawingml.chart");
  const data = asXlsx({ name: "Sheet1", widths: rows[0].map(() => 28), rows: rows.map((cells) => ({ cells })) });
  const workbook = file.add(`${folder}/embeddings/data#.xlsx`, `${OFFICE_TYPE}.spreadsheetml.sheet`, data);
  const heading = title
    ? `<c:title><c:tx><c:rich><a:bodyPr/><a:p><a:r><a:rPr sz="${size + 1}00" b="1"/><a:t>${quote(title)}</a:t></a:r></a:p></c:rich></c:tx>${val("overlay", 0)}</c:title>`
    : "";
  const plot =
    `<c:barChart>${val("barDir", "col")}${val("grouping", "clustered")}${val("varyColors", 0)}` +
    rows[0]
      .slice(1)
      .map((_, index) => series(rows, index + 1))
      .join("") +
    `${val("gapWidth", 80)}${val("axId", 1)}${val("axId", 2)}</c:barChart>` +
    axis("catAx", 1, "b", "") +
    axis("valAx", 2, "l", `<c:majorGridlines><c:spPr>${LINE}</c:spPr></c:majorGridlines>`);
  const xml =
    `<c:chartSpace xmlns:c="${CHART}" ${DRAWING}>${val("roundedCorners", 0)}<c:chart>${heading}${val("autoTitleDeleted", title ? 0 : 1)}` +
    `<c:plotArea>${plot}</c:plotArea><c:legend>${val("legendPos", "r")}${val("overlay", 0)}</c:legend>${val("dispBlanksAs", "gap")}</c:chart>` +
    `<c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>` +
    `<c:txPr><a:bodyPr/><a:p><a:pPr><a:defRPr sz="${size}00"/></a:pPr></a:p></c:txPr>` +
    `<c:externalData r:id="${file.link(name, "package", workbook)}"/></c:chartSpace>`;
  file.write(name, edit(xml));
  return name;
}

export function chartGraphic(id) {
  return `<a:graphic ${DRAWING}><a:graphicData uri="${CHART}"><c:chart xmlns:c="${CHART}" r:id="${id}"/></a:graphicData></a:graphic>`;
}

/** A run of a Word paragraph that shows the chart whose relationship is `chart` and its number. In twips. */
export function chartRun(number, width, height) {
  return (
    `<w:r><w:drawing><wp:inline><wp:extent cx="${width * 635}" cy="${height * 635}"/>` +
    `<wp:docPr id="${100 + number}" name="Chart ${number}"/>${chartGraphic(`chart${number}`)}</wp:inline></w:drawing></w:r>`
  );
}
