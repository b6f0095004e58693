"""The parts that tests make their suites of."""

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


# LMS on it has a closed form: L = 4 taps, whose squares add up to 0.39, and noise of power 0.01.
WHITE = """
[dataset]
samples = 603
constants.w = [0.5, -0.3, 0.2, 0.1]
equations = ["x = normal(0, 1)", "c = sum(k, 0, 3, w[k]*x[n-k])", "d = c + normal(0, 0.1)"]
inputs = ["x"]
embedding = 4
target = "d"
truth = "c"
weights = "w"
"""
STEPS = plugin("lms", "label = 'LMS'\nparams.bias = false\nsweep.step = [0.01, 0.02, 0.04, 0.08]")


def reference(keys, label="Theory"):
    return f"[[reference]]\nlabel = '{label}'\n{keys}\n"
