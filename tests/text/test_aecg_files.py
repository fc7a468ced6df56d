"""Reading and writing HL7 aECG."""
import shutil
import subprocess
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parent / "seeds/aecg/version-1.xml"
START = "20200304050607"


def lead(name="II", digits="1 2 3", scale='value="5" unit="uV"', origin='value="0" unit="uV"'):
    return (f'<component><sequence><code code="MDC_ECG_LEAD_{name}"/><value type="SLIST_PQ">'
            f"<origin {origin}/><scale {scale}/><digits>{digits}</digits></value></sequence>"
            "</component>")


def leads(*sequences, head=f'value="{START}"', step='value="0.002" unit="s"', axis="ABSOLUTE"):
    return (f'<component><sequenceSet><component><sequence><code code="TIME_{axis}"/>'
            f'<value type="SLIST_PQ"><head {head}/><increment {step}/></value></sequence>'
            f"</component>{''.join(sequences or [lead()])}</sequenceSet></component>")


def series(*content):
    return f'<component><series><code code="RHYTHM"/>{"".join(content)}</series></component>'


def person(content):
    return ("<componentOf><timepointEvent><componentOf><subjectAssignment><subject><trialSubject>"
            f"<subjectDemographicPerson>{content}</subjectDemographicPerson></trialSubject>"
            "</subject></subjectAssignment></componentOf></timepointEvent></componentOf>")


def put(cli, *content, prolog=""):
    (cli.folder / "ein Kürzel.XML").write_text(
        f"{prolog}<AnnotatedECG>{''.join(content)}</AnnotatedECG>")
    return "ein Kürzel.XML"


def assert_valid(corpus, *paths):
    done = subprocess.run(
        ["xmllint", "--nonet", "--noout", "--schema",
         corpus / "aecg-schema/schema/PORT_MT020001.xsd", *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_version_1_of_our_codes_opens(cli):
    info = cli.json("info", SAMPLE)
    assert (info["start"], info["warnings"]) == ("2020-03-04T05:06:07+01:00", [])
    assert [info["patient"][key] for key in ("first_name", "last_name", "id", "sex", "room")] == [
        "Test", "Sample", "ID-77", "female", "Ward 12"]
    assert (info["report"]["status"], info["report"]["confirmed_by"]) == ("confirmed", "Reader One")
    assert cli.values(SAMPLE, 0) == [0.005, 0.01, None, 0.02, 0.025, 0.03]
    assert [(float(row["time_s"]), row["label"])
            for row in cli.rows("beats", SAMPLE, "--annotator", "atr")] == [(0.2, "V"), (0.5, "N")]


ODD_LEADS = [
    (lead(scale='value="0.005" unit="mv"'), [0.005, 0.01, 0.015]),
    (lead(scale='value="2500" unit="nV"', origin='value="1" unit="mV"'), [1.0025, 1.005, 1.0075]),
    (lead(scale='value="1e-6" unit="V"', digits="\n 1\t-2\n"), [0.001, -0.002]),
    (lead(digits="1.5 nan -2e1"), [0.0075, None, -0.1]),
    (lead(scale='value="2,5" unit="uV"'), [0.0025, 0.005, 0.0075]),
    (lead(digits=""), []),
]


@pytest.mark.parametrize("sequence, values", ODD_LEADS)
def test_units_origins_and_digits(cli, sequence, values):
    name = put(cli, series(leads(sequence, step='value="4" unit="ms"')))
    assert cli.json("info", name)["channels"][0]["rate_hz"] == 250
    assert cli.values(name, 0) == values
    cli("convert", name, "kept.xml")
    cli("anonymize", name, "-o", "built.xml")
    assert cli.values("kept.xml", 0) == cli.values("built.xml", 0) == values


def test_hours_of_digits_in_one_element(cli):
    name = put(cli, series(leads(lead(digits="-1234 " * 2_000_000))))
    assert cli.json("info", name)["channels"][0]["samples"] == 2_000_000


def test_unknown_scale_and_rate_are_not_guessed(cli):
    name = put(cli, series(leads(lead(scale='value="5"'), step='value=""')))
    assert "sampling rate" in cli("info", name, status=1).stderr
    assert not cli.json("info", name, "--rate", 100)["channels"][0]["calibrated"]
    assert cli.values(name, 0, "--rate", 100, "--unit", "uV") == [0.005, 0.01, 0.015]


def test_a_given_voltage_is_not_meant_for_the_pulse(cli):
    (cli.folder / "both.csv").write_text("time_s,II,Pleth\n0,1,5\n0.004,-2,6\n0.008,3,4\n")
    cli("convert", "both.csv", "both.xml")
    channels = cli.json("info", "both.xml", "--unit", "uV")["channels"]
    assert [channel["unit"] for channel in channels] == ["mV", None]


def test_later_series_continue_after_a_gap(cli):
    name = put(cli, series(leads(lead(digits="7"), head='value="20200304060609+0200"')),
               series(leads(head=f'value="{START}+0100"')))
    assert cli.json("info", name)["gaps"] == [{"start_s": 0.006, "end_s": 2}]
    rows = "time_s,value\n0,0.005\n0.002,0.01\n0.004,0.015\n2,0.035\n"
    cli("anonymize", name, "-o", "built.xml")
    for path in name, "built.xml":
        assert cli("samples", path, "--channel", 0).stdout == rows


def test_sets_of_a_printout_keep_their_times(cli):
    name = put(cli, series(
        leads(lead("I"), head='value="0" unit="s"', axis="RELATIVE"),
        leads(lead("aVR"), lead("IIc"), head='value="2500" unit="ms"', axis="RELATIVE")))
    assert [c["name"] for c in cli.json("info", name)["channels"]] == ["I", "aVR", "IIc"]
    assert cli.rows("samples", name, "--channel", "aVR")[0]["time_s"] == "2.5"


@pytest.mark.parametrize("head", ['value=""', 'value="0" unit="s"', 'value="00000000000000"'])
@pytest.mark.parametrize("stated", [f'<center value="{START}"/>', f'<high value="{START}.006"/>'])
def test_start_without_a_usable_head(cli, head, stated):
    name = put(cli, f"<effectiveTime>{stated}</effectiveTime>", series(leads(head=head)))
    assert cli.json("info", name)["start"] == "2020-03-04T05:06:07"


@pytest.mark.parametrize("name, last, first", [
    ("Sample, Test", "Sample", "Test"),
    ("Test Sample", "Test Sample", None),
    ("<prefix>Dr</prefix><given>A</given><given>B</given><family>C</family>", "C", "A B"),
    ("---", None, None),
])
def test_names(cli, name, last, first):
    path = put(cli, person(f"<name>{name}</name><birthTime/>"), series(leads()))
    patient = cli.json("info", path)["patient"]
    assert (patient["last_name"], patient["first_name"]) == (last, first)


@pytest.mark.parametrize("content, message", [
    (series(leads(lead(digits="1 2", name="I"), lead())), "differ in length"),
    (series(leads(lead(digits="-3000 3000"))), "scale may be wrong"),
    (series(leads(lead(digits="0 0 0 0 0 0 0 0 4 5"))), "mostly zeros"),
    ('<effectiveTime><low value="20570101000000"/></effectiveTime>' + series(leads()), "two times"),
    (series(leads(), '<derivation><derivedSeries><code code="REPRESENTATIVE_BEAT"/>', leads(),
            "</derivedSeries></derivation>"), "not usable"),
])
def test_oddities_are_pointed_out(cli, content, message):
    (warning,) = cli.json("info", put(cli, content))["warnings"]
    assert message in warning


@pytest.mark.parametrize("content, message", [
    ("", "no ECG series"),
    ("<a>\n<b></a>", "damaged in line 2"),
    ("<a>" * 200 + "</a>" * 200, "100 levels"),
    (series(leads(lead(digits="1 x2"))), "Sample 2 of lead II"),
    (series(leads(*[lead()] * 1100)), "1024"),
    (series(leads(), leads(head='value="29990101000000"')), "400 days"),
], ids=range(6))
def test_bad_files_are_refused(cli, content, message):
    assert message in cli("info", put(cli, content), status=1).stderr


@pytest.mark.parametrize("declaration", [
    '<!ENTITY word SYSTEM "private.txt">',
    '<!ENTITY % outer SYSTEM "private.dtd"> %outer;',
    '<!ENTITY a "aaaa"><!ENTITY word "&a;&a;&a;">',
])
def test_entities_are_refused(cli, declaration):
    (cli.folder / "private.txt").write_text("PRIVATE")
    (cli.folder / "private.dtd").write_text('<!ENTITY word "PRIVATE">')
    name = put(cli, person("<name>&word;</name>"), series(leads()),
               prolog=f"<!DOCTYPE AnnotatedECG [{declaration}]>")
    done = cli("info", name, status=1)
    assert "entities" in done.stderr and "PRIVATE" not in done.stderr + done.stdout


def test_an_outside_definition_is_not_loaded(cli):
    (cli.folder / "private.dtd").write_text('<!ENTITY word "PRIVATE">')
    name = put(cli, person("<name>A&word;</name>"), series(leads()),
               prolog='<!DOCTYPE AnnotatedECG SYSTEM "private.dtd">')
    assert cli.json("info", name)["patient"]["last_name"] == "A"


EVERY_FIELD = {
    "last_name": "Ünal <&>", "first_name": "试验", "second_last_name": "Other", "id": "X 4711",
    "birth_date": "1961-12-13", "age": 7, "age_unit": "months", "sex": "male", "race": "asian",
    "height_cm": 170.5, "weight_kg": 70.25, "recording_date": "2021-11-12",
    "recording_time": "23:58:59.5", "utc_offset_min": -210, "systolic_mmhg": 120,
    "diastolic_mmhg": 80, "drugs": ["Drug A", "Drug B"], "free_text": ["Line one", "Line two"],
    "technician": "Technician T", "institution": "Clinic C", "room": "Room 99",
    "device_maker": "Maker", "device_model": "Model", "device_serial": "SN-0815",
    "high_pass_hz": 0.05, "low_pass_hz": 150,
}


def edit_every_field(cli, source, target):
    changes = [f"--set={key}={item}" for key, value in EVERY_FIELD.items()
               for item in (value if isinstance(value, list) else [value])]
    cli("edit", source, *changes, "-o", target)


@pytest.mark.parametrize("amended", [True, False])
def test_every_field_opens_again_and_can_be_cleared(cli, amended):
    cli("convert", SAMPLE, "plain.csv")
    edit_every_field(cli, SAMPLE if amended else "plain.csv", "out.xml")
    info = cli.json("info", "out.xml")
    assert {key: info["patient"][key] for key in EVERY_FIELD} == EVERY_FIELD
    assert info["warnings"] == []

    cleared = [key for key in EVERY_FIELD if not key.startswith("recording")]
    cli("edit", "out.xml", *(f"--set={key}=" for key in cleared), "-o", "empty.xml")
    patient = cli.json("info", "empty.xml")["patient"]
    assert [key for key in cleared if patient[key] is not None] == []


def test_a_new_start_moves_the_annotations_along(cli):
    cli("edit", SAMPLE, "--set", "recording_date=2022-01-01", "-o", "out.xml")
    assert "20200304" not in (cli.folder / "out.xml").read_text()
    assert cli.rows("beats", "out.xml", "--annotator", "atr") == cli.rows(
        "beats", SAMPLE, "--annotator", "atr")


def vendor_file(cli):
    return put(cli, '<id root="7 7" xmlns:v="urn:vendor" v:flag="VENDOR-1"/>',
               person("<PatientID>OLD-ID</PatientID><Alias>OLD-ID</Alias><Bed>VENDOR-2</Bed>"),
               series('<v:block xmlns:v="urn:vendor"><v:x>VENDOR-3</v:x></v:block>',
                      "<subjectOf><annotationSet><component><annotation><code code='VENDOR-4'/>"
                      "</annotation></component></annotationSet></subjectOf>", leads()))


def test_unknown_content_stays_but_a_corrected_id_does_not(cli):
    cli("convert", vendor_file(cli), "first.xml")
    assert cli.json("info", "first.xml")["patient"]["id"] == "OLD-ID"
    for source in vendor_file(cli), "first.xml":
        cli("edit", source, "--set", "id=NEW-ID", "-o", "second.xml")
        text = (cli.folder / "second.xml").read_text()
        assert all(f"VENDOR-{n}" in text for n in (1, 2, 3, 4)) and "OLD-ID" not in text


def test_anonymising_leaves_no_identifier_or_date(cli):
    edit_every_field(cli, SAMPLE, "named.xml")
    cli("anonymize", "named.xml", "-o", "nobody.xml")
    text = (cli.folder / "nobody.xml").read_text()
    for secret in ["nal &", "试验", "Other", "X 4711", "19611213", "202111", "202003", "Drug",
                   "Line one", "Technician", "Clinic C", "Room 99", "SN-0815", "TRIAL-9",
                   "Reader One", '"1.2.3"']:
        assert secret not in text
    assert cli.values("nobody.xml", 0) == cli.values(SAMPLE, 0)


def test_anonymising_strikes_names_from_the_text_that_it_keeps(cli):
    (cli.folder / "a.xml").write_text(SAMPLE.read_text().replace(
        "Sinus rhythm", "Sinus rhythm, shown to Ng"))
    cli("edit", "a.xml", "--set", "referring_physician=Dr Ng", "--set", "last_name=Sample",
        "--set", "device_model=Sample's recorder", "-o", "a.xml")
    assert "read them before" in cli("anonymize", "a.xml", "-o", "nobody.xml").stderr
    info = cli.json("info", "nobody.xml")
    assert [line["text"] for line in info["report"]["statements"]] == ["Sinus rhythm, shown to X"]
    assert info["patient"]["device_model"] == "X's recorder"


def test_range(cli):
    cli("convert", SAMPLE, "part.xml", "--from", 0.3, "--to", 0.6)
    assert cli.json("info", "part.xml")["start"] == "2020-03-04T05:06:07.3+01:00"
    assert cli.values("part.xml", 0) == [0.02, 0.025, 0.03]
    (beat,) = cli.rows("beats", "part.xml", "--annotator", "atr")
    assert float(beat["time_s"]) == 0.2


def test_made_files_validate(cli, corpus):
    cli("synth", "0.xml")
    cli("convert", "0.xml", "1.xml", "--results", "always")
    cli("convert", vendor_file(cli), "2.xml")
    edit_every_field(cli, SAMPLE, "3.xml")
    cli("convert", put(cli, series(leads(*(odd for odd, _ in ODD_LEADS)))), "4.xml")
    assert_valid(corpus, *(cli.folder / f"{n}.xml" for n in range(5)))


@pytest.mark.parametrize("name", [
    "aecg/amps-calecg-12lead.xml", "aecg/biosig-written-no-namespace.xml", "aecg/fda-minimum.xml",
    "aecg/hl7-example-mortara-eli250.xml", "aecg/mindray-style-liryc.xml",
    "aecg/philips-pagewriter-touch.xml", "edf/generator-plusd-gaps.edf", "ludb/1.hea",
    "scp/welchallyn-2017.scp",
])
def test_corpus_files_validate_and_open_the_same(cli, corpus, name):
    cli("convert", corpus / name, "out.xml", "--results", "never")
    cli("anonymize", corpus / name, "-o", "nobody.xml")
    assert_valid(corpus, cli.folder / "out.xml", cli.folder / "nobody.xml")
    before, after = cli.json("info", corpus / name), cli.json("info", "out.xml")
    for info in before, after:
        del info["patient"]["age_unit"]  # aECG always states it
    for key in "start", "patient", "gaps", "annotation_sets", "report":
        assert after[key] == before[key]
    for path in "out.xml", "nobody.xml":
        assert cli.values(path, 0) == cli.values(corpus / name, 0)


def test_a_second_reader_finds_the_voltages(cli):
    if not shutil.which("save2gdf"):
        pytest.skip("save2gdf is not installed")
    cli("synth", "made.xml", "--seconds", 2)
    subprocess.run(["save2gdf", "-CSV", "made.xml", "theirs.csv"], cwd=cli.folder, check=True,
                   capture_output=True)
    header, *rows = (cli.folder / "theirs.csv").read_text().splitlines()
    assert "uV" in header.split(",")[0]
    assert [float(row.split(",")[0]) / 1000 for row in rows] == pytest.approx(
        cli.values("made.xml", 0), abs=1e-5)
