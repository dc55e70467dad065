"""A thousand files of one day each, with eight variables of 60 × 80 cells: daily.py FOLDER."""
import sys
from pathlib import Path

import netCDF4
import numpy as np
from weather import QUANTITIES, as_distributed, attributes_of, axes_around_station
from writing import DEFLATED, add, add_axes

SHAPE = 60, 80
STORAGE = dict(DEFLATED, chunksizes=(1, *SHAPE), fill_value=np.float32(1e20))
folder = Path(sys.argv[1]) / "daily"
folder.mkdir(exist_ok=True)
times = np.datetime64("2020-01-01T12") + 24 * np.arange(1000)
fields = {name: as_distributed(name, times, *SHAPE) for name in QUANTITIES}

for day, date in enumerate(times.astype("datetime64[D]")):
    with netCDF4.Dataset(folder / f"{date}.nc", "w") as file:
        file.setncatts(dict(title="Daily means", source="Gridpick's benchmark", history=f"{date}: made up"))
        file.createDimension("time", None)
        dimensions = add_axes(file, times[day:day + 1], *axes_around_station(*SHAPE))
        for name, values in fields.items():
            add(file, name, dimensions, values[day:day + 1], STORAGE, cell_methods="time: mean", **attributes_of(name))
