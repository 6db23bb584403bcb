"""What a verification found, what it checked, and what it could not."""

from collections import Counter
from dataclasses import dataclass, field

MOST_FAULTS = 1000
"""Beyond these, faults are only counted."""


@dataclass
class Report:
    faults: list[str] = field(default_factory=list)
    fault_count: int = 0
    checked: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)

    def absorb(self, other: "Report") -> None:
        """Take in the faults and counts of a share of the work."""
        self.faults = [*self.faults, *other.faults][:MOST_FAULTS]
        self.fault_count += other.fault_count
        self.counts.update(other.counts)

    def fault(self, place: str, message: str) -> None:
        self.add(f"{place}: {message}")

    def add(self, fault: str) -> None:
        self.fault_count += 1
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(fault)
