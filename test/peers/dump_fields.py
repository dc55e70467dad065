"""Writes what ecCodes reads from a GRIB file as raw doubles: dump_fields.py FILE FOLDER. Prints a line for each field."""
import gzip
import json
import sys
from pathlib import Path

import eccodes as ec
import numpy as np

path, folder = map(Path, sys.argv[1:])
if path.suffix == ".gz":
    (folder / "unpacked").write_bytes(gzip.decompress(path.read_bytes()))
    path = folder / "unpacked"

ec.codes_grib_multi_support_on()
grids = {}
with path.open("rb") as file:
    for index, handle in enumerate(iter(lambda: ec.codes_grib_new_from_file(file), None)):
        field = {}
        try:
            ec.codes_set(handle, "missingValue", 1e36)
            values = ec.codes_get_values(handle)
            np.where(values == 1e36, np.nan, values).tofile(folder / f"values{index}")
            field["values"] = f"values{index}"
            key = ec.codes_get(handle, "md5GridSection")
            if key not in grids:
                positions = np.stack([ec.codes_get_array(handle, name) for name in ("latitudes", "longitudes")])
                # ecCodes 2.28 gives the values as they are stored, but the positions as if every row ran the same way.
                if ec.codes_is_defined(handle, "alternativeRowScanning") and ec.codes_get(handle, "alternativeRowScanning"):
                    rows = positions.reshape(2, -1, ec.codes_get(handle, "Ni"))
                    rows[:, 1::2] = rows[:, 1::2, ::-1].copy()
                positions.tofile(folder / f"positions{index}")
                grids[key] = field["positions"] = f"positions{index}"
        except ec.CodesInternalError as error:
            field["error"] = str(error)
        print(json.dumps(field))
        ec.codes_release(handle)
