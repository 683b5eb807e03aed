// Spells a workbook of `xlsx()` as other programs save it. Learnt from files of openpyxl 3.0, XlsxWriter 3.0 and Calc 7.4.
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";

export function rewritten(file, rewrite) {
  const files = unzipSync(file);
  for (const name of Object.keys(files).filter((one) => /^xl\/.*\.xml$/.test(one)))
    files[name] = strToU8(rewrite(strFromU8(files[name]), files));
  return Buffer.from(zipSync(files));
}

/** Moves each prefix's declaration from the root to the outermost elements that use it. */
function declaredInPlace(xml) {
  const [root] = /^<[^>]*>/.exec(xml);
  const declarations = [...root.matchAll(/ xmlns:(\w+)="[^"]*"/g)];
  const open = [];
  return xml.replace(/<(\/?)([\w:]+)([^>]*?)(\/?)>/g, (tag, closes, name, attributes, isEmpty, at) => {
    if (closes) return open.pop() && tag;
    const own = at === 0 ? attributes.replace(/ xmlns:\w+="[^"]*"/g, "") : attributes;
    const needed = declarations.filter(
      ([, prefix]) => ` ${name}${own}`.includes(` ${prefix}:`) && !open.flat().includes(prefix),
    );
    if (!isEmpty) open.push(needed.map(([, prefix]) => prefix));
    return `<${name}${needed.map(([declaration]) => declaration).join("")}${own}${isEmpty}>`;
  });
}

/** Inline strings, formulas and charts without results, and no prefix on a root. */
function openpyxl(xml, files) {
  const table = strFromU8(files[Object.keys(files).find((name) => name.includes("sharedStrings"))]);
  const strings = [...table.matchAll(/<si>(.*?)<\/si>/gs)].map(([, item]) => item);
  const spelled = xml
    .replace(/t="s"><v>(\d+)<\/v>/g, (_, index) => `t="inlineStr"><is>${strings[index]}</is>`)
    .replaceAll("</f><v>999</v>", "</f><v></v>")
    .replace(/<c:(str|num)Cache>.*?<\/c:\1Cache>/g, "")
    .replace(/<\/sheets>(?!<definedNames)/, "$&<definedNames/>")
    .replace("</workbook>", '<calcPr calcId="124519" fullCalcOnLoad="1"/>$&');
  const isChart = spelled.startsWith("<c:chartSpace");
  return declaredInPlace(isChart ? spelled.replace(/(<\/?)c:/g, "$1").replace("xmlns:c=", "xmlns=") : spelled);
}

/** Every result is 0, and rows have hints in a namespace of Excel 2010. */
function xlsxWriter(xml) {
  const spaces = [
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"',
    'xmlns:x14ac="http://schemas.microsoft.com/office/spreadsheetml/2009/9/ac" mc:Ignorable="x14ac"',
  ];
  const spelled = xml
    .replace(/^<worksheet /, `$&${spaces.join(" ")} `)
    .replace(/<row r="\d+"/g, '$& spans="1:18" x14ac:dyDescent="0.25"')
    .replaceAll(' s="0"', "")
    .replaceAll("</f><v>999</v>", "</f><v>0</v>")
    .replace("</workbook>", '<calcPr calcId="124519" fullCalcOnLoad="1"/>$&');
  return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${spelled}`;
}

/** Defaults are spelled out, markers make errors of the formulas, and empty rows stand at the sheet's very end. */
function libreOffice(xml) {
  const row = 'customFormat="false" ht="12.8" hidden="false" customHeight="false" outlineLevel="0" collapsed="false"';
  return xml
    .replace("</sheetData>", '<row r="1048575"/><row r="1048576"/>$&')
    .replace(/<row r="\d+"/g, `$& ${row}`)
    .replace(/><f>([^<]*)<\/f><v>999/g, ' t="e"><f aca="false">$1</f><v>#VALUE!')
    .replace(/(<c r="\w+" s="\d+")><v>/g, '$1 t="n"><v>')
    .replace(/<tableParts count="\d+"/, "<tableParts")
    .replace(/^<table [^>]*/, '$& headerRowCount="1" totalsRowCount="0" totalsRowShown="0"')
    .replaceAll("</formula1>", "$&<formula2>0</formula2>")
    .replace("</workbook>", '<calcPr iterateCount="100" refMode="A1" iterate="false" iterateDelta="0.0001"/>$&');
}

export const PRODUCERS = {
  Excel: (file) => file,
  openpyxl: (file) => rewritten(file, openpyxl),
  XlsxWriter: (file) => rewritten(file, xlsxWriter),
  LibreOffice: (file) => rewritten(file, libreOffice),
};
