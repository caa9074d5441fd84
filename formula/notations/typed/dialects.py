"""The names by which other systems, and print, call functions in infix text."""

from __future__ import annotations

import re

from ...functions.record import LACKING
from ...functions.table import FUNCTIONS

Forms = dict[tuple[str, int], tuple[str, str]]  # by name and count: the arguments and the formula


def forms(text: str) -> Forms:
    """From definitions such as `lg(z) = log10(z)`, with semicolons or new lines between them."""
    table: Forms = {}
    for names, args, formula in re.findall(r"([\w.|]+)\(([\w ,]+)\) = ([^;\n]+)", text):
        for name in names.split("|"):
            table[name, args.count(",") + 1] = args.replace(",", ""), formula
    return table


def _renamed(names: dict[str, str]) -> Forms:
    rows = {theirs: FUNCTIONS[ours] for theirs, ours in names.items()}
    return {
        (theirs, row.arity): (row.arguments, f"{row.name}({', '.join(row.arguments.split())})")
        for theirs, row in rows.items()
    }


IN_PRINT = forms("""
    sh(z) = sinh(z); ch(z) = cosh(z); th|tgh(z) = tanh(z); cth|ctgh|cotanh(z) = coth(z)
    sen(z) = sin(z); senh(z) = sinh(z); cotg|cotan|ctn(z) = cot(z); arcctg|arccotg(z) = acot(z)
    arsh|arcsh|Arsh|argsh|argsinh(z) = asinh(z)
    arch|arcch|Arch|argch|argcosh(z) = acosh(z)
    arth|arcth|Arth|argth|argtanh(z) = atanh(z); arcsen(z) = asin(z); arccosec(z) = acsc(z)
    lg(z) = log10(z); lb|ld(z) = log2(z); si(z) = Si(z) - pi/2; ci(z) = Ci(z); shi(z) = Shi(z)
    Erf(z) = erf(z); Erfc(z) = erfc(z); Erfi(z) = erfi(z); Sa(z) = sinc(z); cis(z) = exp(I*z)
    rect(z) = Heaviside(z + 1/2) - Heaviside(z - 1/2); tri(z) = Max(0, 1 - Abs(z))
    erfcx(z) = exp(z**2)*erfc(z); gd(z) = atan(sinh(z)); Li2(z) = polylog(2, z)
""")
_COMMON = forms("""
    Pow|pow|power(z, p) = z**p; Integer|Float|RealNumber(z) = z; Fraction(p, q) = p/q
    fabs(z) = Abs(z); square(z) = z**2; log1p(z) = log(1 + z); expm1(z) = exp(z) - 1
    exp2(z) = 2**z; hypot(y, z) = sqrt(y**2 + z**2); arctan2(y, z) = atan2(y, z)
    maximum(y, z) = Max(y, z); minimum(y, z) = Min(y, z); lgamma|gammaln(z) = loggamma(z)
    Dirac|dirac|dirac_delta(z) = DiracDelta(z); unit_step|UnitStep|step(z) = Heaviside(z)
    HeavisideTheta(z) = Heaviside(z); Heaviside|heaviside(z, h) = Heaviside(z)
    real(z) = re(z); imag(z) = im(z); conj(z) = conjugate(z); sigmoid(z) = 1/(1 + exp(-z))
    j0(z) = besselj(0, z); j1(z) = besselj(1, z)
    ellipk(m) = elliptic_k(m); ellipe(m) = elliptic_e(m)
    dnorm|normpdf|norm.pdf(z) = npdf(z); pnorm|normcdf|norm.cdf(z) = ncdf(z); norm.sf(z) = qfunc(z)
    dnorm|normpdf|norm.pdf|npdf(z, m, s) = npdf((z - m)/s)/s
    pnorm|normcdf|norm.cdf|ncdf(z, m, s) = ncdf((z - m)/s)
    GAMMA(z) = gamma(z); GAMMA(a, z) = uppergamma(a, z); lnGAMMA(z) = loggamma(z); Zeta(s) = zeta(s)
""")
_NUMPY = forms("""
    sinc(z) = sinc(pi*z); cbrt(z) = sign(z)*Abs(z)**(1/3); absolute(z) = Abs(z)
    jv|jn(n, z) = besselj(n, z); yv|yn(n, z) = bessely(n, z); iv(n, z) = besseli(n, z)
    kv|kn(n, z) = besselk(n, z); y0(z) = bessely(0, z); y1(z) = bessely(1, z)
    i0(z) = besseli(0, z); i1(z) = besseli(1, z); k0(z) = besselk(0, z); k1(z) = besselk(1, z)
    spherical_jn(n, z) = jn(n, z); spherical_yn(n, z) = yn(n, z); struve(n, z) = struveh(n, z)
    gammainc(a, z) = lowergamma(a, z)/gamma(a); gammaincc(a, z) = uppergamma(a, z)/gamma(a)
    expi(z) = Ei(z); exp1(z) = expint(1, z); expn(n, z) = expint(n, z); ndtr(z) = ncdf(z)
    expit(z) = 1/(1 + exp(-z)); spence(z) = polylog(2, 1 - z); lambertw(z) = LambertW(z)
    eval_legendre(n, z) = legendre(n, z); eval_hermite(n, z) = hermite(n, z)
    eval_laguerre(n, z) = laguerre(n, z); eval_genlaguerre(n, a, z) = assoc_laguerre(n, a, z)
    eval_chebyt(n, z) = chebyshevt(n, z); eval_chebyu(n, z) = chebyshevu(n, z)
""")
_MAPLE = forms("""
    EllipticK(k) = elliptic_k(k**2); EllipticE(k) = elliptic_e(k**2); dilog(z) = polylog(2, 1 - z)
    Psi(z) = digamma(z); Psi(n, z) = polygamma(n, z); Ei(n, z) = expint(n, z); Li(z) = li(z)
    arctan(y, z) = atan2(y, z); arccot(z) = pi/2 - atan(z); frac(z) = sign(z)*frac(Abs(z))
""")
_MATLAB = forms("""
    sinc(z) = sinc(pi*z); expint(z) = expint(1, z); ei(z) = Ei(z); dilog(z) = polylog(2, 1 - z)
    gammainc(z, a) = lowergamma(a, z)/gamma(a); igamma(a, z) = uppergamma(a, z)
    psi(n, z) = polygamma(n, z); sinint(z) = Si(z); cosint(z) = Ci(z); sym(z) = z
""")
# Maple and MATLAB share these with the Wolfram Language, in the case of some letters.
_CAMEL = "BesselJ BesselY BesselI BesselK AiryAi AiryBi FresnelS FresnelC StruveH StruveL "
_CAMEL += "LegendreP HermiteH LaguerreL ChebyshevT ChebyshevU WhittakerM WhittakerW PolyLog"
_BY_WOLFRAM = {row.wolfram: name for name, row in FUNCTIONS.items()}
_BY_WOLFRAM |= {"LegendreP": "legendre", "LaguerreL": "laguerre"}
_SHARED = _renamed(
    {name[0] + name[1:] if capital else name[0].lower() + name[1:]: _BY_WOLFRAM[name]
     for name in _CAMEL.split() for capital in (True, False)}
    | {row.sage: name for name, row in FUNCTIONS.items()
       if "_" in row.sage and ";" not in row.sage and row.sage != LACKING and not row.same_as}
)  # fmt: skip
_EVERYWHERE = _SHARED | _COMMON | IN_PRINT
_FORMS = {
    "numpy": _EVERYWHERE | _NUMPY, "maple": _EVERYWHERE | _MAPLE, "matlab": _EVERYWHERE | _MATLAB,
    "julia": _EVERYWHERE | {key: _NUMPY[key] for key in (("sinc", 1), ("cbrt", 1))},
}  # fmt: skip
NAMES_WITH_FORMS = {name for table in _FORMS.values() for name, _ in table}

MODULES = {
    **dict.fromkeys("np numpy jnp math cmath scipy special spec sps ss sc stats".split(), "numpy"),
    **dict.fromkeys("sympy sp sym smp sy S mp mpmath integrate spi".split(), ""),
}
_MARKS = {
    "sage": r"^ *sage:|\bvar\(|numerical_integral|\.n\(\)",
    "maple": r"[iI]nt(?:egrate)?\s*\(.*=[^=,]*[^.]\.\.(?!\.)|\bint\(.*\)\s*assuming"
    r"|\bevalf\(\s*[iI]nt",
    "matlab": r"@\(|\bsyms\s|^ *>>(?!>)|\w\.[*/^]",
    "julia": r"\bquadgk\(|julia>",
    "numpy": r"\A(?!.*\bmp(?:math)?\b).*\bquad\s*\(",
}


def dialect_of(text: str) -> str:
    """FriCAS counts as Maple, whose ranges it shares. Empty for SymPy and for plain typing."""
    return next((name for name, mark in _MARKS.items() if re.search(mark, text, re.M | re.S)), "")


def forms_of(dialect: str) -> Forms:
    return _FORMS.get(dialect, _EVERYWHERE)
