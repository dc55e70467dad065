"""A plain loop over files of one time, as a peer: netcdf_loop.py VARIABLE LATITUDE LONGITUDE FILE... Prints time and value."""
import sys

import netCDF4

name, latitude, longitude, *paths = sys.argv[1:]
cell = None
for path in paths:
    with netCDF4.Dataset(path) as file:
        if cell is None:
            cell = abs(file["latitude"][:] - float(latitude)).argmin(), abs(file["longitude"][:] - float(longitude)).argmin()
        print(file["time"][0], file[name][0, cell[0], cell[1]])
