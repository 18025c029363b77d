"""The four findings, what anchors an authority, and the known traps."""

import pytest

from sudoclink.findings import ProposalKind, Verdict
from tests.auditing.shelves import EX, Shelf, assessed, invalid, link, namesakes


def likely(proposals):
    return [found.link for found in proposals if found.confidence >= 0.5]


def test_right_links_are_valid_and_nothing_is_proposed():
    findings = namesakes().audit()
    assert {found.verdict for found in findings.assessments} == {Verdict.VALID}
    assert len(findings.assessments) == 10
    assert findings.proposals == ()


def test_a_stray_goes_to_the_namesake_with_weighed_and_symbolic_reasons():
    shelf = namesakes()
    shelf.on("ships", "stray", "keeper")
    findings = shelf.audit()
    assert invalid(findings) == {"stray"}
    repair = findings.invalid[0].repairs[0]
    assert (repair.kind, repair.link) == (ProposalKind.RELINK, link("stray", "wright"))
    assert repair.confidence > 0.8
    assert ("otherContributors", "+") in {(e.criterion, e.value) for e in repair.evidence}
    assert any("Quay Books" in e.values and e.weight > 0 for e in repair.evidence)
    assert findings.proposals == ()


def test_the_works_of_a_missing_person_share_one_new_authority():
    shelf = Shelf()
    shelf.person("keeper", birth=1960)
    shelf.career("bees", "keeper")
    shelf.career("ships", "keeper", 3, start=1930)
    shelf.on("tax", "older", "keeper", 1820)
    repairs = {f.link.subject[len(EX) :]: f.repairs[0] for f in shelf.audit().invalid}
    assert {repair.kind for repair in repairs.values()} == {ProposalKind.NEW_AUTHORITY}
    assert {repair.name for repair in repairs.values()} == {"Novak, Irena"}
    other = repairs.pop("older").link.object
    (shared,) = {repair.link.object for repair in repairs.values()}
    assert len(repairs) == 3
    assert shared != other


def test_a_duplicate_authority_is_merged_and_its_links_are_not_invalid():
    shelf = namesakes()
    shelf.person("again")
    shelf.career("bees", "again", 3, start=2005)
    findings = shelf.audit()
    assert [(m.subject, m.object) for m in likely(findings.merges)] == [
        (EX + "again", EX + "keeper")
    ]
    assert invalid(findings) == set()


def test_different_birth_years_forbid_a_merge():
    shelf = Shelf()
    for person, born, start in (("elder", 1940, 1990), ("younger", 1970, 2001)):
        shelf.person(person, birth=born)
        shelf.career("bees", person, start=start)
    assert shelf.audit().merges == ()


def test_an_unlinked_name_is_linked_on_evidence_but_never_on_the_name_alone():
    shelf = Shelf()
    shelf.person("keeper")
    shelf.career("bees", "keeper")
    shelf.on("bees", "hers", "Novak, Irena")
    shelf.book("bare", "Crossword puzzles", 2000, "Novak, Irena")
    (found,) = shelf.audit().missing_links
    assert (found.link, found.name) == (link("hers", "keeper"), "Novak, Irena")


def test_the_source_note_outweighs_the_majority():
    shelf = Shelf()
    shelf.person("keeper", note="Wintering a honeybee colony / Irena Novak, 1998")
    shelf.book("source", "Wintering a honeybee colony", 1998, "keeper", subject="Beekeeping")
    shelf.person("wright", note="Schooner hull and keel / Irena Novak, 1996")
    shelf.book("cited", "Schooner hull and keel", 1996, "wright", "Diaz, Ramon", subject="Shipping")
    shelf.career("ships", "wright", 2)
    shelf.career("ships", "keeper", 6)
    findings = shelf.audit()
    assert invalid(findings) == {f"keeper-ships{number}" for number in range(6)}
    assert {found.repairs[0].link.object for found in findings.invalid} == {EX + "wright"}
    assert assessed(findings, "source").verdict is Verdict.VALID
    assert likely(findings.merges) == []


def test_a_note_draws_its_document_to_an_authority_that_has_no_link():
    shelf = namesakes()
    shelf.person("cook", note="Dumplings of Moravia / Irena Novak, 2001")
    shelf.book("dumplings", "Dumplings of Moravia", 2001, "keeper")
    assert assessed(shelf.audit(), "dumplings").repairs[0].link == link("dumplings", "cook")


@pytest.mark.parametrize("title", ["Editorial", "Œuvres complètes"])
def test_a_generic_title_is_not_one_work(title):
    shelf = namesakes()
    shelf.book("first", title, 2000, "keeper", subject="Beekeeping")
    shelf.book("second", title, 2000, "wright", subject="Shipping")
    assert invalid(shelf.audit()) == set()
    pure = assessed(shelf.audit(method="partition"), "first")
    assert pure.verdict is not Verdict.VALID


def test_editions_of_one_work_end_up_with_one_person():
    shelf = namesakes()
    shelf.book("first", "Pollen and nectar of the lime tree", 1999, "keeper", "Holm, Greta")
    shelf.book("second", "Pollen and nectar of the lime tree", 2009, "wright")
    findings = shelf.audit()
    assert invalid(findings) == {"second"}
    assert findings.invalid[0].evidence[0].other == link("first", "keeper")


def test_editions_of_a_wrong_link_do_not_vouch_for_each_other():
    shelf = namesakes()
    for year in range(2000, 2008):
        shelf.book(
            f"e{year}", "Rigging a schooner", year, "keeper", "Diaz, Ramon", subject="Shipping"
        )
    assert invalid(shelf.audit()) == {f"e{year}" for year in range(2000, 2008)}


def test_a_posthumous_edition_is_normal_but_a_posthumous_thesis_is_not():
    shelf = Shelf()
    shelf.person("keeper", birth=1850, death=1910)
    shelf.career("bees", "keeper", start=1880)
    shelf.book("reprint", "Collected notes on the hive", 1995, "keeper", subject="Beekeeping")
    shelf.book("thesis", "Compilers for vector machines", 1995, "keeper", thesis=True)
    assert invalid(shelf.audit()) == {"thesis"}


def test_a_translator_may_roam_from_subject_to_subject():
    shelf = namesakes()
    shelf.person("translator", note="Letters from Lisbon / translated by Irena Novak, 1999")
    titles = ("Letters from Lisbon", "A history of salt", "Quantum riddles", "The glass orchard")
    for number, title in enumerate(titles):
        shelf.book(f"t{number}", title, 1999 + number, "translator", role="trl", subject=title)
    assert invalid(shelf.audit()) == set()


def test_a_pseudonym_meets_the_namesakes_of_the_real_name():
    shelf = Shelf()
    shelf.person("keeper")
    shelf.career("bees", "keeper")
    shelf.person("wright", "Mainsail, Jack", variant="Novak, Irena")
    shelf.career("ships", "wright")
    shelf.on("ships", "stray", "keeper")
    assert assessed(shelf.audit(), "stray").repairs[0].link == link("stray", "wright")


def test_no_repair_goes_to_an_incompatible_name():
    shelf = Shelf()
    shelf.person("keeper")
    shelf.career("bees", "keeper")
    shelf.person("wright", "Novak, Ivan")
    shelf.career("ships", "wright")
    shelf.on("ships", "odd", "keeper")
    repairs = assessed(shelf.audit(), "odd").repairs
    assert ProposalKind.RELINK not in {repair.kind for repair in repairs}


def test_thousands_of_shared_co_authors_do_not_make_two_namesakes_one():
    shelf, syllables = namesakes(), [a + b for a in "bdfgklmnprst" for b in "aeiou"]
    everyone = [f"{a.title()}{b}son, Kim" for a in syllables for b in syllables][:2000]
    shelf.book("first", "Observation of a narrow resonance", 2001, "keeper", *everyone)
    shelf.book("second", "Calibration of the muon chambers", 2002, "wright", *everyone)
    findings = shelf.audit()
    assert likely(findings.merges) == []
    assert invalid(findings) <= {"first", "second"}


def test_namesakes_who_sign_one_document_stay_two_people():
    shelf = namesakes()
    shelf.book("joint", "Honeybee hive and swarm", 2000, "keeper", "wright", subject="Beekeeping")
    findings = shelf.audit()
    assert assessed(findings, "joint", "keeper").verdict is Verdict.VALID
    repairs = assessed(findings, "joint", "wright").repairs
    assert link("joint", "keeper") not in {repair.link for repair in repairs}
    assert findings.merges == ()


def test_two_unlinked_namesakes_of_one_document_cannot_both_be_one_authority():
    shelf = namesakes()
    people = ("Novak, Irena", "Novak, I.", "Holm, Greta")
    shelf.book("joint", "Honeybee hive and swarm", 2000, *people, subject="Beekeeping")
    assert likely(shelf.audit().missing_links) == [link("joint", "keeper")]


def test_a_link_that_two_names_could_take_is_proposed_once():
    shelf = namesakes()
    people = ("Novak, I.", "Novak, Irena M.")
    shelf.book("joint", "Honeybee hive and schooner", 2000, *people, subject="Beekeeping")
    (found,) = shelf.audit().missing_links
    assert found.link == link("joint", "keeper")
    assert found.confidence > 0.5


def test_a_link_with_nothing_to_go_by_is_undecided():
    shelf = Shelf()
    shelf.person("alone")
    shelf.book("only", "Crossword puzzles", None, "alone")
    shelf.book("nameless", "Knots", 2000, "undescribed")
    assert [found.verdict for found in shelf.audit().assessments] == [Verdict.UNDECIDED] * 2
