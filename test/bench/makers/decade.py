"""The same ten hourly years of 9 × 9 cells, as GRIB1 and in three layouts of NetCDF: decade.py FOLDER."""
import sys
from pathlib import Path

import netCDF4
import numpy as np
from grib1 import messages
from weather import QUANTITIES, attributes_of, axes_around_station, pack, simulate, unpack
from writing import DEFLATED, add, add_axes

YEAR, SIDE = 8760, 9
folder = Path(sys.argv[1])
times = np.datetime64("2010-01-01T00") + np.arange(10 * YEAR)
axes = axes_around_station(SIDE, SIDE)
packed = {name: pack(simulate(name, times, SIDE, SIDE)) for name in ("t2m", "u10", "v10")}


def write_netcdf(name, file_format, storage, is_record):
    with netCDF4.Dataset(folder / name, "w", format=file_format) as file:
        if is_record:
            file.createDimension("time", None)
        dimensions = add_axes(file, times, *axes)
        for variable, fields in packed.items():
            add(file, variable, dimensions, unpack(*fields), storage, **attributes_of(variable))


np.hstack([messages(QUANTITIES[name].parameter, times, *axes, fields) for name, fields in packed.items()]).tofile(folder / "decade.grib")
write_netcdf("decade.nc", "NETCDF4", dict(DEFLATED, chunksizes=(YEAR, SIDE, SIDE)), is_record=False)
write_netcdf("decade-classic.nc", "NETCDF3_CLASSIC", None, is_record=True)
write_netcdf("decade-hourly.nc", "NETCDF4", dict(DEFLATED, chunksizes=(1, SIDE, SIDE)), is_record=True)
