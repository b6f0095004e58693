"""Reads requests and answers them, until kafbench ends this process."""

from __future__ import annotations

import faulthandler
import gc
import json
import os
import pickle
import platform
import struct
import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import faults, generators, loading, origins, surroundings
from .calls import Call
from .demos import LenientImports
from .maker import Maker
from .model import Lesson, Model
from .outline import outline
from .tables import TableFunction
from .traces import Traces

if TYPE_CHECKING:
    from .conventions import Array

HEADER = struct.Struct("3d")
OK, FAILED, REFUSED, OUT_OF_MEMORY = range(4)
# In the order of Request in interpreter.hpp.
REQUESTS = ["open", "describe", "files", "create", "drop", "run", "atoms", "count", "save", "load"]
REQUESTS += ["open_function", "table", "open_call", "call", "outline"]
PICKLE_PROTOCOL = 4


@dataclass
class Slot:
    model: Model
    arguments: dict[str, Any]
    dimension: int
    generators: tuple[Any, ...] = ()  # while another model has them


class Server:
    """Each request is a method. It leaves its answer in `numbers` and `text`."""

    def __init__(self) -> None:
        self.slots: dict[int, Slot] = {}
        self.active: Slot | None = None
        self.numbers: list[float] | Array = []
        self.text = b""
        self.used = origins.UsedFiles()
        generators.seed_all(0)  # for what a module draws as it loads

    def open(self, _numbers: Array, text: bytes) -> None:
        address = loading.Address.enter(text)
        self.maker = Maker(*loading.find(address))
        self.settle(address, self.maker)

    def open_call(self, _numbers: Array, text: bytes) -> None:
        address = loading.Address.enter(text)
        self.published = Call(address)
        self.settle(address, self.published)

    def settle(self, address: loading.Address, subject: Maker | Call) -> None:
        self.subject = subject
        self.traces = Traces()
        gc.freeze()  # so that no collection in a trial has to walk through all that was imported
        self.package = address.where.partition(".")[0]

    def describe(self, _numbers: Array, text: bytes) -> None:
        versions = origins.loaded_versions()
        named = [f"{name} {version}" for name, version in versions.items()]
        facts = {
            **self.subject.describe(list(json.loads(text))),
            "version": versions.get(self.package, ""),
            "runtime": ", ".join([f"Python {platform.python_version()}", *named]),
            "packages": [sys.version, *origins.installed_packages()],
            "libraries": origins.package_sources(),
        }
        self.text = json.dumps(facts).encode()

    def files(self, _numbers: Array, _text: bytes) -> None:
        self.text = os.fsencode("\0".join(self.used.all()))

    def turn_to(self, slot: Slot | None) -> None:
        """Each model draws from the global generators as if it were alone."""
        if self.active is not None and slot is not self.active:
            self.active.generators = generators.states()
        if slot is not None and slot is not self.active:
            generators.restore(slot.generators)
        self.active = slot

    def slot(self, numbers: Array) -> Slot:
        slot = self.slots[int(numbers[0])]
        self.turn_to(slot)
        return slot

    def create(self, numbers: Array, text: bytes) -> None:
        dimension, seed, is_rehearsal, is_complex = map(int, numbers.tolist())
        self.turn_to(None)
        generators.seed_all(seed)
        arguments = self.maker.arguments(json.loads(text), dimension, seed)
        model = Model(self.maker.make(arguments), bool(is_complex))
        if is_rehearsal:
            model.rehearse()
        number = max(self.slots, default=0) + 1
        self.active = self.slots[number] = Slot(model, arguments, dimension)
        self.numbers = [number, model.has_variance, model.has_advance]

    def drop(self, numbers: Array, _text: bytes) -> None:
        if self.slots.pop(int(numbers[0])) is self.active:
            self.active = None
        self.numbers = [self.traces.are_left()]

    def run(self, numbers: Array, _text: bytes) -> None:
        slot = self.slot(numbers)
        lesson = Lesson(numbers[1:], slot.dimension, slot.model.is_complex)
        try:
            slot.model.run(lesson)
            self.text = slot.model.dropped_at.encode()
        finally:
            self.numbers = lesson.answers()

    def atoms(self, numbers: Array, _text: bytes) -> None:
        self.numbers = [self.slot(numbers).model.atoms()]

    def count(self, numbers: Array, _text: bytes) -> None:
        slot = self.slot(numbers)
        sizes = numbers[1:].tolist()
        self.numbers = self.maker.multiplications(
            slot.arguments, slot.dimension, sizes, slot.model.is_complex
        )

    def save(self, numbers: Array, _text: bytes) -> None:
        model = self.slot(numbers).model
        state = (model.estimator, model.has_learned, generators.states())
        self.text = pickle.dumps(state, PICKLE_PROTOCOL)

    def load(self, numbers: Array, text: bytes) -> None:
        slot = self.slot(numbers)
        estimator, has_learned, states = pickle.loads(text)
        slot.model = Model(estimator, slot.model.is_complex, has_learned)
        generators.restore(states)

    def open_function(self, _numbers: Array, text: bytes) -> None:
        self.function = TableFunction(*loading.find(loading.Address.enter(text)))

    def table(self, numbers: Array, text: bytes) -> None:
        high, low = map(int, numbers.tolist())
        self.numbers, facts = self.function.call(json.loads(text), high << 32 | low)
        self.text = json.dumps(facts).encode()

    def call(self, numbers: Array, text: bytes) -> None:
        seconds, arrays = 0.0, np.empty(0)
        try:
            seconds, arrays = self.run_call(numbers, text)
            self.text = self.published.dropped_at.encode()
        finally:
            self.numbers = np.concatenate([[seconds, self.traces.are_left()], arrays])

    def run_call(self, numbers: Array, text: bytes) -> tuple[float, Array]:
        try:
            return self.published.run(numbers, json.loads(text))
        except Exception as error:
            if not self.published.mend(error):
                raise
        self.traces = Traces()
        return self.published.run(numbers, json.loads(text))

    def outline(self, _numbers: Array, text: bytes) -> None:
        address = loading.Address.enter(text)
        surroundings.arrange()
        LenientImports(set())
        self.text = json.dumps(outline(loading.load(address), address.name)).encode()

    def answer(self, request: str, numbers: Array, text: bytes) -> int:
        self.numbers, self.text = [], b""
        try:
            getattr(self, request)(numbers, text)
        except MemoryError:
            self.slots.clear()
            self.active = None
            return OUT_OF_MEMORY
        except BaseException as error:
            self.text = faults.describe(error).encode(errors="replace")
            return REFUSED if faults.is_hopeless(error) else FAILED
        return OK


def serve() -> None:
    faulthandler.enable()
    for descriptor in (3, 4):
        os.set_inheritable(descriptor, False)
    server = Server()
    os.close(os.open("/dev/fd/3", os.O_RDONLY))  # from here on, kafbench notes what is opened
    with open(3, "rb") as requests, open(4, "wb") as replies:
        while header := requests.read(HEADER.size):
            request, count, length = map(int, HEADER.unpack(header))
            numbers = np.frombuffer(requests.read(8 * count))
            status = server.answer(REQUESTS[request], numbers, requests.read(length))
            head = HEADER.pack(status, len(server.numbers), len(server.text))
            replies.write(head + np.array(server.numbers, dtype=float).tobytes() + server.text)
            replies.flush()
