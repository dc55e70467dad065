/** The parts of a workbook that are always the same (ECMA-376, SpreadsheetML). */
import { PRECISIONS, type Precision } from '../typed/isoTime';

export const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
export const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const SHEETS = { picks: 'xl/worksheets/sheet1.xml', about: 'xl/worksheets/sheet2.xml' };

export const TIME_FORMATS: Record<Precision, string> = {
  year: 'yyyy',
  month: 'yyyy-mm',
  day: 'yyyy-mm-dd',
  minute: 'yyyy-mm-dd hh:mm',
  second: 'yyyy-mm-dd hh:mm:ss',
  millisecond: 'yyyy-mm-dd hh:mm:ss.000',
};

/** Excel's own format for text, in which a cell stays text when it is edited. Those of a file start at 164. */
const [TEXT_FORMAT, FIRST_OWN_FORMAT] = [49, 164];

function cellFormat(numberFormat: number, isBold = false, alignment = ''): string {
  const applies = `applyNumberFormat="1" applyFont="1"${alignment && ' applyAlignment="1"'}`;
  return `<xf numFmtId="${numberFormat}" fontId="${Number(isBold)}" fillId="0" borderId="0" xfId="0" ${applies}>${alignment && `<alignment ${alignment}/>`}</xf>`;
}

const INDENTED = 'horizontal="left" indent="1"';
const CELL_FORMATS = {
  number: cellFormat(0),
  // Without the indent, an id reads as more digits of the number to its left.
  text: cellFormat(TEXT_FORMAT, false, INDENTED),
  textHeading: cellFormat(TEXT_FORMAT, true, INDENTED),
  label: cellFormat(TEXT_FORMAT, true, 'vertical="top"'),
  numberHeading: cellFormat(TEXT_FORMAT, true, 'horizontal="right"'),
  paragraph: cellFormat(0, false, 'vertical="top" wrapText="1"'),
  ...(Object.fromEntries(PRECISIONS.map((name, index) => [name, cellFormat(FIRST_OWN_FORMAT + index)])) as Record<
    Precision,
    string
  >),
};
export type Style = keyof typeof CELL_FORMATS;

export function styleIndex(style: Style): number {
  return Object.keys(CELL_FORMATS).indexOf(style);
}

function list(name: string, items: string[]): string {
  return `<${name} count="${items.length}">${items.join('')}</${name}>`;
}

function styles(): string {
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/><family val="2"/></font>`;
  const fill = (pattern: string): string => `<fill><patternFill patternType="${pattern}"/></fill>`;
  const formats = PRECISIONS.map(
    (name, index) =>
      `<numFmt numFmtId="${FIRST_OWN_FORMAT + index}" formatCode="${TIME_FORMATS[name].replace(/[- ]/g, '\\$&')}"/>`,
  );
  return [
    `<styleSheet xmlns="${MAIN}">`,
    list('numFmts', formats),
    list('fonts', [font(''), font('<b/>')]),
    list('fills', [fill('none'), fill('gray125')]),
    list('borders', ['<border><left/><right/><top/><bottom/><diagonal/></border>']),
    list('cellStyleXfs', ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
    list('cellXfs', Object.values(CELL_FORMATS)),
    list('cellStyles', ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    '</styleSheet>',
  ].join('');
}

function relationships(...targets: [type: string, target: string][]): string {
  const each = targets.map(
    ([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`;
}

function contentTypes(): string {
  const override = (part: string, type: string): string =>
    `<Override PartName="/${part}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  return [
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override('xl/workbook.xml', 'sheet.main'),
    override('xl/styles.xml', 'styles'),
    ...Object.values(SHEETS).map((part) => override(part, 'worksheet')),
    '</Types>',
  ].join('');
}

export function fixedParts(): Record<string, string> {
  const sheets = '<sheet name="Picks" sheetId="1" r:id="rId1"/><sheet name="About" sheetId="2" r:id="rId2"/>';
  return {
    '[Content_Types].xml': contentTypes(),
    '_rels/.rels': relationships(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${sheets}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(
      ['worksheet', 'worksheets/sheet1.xml'],
      ['worksheet', 'worksheets/sheet2.xml'],
      ['styles', 'styles.xml'],
    ),
    'xl/styles.xml': styles(),
  };
}
