"""The routes of WMS and WMTS."""

from collections.abc import Callable, Sequence
from typing import Any

from fastapi import APIRouter, Request
from starlette.responses import Response

from tiles.built_atlas import BuiltAtlas
from tiles.ogc import wms, wmts
from tiles.ogc.documents import Document
from tiles.ogc.query import Query, ServiceError
from tiles.server.context import BaseUrl, Built

router = APIRouter()


def _described(operations: Sequence[str], parameters: str) -> dict[str, Any]:
    """The OpenAPI entry of a service. Its parameters are read by hand, as their letter case is free."""
    schemas = {"REQUEST": {"enum": operations}} | {name: {} for name in parameters.split()}
    listed = [
        {"name": name, "in": "query", "schema": {"type": "string", **more}} for name, more in schemas.items()
    ]
    return {
        "response_class": Response,
        "responses": {
            200: {"description": "An image or a document", "content": {"*/*": {}}},
            400: {"description": "The service's XML exception report", "content": {"*/*": {}}},
        },
        "openapi_extra": {"parameters": listed},
    }


_WMS_PARAMETERS = (
    "VERSION LAYERS STYLES CRS BBOX WIDTH HEIGHT FORMAT TRANSPARENT QUERY_LAYERS I J INFO_FORMAT LAYER"
)
_WMTS_PARAMETERS = "LAYER TILEMATRIXSET TILEMATRIX TILEROW TILECOL I J INFOFORMAT"


@router.get("/wms", **_described(wms.OPERATIONS, _WMS_PARAMETERS))
def web_map_service(request: Request, built: Built, base_url: BaseUrl) -> Response:
    """WMS 1.3.0 and 1.1.1."""
    return _respond(wms.answer, wms.exception_report, request, built, base_url)


@router.get("/wmts", **_described(wmts.OPERATIONS, _WMTS_PARAMETERS))
@router.get("/wmts/1.0.0/WMTSCapabilities.xml", include_in_schema=False)
def web_map_tile_service(request: Request, built: Built, base_url: BaseUrl) -> Response:
    """WMTS 1.0.0."""
    return _respond(wmts.answer, wmts.exception_report, request, built, base_url)


def _respond(
    answer: Callable[[BuiltAtlas, Query, str], Document],
    report: Callable[[ServiceError, Query], Document],
    request: Request,
    built: BuiltAtlas,
    base_url: str,
) -> Response:
    query = Query(request.query_params.multi_items())
    try:
        document, status = answer(built, query, base_url), 200
    except ServiceError as error:
        document, status = report(error, query), 400
    return Response(document.body, status, media_type=document.media_type)
