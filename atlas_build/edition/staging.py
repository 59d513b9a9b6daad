"""An edition in its staging folder, while it is being built."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from atlas_build.config.atlas import AtlasConfig
from atlas_build.edition.catalog import Catalog, add_products
from atlas_build.edition.publish import link
from atlas_build.geo.projection import Projection
from atlas_build.jobs.cache import Cache
from atlas_build.jobs.digests import write_hashed
from atlas_build.jobs.job import Job, Product
from atlas_build.jobs.progress import Progress
from atlas_build.jobs.workers import Workers
from calc.turbine import Catalogue


@dataclass
class StagedEdition:
    """What each step of the build adds its files and catalogue entries to.

    Attributes:
        data: The `data/` folder of the new edition.
    """

    config: AtlasConfig
    catalog: Catalog
    data: Path
    cache: Cache
    workers: Workers
    progress: Progress
    warnings: list[str] = field(default_factory=list)
    jobs_done: int = 0
    jobs_reused: int = 0

    @property
    def folder(self) -> Path:
        """Where the paths of atlas.yml start."""
        return self.config.file.parent.absolute()

    @property
    def projection(self) -> Projection:
        return Projection(**self.catalog["crs"])

    @cached_property
    def turbines(self) -> Catalogue:
        return Catalogue((self.data / self.catalog["turbines"]).read_text(encoding="utf-8"))

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def add_file(self, name: str, content: bytes) -> str:
        """Write a file under `data/`; its name there, which is returned, also holds a hash."""
        return write_hashed(self.data, name, content)

    def run(self, jobs: Sequence[Job], title: str = "Layers") -> list[Product]:
        """Do the jobs that are not cached, and add the files of all to the edition and its catalogue."""
        tasks = self.cache.tasks(jobs)
        distinct = {task.folder: task for task in tasks}
        found = {folder: product for folder, task in distinct.items() if (product := task.cached())}
        pending = [task for folder, task in distinct.items() if folder not in found]
        self.jobs_reused += len(found)
        self.jobs_done += len(pending)
        if pending:
            self.progress.begin(title, [task.source_bytes for task in pending])
        for task, product in self.workers.run(pending):
            found[task.folder] = product
            self.progress.advance(task.job.label, task.source_bytes)
        products = [found[task.folder] for task in tasks]
        for task, product in zip(tasks, products, strict=True):
            for name in product.files():
                link(task.folder / name, self.data / product.region / name)
            for warning in product.warnings:
                self.warn(warning)
        add_products(self.catalog, products)
        return products
