"""From the teeth that the search found to the figures of a table's rows."""

COLUMNS = {
    "phi": "The series ratio, by its name, such as 1.12.",
    "formula": "The structure formula, such as 6x3x2.",
    "first": "The first (lowest) speed, which names the selection.",
    "layout": "practical or compact.",
    "size": "The sum of the groups' tooth sums.",
    "scatter": "w_max - w_min at the input speed, in per cent.",
    "teeth": "Groups in order of characteristic, split by spaces; pairs slowest first, split by commas.",
    "input_speed": "The input speed N that balances the errors.",
    "label": "The row's permanent name, such as 1.12-6x3x2-31.5-P247: P is practical, C compact, and 247 the size.",
    "ratios": "Each pair's ratio, laid out like the teeth.",
    "fields": "Each group's field, in per cent, split by spaces.",
    "w_max": "The largest error, in per cent.",
    "w_max_step": "The step, from 1, on which it falls.",
    "w_min": "The smallest error, in per cent.",
    "w_min_step": "The step on which it falls.",
    "additive_absolute": "N - N0, where N0 puts step 1 on its exact value.",
    "additive_relative": "100 (N - N0) / N0, in per cent.",
    "grade": "The strictest grade met, leaving out the constant pair and slip; empty where none is.",
    "split_block": "Whether a group's driving gears come too close to slide as one block.",
    "selected": "Why the row is printed: smallest, accurate, smallest+accurate or compact; empty where it is not.",
}
