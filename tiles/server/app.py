"""Puts the server together."""

from importlib.metadata import version
from os import PathLike
from pathlib import Path

from fastapi import FastAPI, Request
from starlette.responses import JSONResponse

from calc.arrays import keep_freed_memory
from tiles.server import ogc, point
from tiles.server.dependencies import Built
from tiles.server.editions import EditionWatcher
from tiles.server.errors import add_error_handlers
from tiles.server.gateway import Gateway
from tiles.server.responses import ResponseCache
from tiles.server.work_queues import WorkQueues
from tiles.server.xyz import LayerTiler


def create_app(folder: str | PathLike[str]) -> Gateway:
    """The ASGI application that serves a built atlas and follows its rebuilds.

    Raises:
        FileError: If the folder is no atlas that this version reads.
    """
    keep_freed_memory(8)  # fresh pages took a fifth of the time of a tile
    services = FastAPI(
        title="windatlas",
        summary="Tiles, point data, WMS and WMTS of a wind atlas",
        version=version("windatlas"),
        servers=[{"url": "."}],  # right under any sub-path
        docs_url=None,  # FastAPI's viewers load their scripts from other hosts
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    services.state.work_queues = WorkQueues()
    services.include_router(LayerTiler(router_prefix="/tiles").router, prefix="/tiles")
    services.include_router(point.router)
    services.include_router(ogc.router)
    services.get("/healthz", responses={503: {"description": "The atlas's folder is gone"}})(health)
    add_error_handlers(services)
    return Gateway(EditionWatcher(Path(folder)), services, ResponseCache())


async def health(request: Request, built: Built) -> JSONResponse:
    """Whether the server has an atlas to serve, and which edition."""
    if not request.state.present():
        return JSONResponse({"status": "the atlas's folder is gone"}, 503)
    return JSONResponse({"status": "ok", "edition": built.catalog["edition"]})
