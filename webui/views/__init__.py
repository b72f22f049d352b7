"""The routes. Every module below this package that has a `blueprint` is served."""

import pkgutil
from importlib import import_module

from flask import Flask


def register(app: Flask) -> None:
    for found in pkgutil.walk_packages(__path__, f"{__name__}."):
        if blueprint := getattr(import_module(found.name), "blueprint", None):
            app.register_blueprint(blueprint)
