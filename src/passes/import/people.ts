import { damageTo, isWholeName, strayCells } from '../../media/spreadsheet/cells.ts';
import { excerpt, Problem } from '../../base/problem.ts';
import { attributeFor, attributes, type AttributeName, type Person } from '../attributes.ts';
import { orderShownBy, type DateOrder } from '../birth-date.ts';

interface SheetRow {
  line: number;
  cells: string[];
}

/** One row as it was written. Nothing in it is checked yet. */
export interface PersonRow {
  line: number;
  values: Person;
  /** A file name or a `data:` URI. */
  photo?: string;
  problem?: string;
}

export interface People {
  rows: PersonRow[];
  dateOrder?: DateOrder;
  /** What was assumed or left out, for the operator to read. */
  notes: string[];
}

const nameAttributes: (AttributeName | undefined)[] = ['fullName', 'firstName', 'lastName'];
const headingSearchRows = 20;

/** A title or a note may stand above the headings. */
function findHeadings(rows: SheetRow[]): SheetRow {
  const headings = rows
    .slice(0, headingSearchRows)
    .find(({ cells }) => cells.some((cell) => nameAttributes.includes(attributeFor(cell))));
  if (headings) return headings;
  if (!rows.length) throw new Problem('bad-input', 'The spreadsheet is empty.');
  throw new Problem(
    'bad-input',
    'The spreadsheet has no column of names. Give it a row of headings with "Full Name", or "First Name" and "Last Name".',
  );
}

function inferDateOrder(heading: string, rows: PersonRow[]): { order: DateOrder; evidence: string } | undefined {
  if (/dd?\W?mm?\W?yy/i.test(heading)) return { order: 'dmy', evidence: 'the heading says' };
  if (/mm?\W?dd?\W?yy/i.test(heading)) return { order: 'mdy', evidence: 'the heading says' };
  const shown = rows.flatMap(({ line, values }) => {
    const order = orderShownBy(values.dateOfBirth?.trim() ?? '');
    return order ? [{ order, evidence: `line ${line} shows` }] : [];
  });
  return shown.every(({ order }) => order === shown[0]?.order) ? shown[0] : undefined;
}

function readRow({ line, cells }: SheetRow, columns: (AttributeName | undefined)[]): PersonRow {
  const row: PersonRow = { line, values: {} };
  columns.forEach((name, at) => {
    const cell = cells[at]?.trim();
    if (!name || !cell) return;
    if (name === 'face') row.photo = cell;
    else row.values[name] = cell;
  });
  const { id, fullName, firstName, middleName, lastName } = row.values;
  const damage = [id, fullName, firstName, middleName, lastName].map((cell = '') => damageTo(cell)).find(Boolean);
  row.problem = cells.slice(columns.length).some((cell) => cell.trim()) ? strayCells : damage;
  return row;
}

/** Under the headings "Name" and "Surname", a row that says "Ada" and "King" means Ada King. */
function completeName(row: PersonRow): PersonRow {
  const { fullName, ...values } = row.values;
  const { firstName, lastName } = values;
  const part = firstName ?? lastName;
  if (!fullName || !part || (firstName && lastName) || isWholeName(fullName, part)) return row;
  return { ...row, values: { ...values, [firstName ? 'lastName' : 'firstName']: fullName } };
}

/** One ID is one person, and a second pass would let a second person in. */
function markRepeats(rows: PersonRow[]): void {
  const firstLines = new Map<string, number>();
  for (const row of rows.filter(({ problem }) => !problem)) {
    const id = row.values.id?.replace(/^0+(?=\d+$)/, '');
    if (id === undefined) continue;
    const first = firstLines.get(id);
    if (first === undefined) firstLines.set(id, row.line);
    else row.problem = `Line ${first} has the same ID.`;
  }
}

/** Matches a spreadsheet's columns to attributes. */
export function readPeople(sheet: SheetRow[], dateOrder?: DateOrder): People {
  const filled = sheet.filter(({ cells }) => cells.some((cell) => cell.trim()));
  const headings = findHeadings(filled);
  const columns = headings.cells.map(attributeFor);
  const repeated = columns.find((name, at) => name && columns.indexOf(name) < at);
  if (repeated) {
    throw new Problem('bad-input', `Two columns hold "${attributes[repeated].title}". Remove or rename one of them.`);
  }
  const hasBareName = headings.cells.some((cell) => /^\W*name\W*$/i.test(cell));
  const repeatsHeadings = ({ cells }: SheetRow) => cells.join() === headings.cells.join();
  const rows = filled
    .slice(filled.indexOf(headings))
    .filter((row) => !repeatsHeadings(row))
    .map((row) => readRow(row, columns))
    .map((row) => (hasBareName ? completeName(row) : row));
  if (!rows.length) throw new Problem('bad-input', 'The spreadsheet has headings but no people.');
  markRepeats(rows);

  const notes = headings.cells
    .filter((heading, at) => heading.trim() && !columns[at])
    .map((heading) => `The column "${excerpt(heading.trim(), 40)}" is no Claim 169 attribute, and is left out.`);
  const inferred = dateOrder ? undefined : inferDateOrder(headings.cells[columns.indexOf('dateOfBirth')] ?? '', rows);
  if (inferred) {
    notes.push(`Dates are read ${inferred.order === 'dmy' ? 'day' : 'month'} first, as ${inferred.evidence}.`);
  }
  return { rows, dateOrder: dateOrder ?? inferred?.order, notes };
}
