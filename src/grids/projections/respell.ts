import { RADIANS } from '../sphere';

const SPHERE = /((?:SPHEROID|ELLIPSOID)\["[^"]*", ?[\d.]+, ?)0(?:\.0*)?(?=[,\]])/;
const ZERO_ANGLE =
  /((?:Standard_Parallel_[12]|(?:1st|2nd) standard parallel|Rectified to Skew Grid)", ?|\+lat_[12]=)-?0(?:\.0*)?(?![\d.e])/gi;

/** Names that proj4 lacks, or passes over. */
const NAMES: [RegExp, string][] = [
  [/Azimuth of initial line/i, 'Azimuth at projection centre'],
  [/Scale factor on initial line/i, 'Scale factor at projection centre'],
  // It takes the pole from the sign of the standard parallel.
  [/"Stereographic_North_Pole"\]/, '"Stereographic_South_Pole"]'],
  [/(?<=(PROJECTION|METHOD)\[)"Stereographic"/, '"stere"'],
  [/(?<=PROJECTION\[)"Mercator_2SP"/, '"Mercator"'],
  [/(?<=PROJECTION\[)"Cylindrical_Equal_Area"/, '"cea"'],
  [/(?<=PROJECTION\["New_Zealand_Map_Grid".*)Longitude_Of_Origin/is, 'Central_Meridian'],
];

/** A definition without the forms that proj4 misreads, mostly without a word and by up to thousands of kilometres. */
export function respelled(definition: string): string {
  let text = NAMES.reduce((so, [name, known]) => so.replace(name, known), definition);
  // Only under this name does it take a cylinder's standard parallel as that of true scale.
  if (/PROJECTION\["(Mercator|cea)"/.test(text))
    text = text.replace(
      /Standard_Parallel_1", ?([-\d.]+)/i,
      (_, degrees: string) => `lat_ts",${Number(degrees) * RADIANS}`,
    );
  if (SPHERE.test(text)) text = text.replace(/(Equal Area) \(Spherical\)/, '$1');
  // On a perfect sphere it drops the scale at the pole.
  if (/Polar.Stereographic/.test(text)) text = text.replace(SPHERE, (_, start: string) => `${start}10000000000`);
  // It takes an angle of 0 for one that is not given.
  return text.replace(ZERO_ANGLE, (_, name: string) => `${name}0.000000001`);
}
