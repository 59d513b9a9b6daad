"""What the gateway hands to every route."""

from typing import Annotated

from fastapi import Depends, Request

from tiles.built_atlas import BuiltAtlas


async def _built(request: Request) -> BuiltAtlas:
    built: BuiltAtlas = request.state.built
    return built


async def _base_url(request: Request) -> str:
    return str(request.state.base_url)


Built = Annotated[BuiltAtlas, Depends(_built)]
BaseUrl = Annotated[str, Depends(_base_url)]
