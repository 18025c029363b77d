"""One small record in every syntax."""

import io
import json
import zipfile

from sudoclink.namespaces import RDF
from sudoclink.store import Query, SourceOptions, open_source

EX = "http://example.org/"
TITLE = "L’œuvre d’Émile"
EXPECTED = {(EX + "book", EX + "title", TITLE), (EX + "book", EX + "by", EX + "zola")}
EVERYTHING = Query("CONSTRUCT WHERE { ?s ?p ?o }")
CONTEXT = {"@vocab": EX, "by": {"@type": "@id"}}
RECORD = {"@id": EX + "book", "title": TITLE, "by": EX + "zola"}


def xml(body, doctype=""):
    return f'{doctype}<rdf:RDF xmlns:rdf="{RDF}" xmlns="{EX}">\n{body}\n</rdf:RDF>'


BOOK = (
    f'<rdf:Description rdf:about="{EX}book"><title>{TITLE}</title>'
    f'<by rdf:resource="{EX}zola"/></rdf:Description>'
)
TEXTS = {
    "ttl": f'# A book\n@prefix : <{EX}> .\n:book :title "{TITLE}" ;\n :by :zola .\n',
    "nt": f'<{EX}book> <{EX}title> "{TITLE}" .\n<{EX}book> <{EX}by> <{EX}zola> .\n',
    "nq": f'<{EX}book> <{EX}title> "{TITLE}" .\n<{EX}book> <{EX}by> <{EX}zola> <{EX}g> .\n',
    "trig": f'PREFIX : <{EX}>\n:g {{ :book :title "{TITLE}" ; :by :zola }}\n',
    "rdf": xml(BOOK),
    "jsonld": json.dumps({"@context": CONTEXT} | RECORD, ensure_ascii=False, indent=1),
}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def read(source, *progress, **options):
    with open_source(source, SourceOptions(**options), *progress) as opened:
        return set(opened.statements(EVERYTHING))
