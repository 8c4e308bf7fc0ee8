"""The answers, in SQLite. Each is on the disk before the listener is told that it is."""

import json
import secrets
import sqlite3
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from voicezoo.plugin import VoicezooError
from voicezoo_web.listening.records import Answered, Trial

FORMAT = 1
MOST_LISTENERS = 10_000

_APPLICATION = int.from_bytes(b"vzoo")
_NOW = "strftime('%Y-%m-%dT%H:%M:%SZ', 'now')"
_SCHEMA = (
    f"PRAGMA application_id = {_APPLICATION}",
    f"PRAGMA user_version = {FORMAT}",
    "CREATE TABLE study (title TEXT NOT NULL, simulated INTEGER NOT NULL, outline TEXT NOT NULL)",
    """CREATE TABLE listeners (
        listener INTEGER PRIMARY KEY, token TEXT NOT NULL UNIQUE, name TEXT NOT NULL,
        started TEXT NOT NULL)""",
    """CREATE TABLE trials (
        listener INTEGER NOT NULL REFERENCES listeners, number INTEGER NOT NULL,
        trial TEXT NOT NULL, answers TEXT, answered TEXT, PRIMARY KEY (listener, number))""",
)
_OF_TOKEN = "listener = (SELECT listener FROM listeners WHERE token = ?)"


class Results(NamedTuple):
    title: str
    simulated: bool
    answered: list[Answered]
    unfinished: int
    """Listeners who answered some of their trials but not all."""


class Store:
    def __init__(self, path: Path) -> None:
        self.path = path

    def prepare(self, title: str, simulated: bool, outline: str) -> None:
        """Start a database, or check that the one which is there is of the same study."""
        with self._transaction(create=True) as db:
            if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
                for statement in _SCHEMA:
                    db.execute(statement)
            self._check(db)
            if not db.execute("SELECT 1 FROM trials WHERE answers IS NOT NULL").fetchone():
                for table in ("trials", "listeners", "study"):
                    db.execute(f"DELETE FROM {table}")
                db.execute("INSERT INTO study VALUES (?, ?, ?)", (title, simulated, outline))
            stored = db.execute("SELECT simulated, outline FROM study").fetchone()
            if stored != (simulated, outline):
                raise VoicezooError(
                    f"{self.path} holds answers to a different design: "
                    "undo the change, or name a new file with --answers"
                )
            db.execute("UPDATE study SET title = ?", (title,))

    def join(self, name: str, session: Callable[[int], Sequence[Trial]]) -> str:
        """Give the next listener their trials, and return the token that they go by."""
        token = secrets.token_urlsafe(16)
        with self._transaction() as db:
            (earlier,) = db.execute("SELECT coalesce(max(listener), 0) FROM listeners").fetchone()
            if earlier >= MOST_LISTENERS:
                raise VoicezooError(f"this study has its {MOST_LISTENERS:,} listeners")
            listener = earlier + 1
            db.execute(f"INSERT INTO listeners VALUES (?, ?, ?, {_NOW})", (listener, token, name))
            db.executemany(
                "INSERT INTO trials (listener, number, trial) VALUES (?, ?, ?)",
                ((listener, n, t.model_dump_json()) for n, t in enumerate(session(earlier), 1)),
            )
        return token

    def progress(self, token: str) -> tuple[int | None, int]:
        """The number of the next trial, if any is left, and the total: 0 for a stranger."""
        with self._transaction(write=False) as db:
            waiting = "min(CASE WHEN answers IS NULL THEN number END)"
            query = f"SELECT {waiting}, count(*) FROM trials WHERE {_OF_TOKEN}"
            return db.execute(query, (token,)).fetchone()

    def trial(self, token: str, number: int) -> Trial | None:
        with self._transaction(write=False) as db:
            query = f"SELECT trial FROM trials WHERE {_OF_TOKEN} AND number = ?"
            row = db.execute(query, (token, number)).fetchone()
            return row and Trial.model_validate_json(row[0])

    def answer(self, token: str, number: int, answers: Mapping[str, int | str]) -> None:
        """The first answer stands, so sending one twice does no harm."""
        with self._transaction() as db:
            db.execute(
                f"UPDATE trials SET answers = ?, answered = {_NOW} "
                f"WHERE {_OF_TOKEN} AND number = ? AND answers IS NULL",
                (json.dumps(answers), token, number),
            )

    def results(self) -> Results:
        if not self.path.is_file():
            raise VoicezooError(f"there is no file {self.path}")
        with self._transaction(write=False) as db:
            self._check(db)
            title, simulated = db.execute("SELECT title, simulated FROM study").fetchone()
            rows = db.execute(
                "SELECT listener, name, number, trial, answers, answered FROM trials "
                "JOIN listeners USING (listener) WHERE answers IS NOT NULL "
                "ORDER BY listener, number"
            )
            answered = [
                Answered(
                    listener=listener,
                    name=name,
                    number=number,
                    trial=Trial.model_validate_json(trial),
                    answers=json.loads(answers),
                    time=time,
                )
                for listener, name, number, trial, answers, time in rows
            ]
            unfinished = db.execute(
                "SELECT 1 FROM trials GROUP BY listener "
                "HAVING count(answers) BETWEEN 1 AND count(*) - 1"
            ).fetchall()
        return Results(title, bool(simulated), answered, len(unfinished))

    def _check(self, db: sqlite3.Connection) -> None:
        if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION:
            raise VoicezooError(f"{self.path} does not hold a listening test's answers")
        if (version := db.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
            raise VoicezooError(
                f"{self.path} is in format {version}, and this voicezoo reads {FORMAT}: upgrade it"
            )

    @contextmanager
    def _transaction(
        self, *, create: bool = False, write: bool = True
    ) -> Iterator[sqlite3.Connection]:
        """A connection of its own, so that threads and other processes need no more care."""
        address = f"{self.path.resolve().as_uri()}?mode={'rwc' if create else 'rw'}"
        try:
            with closing(sqlite3.connect(address, 30, isolation_level=None, uri=True)) as db:
                db.execute("PRAGMA synchronous = FULL")
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield db
                db.execute("COMMIT")
        except sqlite3.Error as error:
            raise VoicezooError(f"cannot use {self.path} for answers: {error}") from error
        except (ValidationError, json.JSONDecodeError) as error:
            raise VoicezooError(f"{self.path} is damaged: a trial cannot be read") from error
