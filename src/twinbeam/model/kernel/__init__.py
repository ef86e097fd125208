"""The compiled form of the model, with its analytic Jacobian.

It has three parts, which `profile` puts together:

- `geometry`: the arrival phase, ε and ψ of both beams, on a grid in the eccentric anomaly E.
  `aim` gives ψ for elliptical beams and moving axes, and `flow` ε for any direction of motion;
- `rates`: ln C at those nodes, for one of the `shapes` or a `user_shape`;
- `binning`: the integral of C over the phase bins, for all the sub-beams.

`slot` numbers the working parameters, and `node` the rows of the `workspace` that the parts share.

The grid in E is uniform. It is dense where pulses are sharp, and needs no root finding. Each
working parameter changes one visible feature of the profile. All is in double precision: the Fisher
matrix has a condition number of 10¹⁰, even when scaled to a unit diagonal.
"""
