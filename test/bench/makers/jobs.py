"""The decade's rain as ERA5-Land's running totals, and an hourly year with a track and observations: jobs.py FOLDER."""
import sys
from pathlib import Path

import netCDF4
import numpy as np
from weather import as_distributed, attributes_of, axes_around_station
from writing import DEFLATED, add, add_axes

YEAR, ROWS, COLUMNS, TRACK, STATIONS = 8760, 60, 80, 100_000, 500
folder = Path(sys.argv[1])
random = np.random.default_rng(1)
hours = np.datetime64("2010-01-01T00") + np.arange(10 * YEAR)

hourly = random.exponential(1e-3, (hours.size, 9, 9)) * (random.random((hours.size, 1, 1)) < 0.1)
# A day's total is at the next midnight.
totals = np.roll(hourly.reshape(-1, 24, 9, 9).cumsum(1).reshape(hourly.shape), 1, 0).astype("f4")
with netCDF4.Dataset(folder / "decade-rain.nc", "w") as file:
    dimensions = add_axes(file, hours, *axes_around_station(9, 9))
    add(file, "tp", dimensions, totals, dict(DEFLATED, chunksizes=(YEAR, 9, 9)), long_name="Total precipitation", units="m")

latitudes, longitudes = axes_around_station(ROWS, COLUMNS)
fields = as_distributed("t2m", hours[:YEAR], ROWS, COLUMNS)
with netCDF4.Dataset(folder / "year.nc", "w") as file:
    dimensions = add_axes(file, hours[:YEAR], latitudes, longitudes)
    add(file, "t2m", dimensions, fields, dict(DEFLATED, chunksizes=(1, ROWS, COLUMNS)), **attributes_of("t2m"))

with open(folder / "stationsTrack.csv", "w") as file:
    file.write("time,latitude,longitude\n")
    times = hours[0] + np.sort(random.integers(0, 3600 * (YEAR - 1), TRACK)).astype("m8[s]")
    along = np.linspace(0, 300, TRACK)
    file.writelines(f"{time}Z,{50 + 7 * np.sin(at):.4f},{10 + 9 * np.cos(0.7 * at):.4f}\n" for time, at in zip(times, along))

with open(folder / "stationsObserved.csv", "w") as file:
    file.write("id,latitude,longitude,time,observed\n")
    times = hours[:YEAR].astype("M8[m]").astype(str)
    for station, cell in enumerate(random.choice(ROWS * COLUMNS, STATIONS, replace=False)):
        row, column = divmod(cell, COLUMNS)
        place = f"S{station},{latitudes[row]},{longitudes[column]}"
        observed = fields[:, row, column] + random.normal(-0.5, 1.2, YEAR)
        file.writelines(f"{place},{time}Z,{value:.1f}\n" for time, value in zip(times, observed))
