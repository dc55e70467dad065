"""85 hourly years of 2 × 2 cells, and the first tenth of them: lifetime.py FOLDER."""
import sys
from pathlib import Path

import netCDF4
import numpy as np
from weather import QUANTITIES, as_distributed, attributes_of, axes_around_station
from writing import DEFLATED, add, add_axes

folder = Path(sys.argv[1])
times = np.arange("1940-01-01T00", "2025-01-01T00", dtype="datetime64[h]")
fields = {name: as_distributed(name, times, 2, 2) for name in list(QUANTITIES)[:6]}

for name, count in (("lifetime.nc", times.size), ("lifetime-tenth.nc", times.size // 10)):
    with netCDF4.Dataset(folder / name, "w") as file:
        dimensions = add_axes(file, times[:count], *axes_around_station(2, 2))
        for variable, values in fields.items():
            add(file, variable, dimensions, values[:count], dict(DEFLATED, chunksizes=(8760, 2, 2)), **attributes_of(variable))
