"""Moodle, Canvas and online forms, both ways.

Out go the exports, in the `markup` that they share, and the `grade_imports`. In come `rosters` and
`downloads`, whose `attempts` are tied to the key by `variant_matching`. `conventions` and
`identities` are what the two ways have to agree on.
"""
