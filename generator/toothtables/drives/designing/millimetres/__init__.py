"""The search in millimetres: with a power, the best drive of all teeth. docs/search.md gives the argument."""

from toothtables.drives.designing.millimetres.searching import Found, Judgement, Searched, best_in_millimetres

__all__ = ["Found", "Judgement", "Searched", "best_in_millimetres"]
