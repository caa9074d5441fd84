"""An integral, and the claim that it has a certain value."""

from __future__ import annotations

from typing import NamedTuple

from .construction import bound
from .interning import memoized
from .terms import Term, symbol


class Integral(NamedTuple):
    """Indefinite if `limits` is None."""

    integrand: Term
    var: str
    limits: tuple[Term, Term] | None = None

    @classmethod
    def of(cls, term: Term) -> Integral:
        """From a term whose operator is Integral."""
        body, variable, *limits = term.args
        return cls(body, variable.key, (limits[0], limits[1]) if limits else None)

    @property
    @memoized
    def term(self) -> Term:
        return bound("Integral", self.integrand, symbol(self.var), *(self.limits or ()))

    @property
    @memoized
    def parameters(self) -> frozenset[str]:
        in_limits = (limit.free for limit in self.limits or ())
        return (self.integrand.free - {self.var}).union(*in_limits)

    def with_integrand(self, integrand: Term) -> Integral:
        return Integral(integrand, self.var, self.limits)


class Identity(NamedTuple):
    """integral = result under the conditions; `accuracy` is the error allowed a rounded value."""

    integral: Integral
    result: Term
    conditions: tuple[Term, ...] = ()
    accuracy: float = 0.0

    @property
    def parameters(self) -> list[str]:
        """Sorted; the variable of an antiderivative is not one of them."""
        names = self.integral.parameters.union(self.result.free, *(c.free for c in self.conditions))
        return sorted(names if self.integral.limits else names - {self.integral.var})
