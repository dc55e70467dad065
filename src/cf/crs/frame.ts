/** A file may state its coordinate system several times over. This chooses among the statements, and compares them. */
import { InputError } from '../../errors';
import { WGS84, type Projection } from '../../grids/projections/projection';
import { Origin, Position } from '../../grids/sphere';
import { UnplacedError } from '../positions/unplaced';
import { text } from '../raw/file';
import { definitionsOf, type Declaration, type Definition } from './declaration';
import { codeWithin, fromText, isWebMercator } from './definition';
import { areComplete, fromParameters, hasKnownName } from './gridMapping';
import { metresIn, scaleOf, unitsOf, type Mapping } from './mapping';

/** No datum's shift to WGS 84 is longer. */
const DATUM_KM = 2;
const USUAL_SHIFT_KM = 0.5;
/** Taking a sphere for an ellipsoid, as Web Mercator does, moves nothing further. */
const EARTH_SHAPE_KM = 45;
const SAME_KM = 0.0005;

interface Statement {
  name: string;
  form: Definition['form'] | 'parameters' | 'incomplete';
  isWebMercator: boolean;
  read(): Promise<Mapping>;
}

/** Some cells from all over a grid, as the file gives them. */
export interface Probe {
  x: Declaration;
  y: Declaration;
  spots: [x: number, y: number][];
  cellCount: number;
}

/** A plane, and what puts a file's x and y on it. */
export interface Frame {
  plane: Mapping['plane'];
  toX(x: number): number;
  toY(y: number): number;
}

interface Reading extends Frame {
  statement: Statement;
  mapping: Mapping;
  positions: Position[];
}

/** The most trusted first. WKT says what CF's parameters cannot, but a PROJ string or a code is often typed by hand. */
function statementsOf(declaration: Declaration): Statement[] {
  const parameters: Statement = {
    name: 'its CF parameters',
    form: areComplete(declaration) ? 'parameters' : 'incomplete',
    isWebMercator: false,
    read: () => fromParameters(declaration),
  };
  const texts = definitionsOf(declaration)
    .flatMap((definition) => [definition, codeWithin(definition) ?? []].flat())
    .filter((definition, index, all) => all.findIndex((other) => other.text === definition.text) === index)
    .map((definition) => ({
      name: definition.attribute,
      form: definition.form,
      isWebMercator: isWebMercator(definition),
      read: () => fromText(definition),
    }));
  // WKT has no agreed form for these two, while CF does.
  if (texts.length === 0 || /^(rotated_latitude_longitude|geostationary)$/.test(text(declaration, 'grid_mapping_name')))
    return [parameters, ...texts.filter(({ form }) => form === 'proj')];
  const trust = ['wkt', 'parameters', 'proj', 'code', 'incomplete'];
  return [...texts, ...(hasKnownName(declaration) ? [parameters] : [])].sort(
    (a, b) => trust.indexOf(a.form) - trust.indexOf(b.form),
  );
}

async function readingOf(statement: Statement, { x, y, spots }: Probe): Promise<Reading> {
  const mapping = await statement.read();
  const [{ plane }, toX, toY] = [mapping, scaleOf(mapping, x, 0), scaleOf(mapping, y, 1)];
  const positions = spots.map((spot) => {
    const position = new Position();
    plane.inverse(toX(spot[0]), toY(spot[1]), position);
    return position;
  });
  const isPlaced = ({ latitude, longitude }: Position): boolean =>
    Math.abs(latitude) <= 90.001 && Math.abs(longitude) <= 720;
  // A projection may have corners off the Earth, and a satellite's image may have little else.
  const fits = mapping.perMetre === undefined ? positions.every(isPlaced) : mapping.height || positions.some(isPlaced);
  if (fits) return { statement, mapping, plane, toX, toY, positions };
  throw new UnplacedError(
    `${x.name} and ${y.name} are not coordinates of the system in ${statement.name} (${plane.name})`,
    'correct their units or the system',
  );
}

export function kmBetween(from: Position, to: Position): number {
  return new Origin().moveTo(from.latitude, from.longitude).kmTo(to.latitude, to.longitude) || 0;
}

function kmApart(a: Reading, b: Reading): number {
  return Math.max(...a.positions.map((position, spot) => kmBetween(position, b.positions[spot])));
}

/** Whether `a` differs from `b` only by something that `b` leaves out. */
function refines(a: Reading, b: Reading): boolean {
  if (a.statement.isWebMercator && !b.statement.isWebMercator && b.statement.form !== 'code')
    return kmApart(a, b) < EARTH_SHAPE_KM;
  return a.mapping.isShifted === true && !b.mapping.isShifted && kmApart(a, b) < DATUM_KM;
}

/** The error that is worth a warning: a tenth of a cell, but more than two published shifts of one datum differ by. */
function toleranceKm({ positions }: Reading, { cellCount }: Probe): number {
  const across = Math.max(...positions.flatMap((from) => positions.map((to) => kmBetween(from, to))));
  return Math.max(0.02, across / Math.sqrt(2 * cellCount) / 10);
}

/** Every modern datum has WGS 84's ellipsoid, and a model's sphere takes WGS 84's latitudes as they are. */
function lacksShift({ mapping: { earth = WGS84, isShifted, perMetre, height } }: Reading): boolean {
  const isOld = earth.major - earth.minor > 1 && Math.abs(earth.major - WGS84.major) > 5;
  return isOld && !isShifted && perMetre !== undefined && !height;
}

function disagreement(chosen: Reading, others: Reading[], tolerance: number): string | undefined {
  const isExplained = (other: Reading): boolean =>
    (other.statement.form === 'incomplete' && kmApart(chosen, other) < EARTH_SHAPE_KM) ||
    refines(chosen, other) ||
    (lacksShift(chosen) && lacksShift(other) && kmApart(chosen, other) < USUAL_SHIFT_KM);
  const rival = others.find((other) => kmApart(chosen, other) > tolerance && !isExplained(other));
  if (!rival) return undefined;
  const [name, km] = [chosen.statement.name, Number(kmApart(chosen, rival).toPrecision(2))];
  return `${name} and ${rival.statement.name} put its cells up to ${km} km apart; Gridpick follows ${name}`;
}

function doubtOfEarth(chosen: Reading, tolerance: number): string | undefined {
  const { plane, earth = WGS84 } = chosen.mapping;
  if (/^(eqc|equirectangular|equidistant cylindrical|plate carree)/i.test(plane.name) && earth.major !== earth.minor)
    return 'tools differ by kilometres on whether its equidistant cylindrical projection is of a sphere or an ellipsoid';
  return lacksShift(chosen) && tolerance < USUAL_SHIFT_KM / 2
    ? 'it gives no shift from its datum to WGS 84, and its cells may be a few hundred metres off'
    : undefined;
}

function doubtOfUnits({ mapping: { perMetre, metresPerUnit = 1 } }: Reading, axis: Declaration): string | undefined {
  if (perMetre === undefined && metresIn(text(axis, 'units')))
    return `${axis.name} is a length, but its coordinate system is in degrees; Gridpick takes degrees`;
  const isInFeet = Math.abs(metresPerUnit - 0.3048) < 1e-4;
  return isInFeet && metresIn(unitsOf(axis)) === 1
    ? `${axis.name} is in metres, but its coordinate system in feet; Gridpick takes metres`
    : undefined;
}

/** `doubts` are for the user to hear. A statement that cannot be read is a fault only where no other can. */
export async function frameOf(declaration: Declaration, probe: Probe): Promise<Frame & { doubts: string[] }> {
  const readings: Reading[] = [];
  const unread: { statement: Statement; error: InputError }[] = [];
  for (const statement of statementsOf(declaration)) {
    try {
      readings.push(await readingOf(statement, probe));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unread.push({ statement, error });
    }
  }
  if (readings.length === 0) throw unread[0].error;
  const chosen = readings.find((other) => refines(other, readings[0])) ?? readings[0];
  const isGuess = chosen.statement.form === 'incomplete' && unread.length > 0;
  const tolerance = toleranceKm(chosen, probe);
  const doubts = [
    disagreement(chosen, readings, tolerance),
    doubtOfEarth(chosen, tolerance),
    doubtOfUnits(chosen, probe.x),
    isGuess &&
      `${unread[0].statement.name} cannot be read, and nothing else gives the Earth’s shape; Gridpick takes WGS 84`,
  ].filter((doubt) => typeof doubt === 'string');
  // Our own projections are faster than proj4's.
  const own = readings.find((other) => other.statement.form === 'parameters' && kmApart(chosen, other) < SAME_KM);
  const { plane, toX, toY } = own ?? chosen;
  return { plane, toX, toY, doubts };
}

/** The projection alone, where cells are placed by other means. Any statement gives its directions well enough. */
export async function planeOf(declaration: Declaration): Promise<Projection | undefined> {
  const isOwn = ({ form }: Statement): number => Number(form === 'parameters');
  for (const statement of statementsOf(declaration).sort((a, b) => isOwn(b) - isOwn(a))) {
    try {
      return (await statement.read()).plane;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
