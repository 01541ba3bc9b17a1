"""A beam search for the setups of a whole line, guided by the duals of its relaxation.

It is a dynamic program from the last period to the first that keeps only W states a period, the beam width. A state
ranks by its cost so far plus a completion bound: the Lagrangian bound on the earlier periods. That is evaluated under
several dual vectors, the relaxation's and perturbations of it, to reveal states that would overload a period.
Nothing here has to be exact, since the master problem finds the lots and selling prices for the chosen setups.
"""
