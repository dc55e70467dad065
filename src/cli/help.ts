export const HELP = `Gives the values of GRIB and NetCDF files at a list of stations.

Usage:
  gridpick info GRID [--json] [--search REGEX] [--coords FILE]
  gridpick pick GRID... --stations FILE [options]

GRID is a file, a folder or a glob pattern. Stations are CSV, GeoJSON or .xlsx; - is standard input.

Output:
  -o, --output FILE       write here, not to standard output
  --layout wide|long      a column for each variable (default), or a row for each value
  --format FORMAT         csv (default), excel, excel-semicolon or geojson

Fields:
  --var A,B               these variables; by default all that are on a grid
  --search REGEX          fields whose inventory line matches, such as ':(?:TMP|DPT):2 m'
  --sel NAME=VALUE        fields with this label; also NAME=A,B and NAME=FROM..TO; may be repeated
  --coords FILE           a file with the cells' positions; may be repeated
  --missing V,V           stored values that mean "no data"

Cells:
  --method METHOD         nearest (default), weighted or bilinear
  -k N                    the number of neighbours: 1 for nearest, 4 for weighted and --stat
  --max-distance KM       no values beyond this; 0 is no limit; by default 500, outside the grid only
  --stat STAT             mean, std, min or max of the k nearest cells
  --neighbors             a row for each cell, with its weight
  --surface KIND          only land cells, sea cells, or those with a value (valid)

Corrections:
  --wind                  turn winds to east and north, and add speed and direction
  --elevation COLUMN      move near-surface temperature to the stations' elevations
  --units SYSTEM          stored (default), metric or us

Station file:
  --lat-column COLUMN     the latitude's column, by name or by number from 1
  --lon-column COLUMN     the longitude's column
  --encoding NAME         its code page, such as windows-1250

Exit status: 0 done; 1 bad input, or a result that lacks something asked for; 2 bad usage.
`;
