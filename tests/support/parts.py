"""The parts that these tests make their suites of."""

SYSTEM = """
[dataset]
samples = 512
equations = ["x = normal(0, 1)", "c = x + 0.5*x[n-1] - 0.3*x[n-2]", "d = c + normal(0, 0.05)"]
inputs = ["x"]
embedding = 4
pad = "zeros"
target = "d"
"""
SERIES = """
[dataset]
samples = 513
equations = ["s = 0.8*s[n-1] - 0.4*s[n-2] + normal(0, 1)"]
inputs = ["s"]
embedding = 4
pad = "zeros"
target = "s"
horizon = 1
"""
WEIGHTS = "weights = [1, 0.5, -0.3, 0]\n"
ONLINE = "[protocol]\nskip = 100\n"
HOLDOUT = '[protocol]\nkind = "holdout"\ntrain = 400\n'


def call(code, label="A", keys="", source="python = 'filters.py'"):
    return f"[[algorithm]]\n{source}\nlabel = '{label}'\ncall = '''{code}'''\n{keys}\n"


def matlab(code, label="A", keys="", source="."):
    return call(code, label, keys, f"matlab = '{source}'")


def plugin(name, keys=""):
    return f"[[algorithm]]\nplugin = '{name}'\n{keys}\n"
