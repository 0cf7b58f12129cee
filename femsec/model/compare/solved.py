"""The answers of whichever structure a model holds."""

from femsec.errors import InputError
from femsec.model.compare.answers import Answers
from femsec.model.document import Document, per_document
from femsec.model.sap2000.document import KEY


def holds_frame(document: Document) -> bool:
    return KEY in document or "frame" in document


@per_document
def answers_of(document: Document) -> Answers:
    if holds_frame(document):
        from femsec.model.compare.frames import frame_answers

        return frame_answers(document)
    if "beam" in document:
        from femsec.model.compare.beams import beam_answers

        return beam_answers(document)
    raise InputError("the model has no [frame] or [beam] to solve", "Add one, or give a SAP2000 model.")
