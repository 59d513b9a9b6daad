"""The build: from atlas.yml to a published folder."""

import json
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from atlas_build.config.atlas import load_config
from atlas_build.config.website import HOSTS_WITHOUT_RANGES
from atlas_build.edition import catalog as catalogs
from atlas_build.edition.directions import direction_warnings
from atlas_build.edition.parts import write_parts
from atlas_build.edition.publish import Destination
from atlas_build.edition.stac import write_stac
from atlas_build.edition.staging import StagedEdition
from atlas_build.edition.study_defaults import study_defaults
from atlas_build.edition.turbines import turbine_catalog
from atlas_build.geography.publish import add_geography
from atlas_build.jobs.cache import Cache
from atlas_build.jobs.disk import failed_path
from atlas_build.jobs.progress import Progress
from atlas_build.jobs.workers import Workers
from atlas_build.layers.plan import plan_region, projection_of
from atlas_build.planning.first_look import add_first_looks
from atlas_build.planning.publish import add_planning
from atlas_build.website import build_site, check_site_files
from atlas_build.website.hosts import size_warnings
from calc.errors import FileError


@dataclass(frozen=True)
class BuildResult:
    """What a build did. A job is one region at one height, or one of its other layers."""

    folder: Path
    catalog: catalogs.Catalog
    warnings: list[str]
    jobs_done: int
    jobs_reused: int
    notes: list[str] = field(default_factory=list)
    """What each file was read as, and what was done to it."""


def build(
    atlas_file: str | PathLike[str],
    out: str | PathLike[str],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    site: bool = True,
    progress: Progress | None = None,
) -> BuildResult:
    """Build the atlas that `atlas_file` describes. `out` changes only once the new edition is whole.

    Args:
        jobs: How many local processes. They are spawned, so a script needs its `__main__` guard.
        scheduler: The address of a Dask scheduler whose workers see the same paths.
        site: False writes the data alone, without the pages.

    Raises:
        InputError: If atlas.yml, a source or the output folder is invalid.
    """
    config = load_config(Path(atlas_file))
    check_site_files(config)
    projection = projection_of(config)
    plans = [plan_region(config, key, projection) for key in config.regions]
    turbines, turbine_warnings = turbine_catalog(config)
    defaults = study_defaults(config, json.loads(turbines)["models"])
    destination = Destination(Path(out))
    destination.check()
    catalog = catalogs.start_catalog(config, projection, plans)
    catalog["study_defaults"] = defaults
    try:
        with destination.prepared(), Workers(jobs, scheduler) as workers:
            data = destination.staging / "data"
            edition = StagedEdition(
                config, catalog, data, Cache(destination.work), workers, progress or Progress()
            )
            edition.warnings += [warning for plan in plans for warning in plan.warnings] + turbine_warnings
            catalog["turbines"] = edition.add_file("turbines.json", turbines)
            products = edition.run([job for plan in plans for job in plan.jobs], "Wind and terrain")
            catalogs.add_extents(catalog, projection)
            edition.warnings += direction_warnings(config, catalog)
            catalogs.add_variables(catalog, products)
            add_geography(edition)
            series_notes = _add_series(edition)
            add_planning(edition)
            _add_masts(edition)
            workers.close()
            catalogs.apply_legends(catalog, config)
            if config.translations:
                from atlas_build.website.languages.loading import add_translations

                add_translations(edition)
            add_first_looks(edition)
            if config.host in HOSTS_WITHOUT_RANGES:
                catalog["part_bytes"] = write_parts(data)
            (data / "catalog.json").write_bytes(catalogs.finalise(catalog, destination.previous_catalog()))
            write_stac(destination.staging, catalog, config.site_url)
            if site:
                edition.progress.begin("Site")
                build_site(config, catalog, destination.staging)
            destination.publish()
            edition.cache.prune()
            edition.warnings += size_warnings(destination.out, config.host) if site else []
    except OSError as error:
        advice = "Correct that and build again; the previous atlas is as it was."
        raise FileError(failed_path(error, Path(out)), f"{error.strerror or error}. {advice}") from error
    notes = [note for plan in plans for note in plan.notes] + series_notes
    return BuildResult(
        destination.out, catalog, edition.warnings, edition.jobs_done, edition.jobs_reused, notes
    )


def _add_series(edition: StagedEdition) -> list[str]:
    if not any(region.series for region in edition.config.regions.values()):
        return []
    from atlas_build.series.publish import add_series  # loads the readers of series

    edition.progress.begin("Wind series")
    return add_series(edition)


def _add_masts(edition: StagedEdition) -> None:
    if edition.config.masts is not None:
        from atlas_build.masts.publish import add_masts  # loads SciPy

        edition.progress.begin("Masts")
        add_masts(edition)
