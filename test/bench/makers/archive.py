"""A mirror of HRRR's archive with 48 runs, from one HRRR field: archive.py FOLDER FIELD."""
import sys
from datetime import datetime, timedelta
from pathlib import Path

import eccodes as ec
import numpy as np

folder, source = map(Path, sys.argv[1:])
full = ec.codes_new_from_message(source.read_bytes())
constant = ec.codes_clone(full)
ec.codes_set(constant, "packingType", "grid_simple")
ec.codes_set_values(constant, np.zeros(ec.codes_get(full, "numberOfValues")))

# A real file has 170 fields of about this size. Here most are constant, which keeps the index as long and the files small.
UPPER = {"HGT": (3, 5), "TMP": (0, 0), "UGRD": (2, 2), "VGRD": (2, 3)}
SCREEN = {"TMP": (0, 0), "POT": (0, 2), "SPFH": (1, 0), "DPT": (0, 6), "RH": (1, 1)}
fields = [(constant, name, code, 100, 2500 * level, f"{25 * level} mb") for level in range(1, 42) for name, code in UPPER.items()]
fields += [(full, name, code, 103, 2, "2 m above ground") for name, code in SCREEN.items()]

for hour in range(48):
    run = datetime(2024, 3, 1) + timedelta(hours=hour)
    path = folder / "archive" / f"hrrr.{run:%Y%m%d}" / "conus" / f"hrrr.t{run:%H}z.wrfsfcf01.grib2"
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file, open(f"{path}.idx", "w") as index:
        for number, (handle, name, (category, parameter), surface, value, level) in enumerate(fields, 1):
            keys = dict(dataDate=int(f"{run:%Y%m%d}"), dataTime=100 * run.hour, forecastTime=1, parameterCategory=category, parameterNumber=parameter)
            keys.update(typeOfFirstFixedSurface=surface, scaleFactorOfFirstFixedSurface=0, scaledValueOfFirstFixedSurface=value)
            for key, own in keys.items():
                ec.codes_set_long(handle, key, own)
            index.write(f"{number}:{file.tell()}:d={run:%Y%m%d%H}:{name}:{level}:1 hour fcst:\n")
            file.write(ec.codes_get_message(handle))
