// A shape is a function that is given the slide and a free id, and answers its markup. Places are in points.
import { addChart, chartGraphic } from "./chart.js";
import { DRAWING, OfficeFile, OOXML, quote, theme, themeFill } from "./office-file.js";

const NAMESPACES = `${DRAWING} xmlns:p="${OOXML}/presentationml/2006/main"`;
const MAIN = "ppt/presentation.xml";
const COLOUR_MAP =
  '<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" accent1="accent1" accent2="accent2" accent3="accent3" accent4="accent4" accent5="accent5" accent6="accent6" hlink="hlink" folHlink="folHlink"/>';
const BULLET = '<a:buFont typeface="Arial"/><a:buChar char="•"/>';
const SOMEWHERE = [48, 120, 400, 200];

const emu = (points) => Math.round(points * 12700);
const place = ([x, y, width, height]) =>
  `<a:off x="${emu(x)}" y="${emu(y)}"/><a:ext cx="${emu(width)}" cy="${emu(height)}"/>`;
const outline = (at, fill) =>
  `<p:spPr><a:xfrm>${place(at)}</a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom>${fill ? themeFill(fill) : ""}</p:spPr>`;
const identity = (id, name, alt = "") => `<p:cNvPr id="${id}" name="${name} ${id}" descr="${quote(alt)}"/>`;

/** A paragraph is a text or a list of runs, and a run is a text or a function from the slide to its markup. */
function paragraphs(texts, slide, { size = 18, bold, colour = "tx1", align = "l", bullets } = {}) {
  const run = (text) =>
    typeof text === "function"
      ? text(slide)
      : `<a:r><a:rPr lang="en-GB" sz="${size}00" b="${bold ? 1 : 0}">${themeFill(colour)}</a:rPr><a:t>${quote(text)}</a:t></a:r>`;
  const properties = bullets
    ? `<a:pPr marL="285750" indent="-285750"><a:spcBef><a:spcPts val="800"/></a:spcBef>${BULLET}</a:pPr>`
    : `<a:pPr algn="${align}"/>`;
  return [texts]
    .flat()
    .map((runs) => `<a:p>${properties}${[runs].flat().map(run).join("")}</a:p>`)
    .join("");
}

export const text =
  (texts, { at = SOMEWHERE, alt, fill, anchor = "t", ...look } = {}) =>
  (slide, id) =>
    `<p:sp><p:nvSpPr>${identity(id, "Text", alt)}<p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>${outline(at, fill)}` +
    `<p:txBody><a:bodyPr wrap="square" anchor="${anchor}"/>${paragraphs(texts, slide, look)}</p:txBody></p:sp>`;

const placeholder = (type, words, at) => (_, id) =>
  `<p:sp><p:nvSpPr>${identity(id, type === "title" ? "Title" : "Body")}<p:cNvSpPr/><p:nvPr><p:ph type="${type}"/></p:nvPr></p:nvSpPr>` +
  `${at ? outline(at) : "<p:spPr/>"}<p:txBody><a:bodyPr anchor="ctr"/><a:p><a:r><a:t>${quote(words)}</a:t></a:r></a:p></p:txBody></p:sp>`;

export const title = (words, at) => placeholder("title", words, at);

export const picture =
  (png, { at = SOMEWHERE, alt } = {}) =>
  ({ file, name }, id) =>
    `<p:pic><p:nvPicPr>${identity(id, "Picture", alt)}<p:cNvPicPr/><p:nvPr/></p:nvPicPr><p:blipFill>` +
    `<a:blip r:embed="${file.link(name, "image", file.add("ppt/media/image#.png", "image/png", png))}"/>` +
    `<a:stretch><a:fillRect/></a:stretch></p:blipFill>${outline(at)}</p:pic>`;

const frame = (label, at, graphic) =>
  `<p:graphicFrame><p:nvGraphicFramePr>${label}<p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr><p:xfrm>${place(at)}</p:xfrm>${graphic}</p:graphicFrame>`;

export const chart =
  (rows, { at = SOMEWHERE, alt, ...options } = {}) =>
  ({ file, name }, id) =>
    frame(
      identity(id, "Chart", alt),
      at,
      chartGraphic(file.link(name, "chart", addChart(file, "ppt", { rows, size: 13, ...options }))),
    );

/** The first row is the heading. A cell is a text or `{ text, span }`, where `span` is its attributes. */
export const table =
  (rows, { at = SOMEWHERE, aligns = [], size = 14, alt } = {}) =>
  (slide, id) => {
    const side = (name) => `<a:${name} w="0"><a:noFill/></a:${name}>`;
    const borders = `${["lnL", "lnR", "lnT"].map(side).join("")}<a:lnB w="6350"><a:solidFill><a:srgbClr val="CBD2D9"/></a:solidFill></a:lnB>`;
    const cell = (value, column, isHeading) =>
      `<a:tc ${value.span ?? ""}><a:txBody><a:bodyPr/>` +
      paragraphs(value.text ?? value, slide, {
        size,
        align: aligns[column],
        bold: isHeading,
        colour: isHeading ? "bg1" : "tx1",
      }) +
      `</a:txBody><a:tcPr anchor="ctr">${borders}${isHeading ? themeFill("accent1") : "<a:noFill/>"}</a:tcPr></a:tc>`;
    const grid = `<a:gridCol w="${emu(at[2] / rows[0].length)}"/>`.repeat(rows[0].length);
    const written = rows.map(
      (cells, row) =>
        `<a:tr h="${emu(at[3] / rows.length)}">${cells.map((value, column) => cell(value, column, row === 0)).join("")}</a:tr>`,
    );
    const content = `<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>${grid}</a:tblGrid>${written.join("")}</a:tbl>`;
    return frame(
      identity(id, "Table", alt),
      at,
      `<a:graphic><a:graphicData uri="${OOXML}/drawingml/2006/table">${content}</a:graphicData></a:graphic>`,
    );
  };

/** A slide is `{ shapes, notes, after }`, where `after` is markup that follows its shapes. `extend` may add to the presentation. */
export function asPptx({ slides, accent = "1D4ED8", layout = [], extend = () => "" }) {
  const file = new OfficeFile();
  const add = (kind, root, shapes, after = "") => {
    const name = file.add(`ppt/${kind}s/${kind}#.xml`, `presentationml.${kind}`);
    const content = shapes.map((shape, index) =>
      (typeof shape === "string" ? text(shape) : shape)({ file, name }, index + 2),
    );
    const tree = `<p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>${content.join("")}`;
    file.write(name, `<p:${root} ${NAMESPACES}><p:cSld><p:spTree>${tree}</p:spTree></p:cSld>${after}</p:${root}>`);
    return name;
  };
  const addTheme = (owner) => file.link(owner, "theme", file.add("ppt/theme/theme#.xml", "theme", theme(accent)));

  file.link("", "officeDocument", file.add(MAIN, "presentationml.presentation.main"));
  const heading = title("Title", [48, 28, 864, 64]);
  const styles = `<p:txStyles><p:titleStyle><a:lvl1pPr algn="l"><a:defRPr sz="3000" b="1">${themeFill("accent1")}<a:latin typeface="+mj-lt"/></a:defRPr></a:lvl1pPr></p:titleStyle></p:txStyles>`;
  const layouts = '<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="rId1"/></p:sldLayoutIdLst>';
  const master = add("slideMaster", "sldMaster", [heading], COLOUR_MAP + layouts + styles);
  const layoutName = add("slideLayout", "sldLayout", [heading, ...layout]);
  file.link(master, "slideLayout", layoutName);
  file.link(layoutName, "slideMaster", master);
  addTheme(master);
  let lists = `<p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="${file.link(MAIN, "slideMaster", master)}"/></p:sldMasterIdLst>`;
  file.link(MAIN, "theme", "ppt/theme/theme1.xml");
  const notesMaster =
    slides.some(({ notes }) => notes) &&
    add("notesMaster", "notesMaster", [placeholder("body", "", SOMEWHERE)], COLOUR_MAP);
  if (notesMaster) {
    addTheme(notesMaster);
    lists += `<p:notesMasterIdLst><p:notesMasterId r:id="${file.link(MAIN, "notesMaster", notesMaster)}"/></p:notesMasterIdLst>`;
  }

  const listed = slides.map(({ shapes, notes, after }, index) => {
    const name = add("slide", "sld", shapes, after);
    file.link(name, "slideLayout", layoutName);
    if (notes) {
      const own = add("notesSlide", "notes", [placeholder("body", notes)]);
      file.link(name, "notesSlide", own);
      file.link(own, "notesMaster", notesMaster);
      file.link(own, "slide", name);
    }
    return `<p:sldId id="${256 + index}" r:id="${file.link(MAIN, "slide", name, { id: `slide${index + 1}` })}"/>`;
  });
  const sizes = `<p:sldSz cx="${emu(960)}" cy="${emu(540)}"/><p:notesSz cx="6858000" cy="9144000"/>`;
  file.write(
    MAIN,
    `<p:presentation ${NAMESPACES}>${lists}<p:sldIdLst>${listed.join("")}</p:sldIdLst>${sizes}${extend(file)}</p:presentation>`,
  );
  return file.zip();
}
