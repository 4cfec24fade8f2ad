import pytest

from rhythm.readers.source import Source

TEXTS = [
    ("Größe der Schwankung, 5 µV, 37 °C", "cp1252"),
    ("Größe", "cp1252"),
    ("Ångström, Peña", "cp1252"),
    ("Herzfrequenzvariabilität à Genève", "cp1252"),
    ("Le cœur accélère à chaque inspiration", "cp1252"),
    ("¿Cómo late el corazón del niño?", "cp1252"),
    ("Què és això? El cor batega més ràpid", "cp1252"),
    ("Czy serce bije równo? Posłuchaj, jak się śpieszy", "cp1250"),
    ("Srdce při nádechu zrychluje a běží dál", "cp1250"),
    ("A szív belégzéskor erősebben ver, egyszerűen", "cp1250"),
    ("Kalp atışı soluk alırken hızlanır, çünkü soluğa bağlıdır", "cp1254"),
    ("Širdis įkvėpus plaka greičiau", "cp1257"),
    ("Время;Интервал, мс", "cp1251"),
    ("心脏不是节拍器。吸气的时候心跳加快，呼气的时候心跳变慢。", "gbk"),
    ("心臓はメトロノームではありません。息を吸うと速くなります。", "cp932"),
]


@pytest.mark.parametrize(("text", "code_page"), TEXTS, ids=range(len(TEXTS)))
def test_a_text_reads_the_same_in_its_code_page_and_in_unicode(text, code_page):
    whole = "800\n" * 100 + text
    for encoding in (code_page, "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"):
        assert Source.from_bytes("a", whole.encode(encoding)).read_text() == whole
