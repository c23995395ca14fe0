"""Case files, and the tables, drawings and meshes that they refer to."""

from .case_file import from_dict, load, read_dict, referenced_files

__all__ = ["from_dict", "load", "read_dict", "referenced_files"]
