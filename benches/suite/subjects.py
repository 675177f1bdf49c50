"""The real grammars that the benchmark runs on."""

import json
from functools import cached_property
from pathlib import Path

from .harness import Harness
from .items import Grammar, Word


def read_sentences(text: str) -> list[tuple[int, Word]]:
    """The lines `COUNT : words` of one of NLTK's sentence files."""
    lines = (line.partition(":") for line in text.splitlines())
    return [(int(count), words.split()) for count, _, words in lines if count.strip().isdigit()]


class Subject:
    """A grammar in any format that autoc reads. Without a file of sentences, it gets random words of its own."""

    SAMPLES = 200

    def __init__(self, harness: Harness, name: str, source: Path, sentence_file: Path | None = None) -> None:
        self.harness, self.name, self.source = harness, name, source
        self.published = read_sentences(sentence_file.read_text(encoding="latin-1")) if sentence_file else None

    @cached_property
    def auto(self) -> Path:
        printed = self.harness.once([self.harness.autoc, self.source, "--emit=auto"]).out
        return self.harness.write(f"{self.name}.auto", printed)

    @cached_property
    def grammar(self) -> Grammar:
        grammar: Grammar = self.harness.ask_autoc(self.auto)[0]["items"][0]
        return grammar

    @cached_property
    def sentences(self) -> list[Word]:
        """None is empty, since pyformlang's passes drop the empty word."""
        if self.published is not None:
            return [words for _, words in self.published]
        drawn = self.harness.ask_autoc("words", self.auto, f"--sample={self.SAMPLES}", "--seed=1", "--max-length=40")
        return [word for word in drawn if word]

    @cached_property
    def words_file(self) -> Path:
        return self.harness.write(f"{self.name}.words", "".join(json.dumps(word) + "\n" for word in self.sentences))

    def verdicts(self, grammar: Path) -> list[str]:
        """What autoc says of the sentences under `grammar`."""
        return [line["verdict"] for line in self.harness.ask_autoc("run", grammar, "--words-file", self.words_file)]
