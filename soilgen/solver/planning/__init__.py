"""From the names in a question to a chain of rules. No student's numbers reach here.

layout           the model written out as `equations`, for the states that `numbering` finds
system           those equations, with the case, envelope and fits chosen
reference_state  one ordinary solution of a system, at which its Jacobian is taken
rank             what that Jacobian says is determined
planner          a short chain of `rules`; `blocks` finds the equations to solve together
numeric_roots    the roots that have no formula
"""
