"""With a power, the best drive of all teeth, by branch and bound on the sum of the centre distances.

The order of merit weighs more than size, so each formula's drives are first sorted into classes, within which the
smallest is the best. Each class is a tree with a level for each stage, searched from the spindle back to the motor:
the spindle's speeds fix the last group's loads, and that group's ratios fix the loads of the one before.

    problem, stock, strengths   what all drives of a formula share: stages, loads, modules and shafts
    classes                     the classes of a formula
    tree, building              one class as arrays, for the compiled code
    bounds                      its branches, and a lower bound for the stages not yet chosen
    branching, fitting          the depth-first search of one tree, and the tests of each node
    searching                   the best-first search among all classes, which keeps the incumbent

docs/development/search.md says why nothing is lost.
"""

from toothtables.drives.designing.millimetres.searching import Budget, Found, Judgement, Searched, best_in_millimetres

__all__ = ["Budget", "Found", "Judgement", "Searched", "best_in_millimetres"]
