"""`dtwcheck teacher`: accounts, for whoever runs the server."""

import argparse

from dtwcheck.cli import console, lesson_lookup, settings

_ACTIONS = {
    "list": "list the teachers",
    "invite": "print a one-time code that makes a teacher's account",
    "reset-password": "print a new password for a teacher",
    "token": "print a new API token for a teacher, in place of the last",
}


def register(commands: settings.Commands) -> None:
    summary = "manage teachers' accounts"
    parser = commands.add_parser("teacher", help=summary, description=summary)
    actions = parser.add_subparsers(metavar="ACTION", dest="action", required=True)
    for name, purpose in _ACTIONS.items():
        action = actions.add_parser(name, help=purpose, description=purpose)
        if name == "reset-password":
            action.add_argument("teacher", metavar="NAME")
        elif name == "token":
            action.add_argument("teacher", metavar="NAME", nargs="?", help="(default: the first)")
    parser.set_defaults(run=run, teacher=None)


def run(arguments: argparse.Namespace) -> int:
    from dtwcheck.classroom.accounts import teachers

    with lesson_lookup.opened(arguments, create=arguments.action in ("invite", "token")) as (
        db,
        teacher,
    ):
        if arguments.action == "list":
            lines = [one.name for one in teachers.with_accounts(db)]
        elif arguments.action == "invite":
            lines = [teachers.invite(db)]
        elif arguments.action == "token":
            lines = [teachers.new_token(teacher)]
        else:
            lines = [teachers.reset_password(db, teacher)]
    for line in lines:
        console.show(line)
    return 0
