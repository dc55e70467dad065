"""Ten hours of one JPEG 2000 field, and two stations whose ids are their cells' indices: hrdps.py FOLDER FIELD."""
import sys
from pathlib import Path

import eccodes as ec
import numpy as np

folder, source = map(Path, sys.argv[1:])
handle = ec.codes_new_from_message(source.read_bytes())
shape = ec.codes_get(handle, "Nj"), ec.codes_get(handle, "Ni")
values, latitudes, longitudes = (ec.codes_get_array(handle, name) for name in ("values", "latitudes", "longitudes"))


def write_station(name, row, column):
    cell = row * shape[1] + column
    (folder / f"stations{name}.csv").write_text(f"id,latitude,longitude\n{cell},{latitudes[cell]:.5f},{longitudes[cell]:.5f}\n")


middle_row, middle_column = shape[0] // 2, shape[1] // 2
write_station("Middle", middle_row, middle_column)

# A field such as CAPE is mostly flat, and there a wrong cell agrees with the right one.
field = values.reshape(shape)
stands_out = np.all([np.abs(field - np.roll(field, step, axis)) > 0.1 for step in (-1, 1) for axis in (0, 1)], axis=0)
rows, columns = np.nonzero(stands_out)
nearest = np.argmin(np.hypot(rows - middle_row, columns - middle_column))
write_station("Rough", rows[nearest], columns[nearest])

ec.codes_set(handle, "indicatorOfUnitOfTimeRange", 1)
with (folder / "hrdps.grib2").open("wb") as file:
    for hour in range(10):
        ec.codes_set(handle, "forecastTime", hour)
        file.write(ec.codes_get_message(handle))
