/** What forecasters call things, and how files describe the same. */

export interface Concept {
  /** Matches one to four typed words, with single spaces. */
  said: RegExp;
  /** Matches a variable's description: its long name, standard name and level, in lower case and without punctuation. */
  fits: RegExp;
  /** Customary names and abbreviations, the likeliest first. They count whatever the description is. */
  names: string[];
}

const concept = (said: string, fits: RegExp, names: string): Concept => ({
  said: new RegExp(`^(?:${said})$`),
  fits,
  names: names.split(' '),
});

/** The air's own temperature, and not the dew point, the soil's or a potential one. */
const AIR_TEMPERATURE = /^(\d+ ?m\w* |near surface )?(air )?temp(erature)?\b(?! anomal| tendenc)|\bair temperature/;
const TEMPERATURES = 't2m t2 tas t_2m t ta tmp air tk temp';
const EASTWARD = 'u10 uas u ua ugrd uwnd';
const NORTHWARD = 'v10 vas v va vgrd vwnd';
const HEIGHTS = 'gh zg z hgt ght';

export const CONCEPTS: Concept[] = [
  concept('t|air temp|air temperature', AIR_TEMPERATURE, TEMPERATURES),
  concept('temps?|temperatures?', /\btemp(erature)?\b/, `${TEMPERATURES} sst tsk skt`),
  concept(
    'tmax|tx|max(imum)? temp(erature)?',
    /\bmax(imum)?\b.* temp|\btemp\w* max(imum)?\b(?! wind)/,
    'tmax tasmax mx2t',
  ),
  concept('tmin|tn|min(imum)? temp(erature)?', /\bmin(imum)?\b.* temp|\btemp\w* min(imum)?\b/, 'tmin tasmin mn2t'),
  concept('dew ?point( temp(erature)?)?|dew|td|dpt?|d', /\bdew ?point/, 'd2m td2 tdps dpt td'),
  concept('theta|potential temp(erature)?', /\bpotential temp/, 'pt theta th2'),
  concept('skin temp(erature)?|skt|tsk', /\bskin temp/, 'skt tsk ts t_surface'),
  concept('soil temp(erature)?', /\bsoil temp|^temperature .*\b(below ground|underground)/, 'st stl1 tslb tsl tsoil'),
  concept('soil (moisture|water)', /\bsoil (moisture|water)|\b(moisture|water) .*\bsoil/, 'soilw swvl1 smois mrsos'),
  concept('sst|sea (surface )?temp(erature)?', /\bsea surface (\w+ )?temp|^water temperature surface/, 'sst tos wtmp'),
  concept(
    '(water|ocean) temp(erature)?',
    /\b(sea|water|ocean) (\w+ )?temp|^potential temp/,
    'sst tos thetao wtmp temp',
  ),
  concept(
    '(surface|sfc) temp(erature)?',
    /\b(surface|skin) (air )?temp|^temperature surface$/,
    't2m t2 tas t_surface skt tsk ts sst tos',
  ),
  concept('(surface|sfc) winds?', /^10 ?m\w* .*\bwind|\bsurface .*\bwind/, 'u10 v10 uas vas si10 sfcwind gust'),
  concept(
    'ssh|sea surface height|sea level|water level',
    /\bsea surface (height|elevation)|\bfree surface|\bsea level (anom|height|change)/,
    'ssh zos zeta sla',
  ),
  concept(
    'sic|sea ice|ice cover',
    /\bsea ice|\bice (cover|concentration|thickness)/,
    'siconc ci icec seaice aice hice',
  ),
  concept('currents?', /\bcurrent|\bsea water .*velocity|\b[uv] momentum component/, 'uo vo ubar vbar'),
  concept('bathymetry|water depth', /\bbathymetry|\bsea floor depth|\bwater depth/, 'deptho bathy'),
  concept('(peak|wave) period', /\b(peak|primary|mean) .*\bperiod|\bwave period/, 'pp1d perpw mwp'),
  concept('swh|hs|wave height', /\bsignificant .*height|\bwave height/, 'swh htsgw hs'),
  concept('rh|r|rel(ative)? ?hum(idity)?', /\brel\w* hum/, 'r2 rh2 hurs r rh hur rhum'),
  concept('q|sh|spec(ific)? hum(idity)?', /\bspecific hum|\bvapou?r mixing/, 'sh2 q2 huss q hus spfh qvapor'),
  concept('hum|humidity', /\bhumidity|\bvapou?r mixing/, 'r2 hurs r hur sh2 q2 huss q hus qvapor'),
  concept(
    'z|gh|gph|zg|geopotential( heights?)?',
    /^geopotential( height)?\b(?! height| anomal)|\b(base state|perturbation) geopotential/,
    HEIGHTS,
  ),
  concept('heights?|hgt', /\bheight\b|\bgeopotential|\baltitude/, HEIGHTS),
  concept(
    'terrain( height)?|orography|topo(graphy)?|elevation',
    /\bterrain|\borography|\btopograph|\belevation|\bsurface altitude/,
    'orog hgt_m',
  ),
  concept(
    'mslp?|slp|pmsl|(mean )?sea ?level pressure',
    /\b(msl|sea level)\b.* pressure|\bpressure .*\b(msl|sea level)\b/,
    'msl prmsl psl slp mslp mslet mslma',
  ),
  concept('sp|ps|psfc|(surface|sfc) pres(sure)?', /\b(surface|sfc) (air )?pressure|^pressure surface$/, 'sp ps psfc'),
  concept('p|pres|pressure', /\bpressure/, 'msl prmsl psl sp ps psfc pres p'),
  concept('winds?', /\bwinds?\b/, `u10 v10 uas vas si10 sfcwind u v ua va ws ugrd vgrd uwnd vwnd`),
  concept('u|u wind|zonal wind|eastward wind', /\b(u|x|zonal|eastward)\b.*\bwind|\bwind\b.*\b(u|x)\b/, EASTWARD),
  concept(
    'v|v wind|meridional wind|northward wind',
    /\b(v|y|meridional|northward)\b.*\bwind|\bwind\b.*\b(v|y)\b/,
    NORTHWARD,
  ),
  // A pick makes the speed and the direction from the components.
  concept(
    'wind ?speed|ws|wspd|si',
    /\bwind speed|\bcomponent of wind|\bwind component|\b(x|y|eastward|northward) wind/,
    `si10 sfcwind ws wspd wind ${EASTWARD} ${NORTHWARD}`,
  ),
  concept(
    'wind dir(ection)?|wdir',
    /\bwind (from |to )?direction|\bcomponent of wind|\bwind component|\b(x|y|eastward|northward) wind/,
    `wdir10 wdir ${EASTWARD} ${NORTHWARD}`,
  ),
  concept('(wind )?gusts?', /\bgust/, 'gust i10fg fg10 10fg'),
  concept(
    'w|omega|vertical (velocity|motion)',
    /\bvertical velocity|\bomega|\bupward air velocity|\bz wind/,
    'w wap vvel wz',
  ),
  concept('vort|vorticity', /\bvorticity/, 'vo absv'),
  concept(
    'rain(fall)?|precip(itation)?|pcpn?|prcp|qpf|qpe',
    /\bprecip(itation)?\b|\brain(fall|c|nc)?\b|\bqpe\b/,
    'tp apcp pr precip precipitation rainnc rainc prate',
  ),
  concept('pw|pwat|tcwv|precipitable water', /\bprecipitable water|\bcolumn .*water vapou?r/, 'pwat tcwv prw'),
  concept('swe', /\bwater equivalent/, 'sdwe weasd snw'),
  concept('cape', /\bconvective available|\bcape\b/, 'cape mucape'),
  concept('cinh?', /\bconvective inhibition/, 'cin'),
  concept('li', /\blifted index/, 'lftx 4lftx'),
  concept('srh', /\brelative helicity/, 'hlcy'),
  concept('clouds|cloudiness|cloud (cover|fraction)', /\bcloud (area )?(cover|fraction|amount)/, 'tcc clt tcdc cldfra'),
  concept('pblh?|blh|boundary layer height', /\b(boundary layer|pbl) (height|thickness|depth)/, 'hpbl blh pblh'),
  concept('freezing level', /^geopotential height .*(0c isotherm|freezing level)|\bzero degree level/, 'deg0l'),
  concept('radar|dbz|refl|reflectivity', /\breflectivity/, 'refc refd'),
  concept('solar|short ?wave|sw', /\bshort ?wave|\bsolar/, 'dswrf ssrd rsds swdown'),
  concept('long ?wave|lw', /\blong ?wave|\bthermal radiation/, 'dlwrf strd rlds glw'),
  concept('olr', /\b(upward|outgoing) long ?wave.*\btop|\btoa outgoing long|\btop net thermal/, 'olr rlut ttr'),
  concept('ozone', /\bozone|\bo3\b/, 'o3 tozne tco3'),
  concept('sfc|surface', /\b(surface|sfc)\b/, 'sp ps psfc'),
];

/** Words that only join the others. */
export const FILLERS = new Set([
  'at',
  'of',
  'the',
  'in',
  'on',
  'and',
  'for',
  'from',
  'valid',
  'forecast',
  'fcst',
  'level',
  'levels',
]);
