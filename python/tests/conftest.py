import importlib

import pytest


@pytest.fixture(params=["clingo", "sseq"])
def lib(request):
    """Each test that takes this runs against both modules, so that clingo vouches for what it expects."""
    return importlib.import_module(request.param)


@pytest.fixture
def grounded(lib):
    # In clingo, handles and atoms do not keep their Control alive.
    kept = []

    def make(text, *arguments, context=None):
        control = lib.Control(list(arguments), logger=lambda code, message: None)
        control.add("base", [], text)
        control.ground([("base", [])], context)
        kept.append(control)
        return control

    return make
