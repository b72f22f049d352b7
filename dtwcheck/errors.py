"""Errors meant for people: each message names the cause and the cure."""


class DtwcheckError(Exception):
    """Base of every error that is shown as a message instead of a traceback."""

    field = ""  # the form field that a page should show it beside, if known


class AudioError(DtwcheckError):
    """A recording cannot be read, or is past a limit."""


class TextError(DtwcheckError):
    """A text cannot be turned into sounds."""


class VoiceError(DtwcheckError):
    """There is no suitable synthetic voice, or it failed."""


class OptionError(DtwcheckError):
    """An option has a value that does not exist or does not apply."""


class UnusableReferenceError(DtwcheckError):
    """A reference recording holds no speech, or not the text."""
