"""The workflow's settings, and how it names and runs its jobs.

Snakemake reads braces in a path as wildcards, and pastes paths into a cluster's
shell scripts. So it never sees an input's name: a job is known by a digest, and
fusepath is started without a shell.
"""

import hashlib
import shlex
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Settings:
    inputs: list[Path]
    fusepath: str
    segment_options: list[str]
    draw_options: list[str]

    @classmethod
    def parse(cls, config: Mapping[str, Any]) -> "Settings":
        known = sorted(cls.__annotations__)
        if unknown := sorted(set(config) - set(known)):
            raise ValueError(f"unknown settings {unknown}: the settings are {known}")
        if not (inputs := config.get("inputs")):
            raise ValueError("give a folder or a list of files: --config inputs=FOLDER")
        fusepath = str(config.get("fusepath", "fusepath"))
        if not shutil.which(fusepath):
            raise ValueError(f"cannot find {fusepath}: give --config fusepath=PATH")
        entries = inputs if isinstance(inputs, list) else [inputs]
        return cls(
            inputs=[Path(str(entry)).absolute() for entry in entries],
            fusepath=fusepath,
            segment_options=shlex.split(config.get("segment_options", "")),
            draw_options=shlex.split(config.get("draw_options", "")),
        )

    def files_by_job(self) -> dict[str, str]:
        """Return the files in order. A change to a file or the options makes a new job."""
        jobs = {}
        for file in (file for entry in self.inputs for file in files_in(entry)):
            status = file.stat()
            identity = ascii((str(file), status.st_size, status.st_mtime_ns, self.segment_options))
            jobs[hashlib.sha256(identity.encode()).hexdigest()[:16]] = str(file)
        if not jobs:
            raise ValueError(f"there are no files in {[str(entry) for entry in self.inputs]}")
        return jobs

    def run(self, command: str, arguments: Sequence[str], log: str) -> None:
        """Run fusepath. Its messages go to the log, and into the error if it fails."""
        with open(log, "wb") as messages:
            status = subprocess.call(
                [self.fusepath, command, *arguments], stdout=subprocess.DEVNULL, stderr=messages
            )
        if status != 0:
            reason = Path(log).read_text(errors="replace")
            raise RuntimeError(f"fusepath {command} ended with status {status}\n{reason}")


def files_in(entry: Path) -> list[Path]:
    """Return a file itself, or a folder's visible files by name."""
    if not entry.is_dir():
        return [entry]
    return sorted(f for f in entry.iterdir() if not f.is_dir() and not f.name.startswith("."))
