"""A derivation set out for a reader.

`tidying` takes out what a teacher would not write. `steps` gives each line its digits, in
`coherent_units`. A line that takes more than one formula gets a `layout`, from `simultaneous` or
from `sums`. `narration` adds the words.
"""
