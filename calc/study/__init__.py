"""The study: one document, with a module for each of its sections."""

from calc.study.document import FORMAT_VERSION, Study, dump_study, load_study, read_study

__all__ = ["FORMAT_VERSION", "Study", "dump_study", "load_study", "read_study"]
