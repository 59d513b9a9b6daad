"""The page's part of the bridge, played natively: it supplies what Python lacks from a built atlas."""

import json

import numpy as np
from rasterio.windows import Window


def stored_blocks(built, path, blocks):
    file, _, level = path.partition("#")
    with built.rasters.borrow(file, int(level) - 1 if level else None) as dataset:
        side = dataset.block_shapes[0][0]
        squares = np.zeros((len(blocks), side, side, dataset.count), dataset.dtypes[0])
        for square, (x, y) in zip(squares, blocks, strict=True):
            cells = dataset.read(window=Window(x * side, y * side, side, side)).transpose(1, 2, 0)
            square[: cells.shape[0], : cells.shape[1]] = cells
    return squares.tobytes()


def answer(bridge, built, request, needs=None):
    """The bridge's last reply. `needs` is a list that gets all that it asked for."""
    while "needs" in (reply := json.loads(bridge.call(json.dumps(request)))):
        for need in reply["needs"]:
            data = built.atlas.read_file(need["file"]) if "file" in need else stored_blocks(built, **need)
            bridge.supply(json.dumps(need), data)
            if needs is not None:
                needs.append(need)
    return reply
