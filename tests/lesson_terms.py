"""The glossary's terms against the lessons. A term is explained where it stands in bold."""

import re

from heartdrum.lessons.loading import lesson_files, load_lesson, page_text

LESSONS = [load_lesson(path) for path in lesson_files()]
# Where a term takes other forms than its plural.
FORMS = {
    "Coupling": r"(?i:coupl\w+)",
    "Locking": r"(?i:lock(s|ed|ing)?)",
    "Model": r"(?i:models?|simulat\w+)",
    "n:m": r"(n:m|\d+:\d)",
    "PRQ": r"(PRQ|pulse-respiration quotient)",
    "Resonance": r"(?i:resona\w+)",
    "Shuffle": r"(?i:shuffl\w+)",
    "Sway": r"(?i:sway\w*)",
    "Swing": r"(?<!Pushing a )(?<!playground )swing",
    "Synchronisation": r"(?i:synchronis\w+)",
    "Arnold tongue": r"(?i:tongues?)",
}


def terms():
    headings = re.findall(r"^\| (.+?) \|", page_text("glossary.md"), re.M)[1:]
    names = [name for heading in headings for name in re.split(r", | \(|\)", heading) if name]
    return {
        name: FORMS.get(name, re.escape(name) if len(name) < 3 else f"(?i:{re.escape(name)}(e?s)?)")
        for name in names
    }


def _asked(question):
    return [question.text, *(answer.text for answer in question.answers)]


def _feedback(question):
    return [answer.feedback for answer in question.answers]


def reading_order(lessons, labels=None):
    """Every title comes first, as the menu shows them all. A picture stands beside its task."""
    texts = [lesson.title for lesson in lessons]
    for lesson in lessons:
        texts += [lesson.lead, lesson.task, (labels or {}).get(lesson.demo, "")]
        texts += [*_asked(lesson.prediction), *_feedback(lesson.prediction)]
        texts += [lesson.idea, lesson.explanation, lesson.evidence]
        texts += [*_asked(lesson.check), *_feedback(lesson.check)]
    return " ¶ ".join(" ".join(text.split()) for text in texts)


def used_too_early(text):
    """Each term whose first use is not its explanation, with the words around that use."""
    early = {}
    for name, form in terms().items():
        first = re.search(rf"(?<![\w']){form}(?!\w)", text)
        if first and text.count("**", 0, first.start()) % 2 == 0:
            early[name] = text[max(0, first.start() - 40) : first.end() + 40]
    return early
