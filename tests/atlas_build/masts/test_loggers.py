"""Each file holds the same three records, so the expected values are the ones typed into it."""

import datetime
import io
import zoneinfo

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from atlas_build.config.masts import Station
from atlas_build.masts.loggers import read_logger_data
from calc.errors import InputError
from calc.parsing.fields import parse
from calc.series import table

START_S = 1454254200  # 2016-01-31 15:30 UTC
TIMES = [START_S, START_S + 600, START_S + 1200]
PLAIN = "Time,WS,WD\n2016-01-31 15:30,7.125,10\n2016-01-31 15:40,,20\n2016-01-31 15:50,9.5,30\n"

FILES = {
    "plain": PLAIN,
    "utf-16": PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "spanish spreadsheet": (
        "Estación de Güímar;;;\n\nFecha;Hora;ws ;wd\n31/01/2016;15:30;7,125;10\n;;;\n"
        "31/01/2016;15:40;#N/A;20\n31/01/2016;15:50;9,5;30;\n"
    ).encode("cp1252"),
    "quoted decimal commas": PLAIN.replace("7.125", '"7,125"'),
    "campbell": (
        '"TOA5","site","CR1000","1","os","CPU:a.CR1","2","Table"\n"TIMESTAMP","RECORD","WS","WD"\n'
        '"TS","RN","meters/second","deg"\n"","","Avg","WVc"\n"2016-01-31 15:30:00",0,7.125,10\n'
        '"2016-01-31 15:40:00",1,"NAN",20\n"2016-01-31 15:50:00",2,9.5,30\n'
    ),
    "windographer with end stamps": (
        "Created 10-05-2019 14:36 by Windographer\n\nTime stamps indicate the end of the time step.\n\n"
        "Date/Time\tWS\tWD\n1/31/2016 15:40\t7.125\t10\n1/31/2016 15:50\t\t20\n1/31/2016 16:00\t9.5\t30\n"
    ),
    "parts in columns under notes": (
        "-BEGIN HEADER-\nWS and WD are at 50 m\n-END HEADER-\nYEAR,MO,DY,HR,MINUTE,WS,WD\n"
        "2016,1,31,15,30,7.125,10\n2016,1,31,15,40,NA,20\n2016,1,31,15,50,9.5,30\n"
    ),
    "hhmm": "date,time,WS,WD\n20160131,1530,7.125,10\n20160131,1540,-,20\n20160131,1550,9.5,30\n",
    "blanks": PLAIN.replace(",,", ",nan,").replace(",", "   "),
    "offsets": PLAIN.replace("15:30", "16:30+01:00").replace("15:40", "15:40Z").replace("15:50", "10:50-05"),
    "zone in the header": PLAIN.replace("Time", "Time (UTC+02:00)").replace(" 15:", " 17:"),
    "newest first": "\n".join([PLAIN.splitlines()[0], *PLAIN.splitlines()[:0:-1]]),
    "downloads joined": PLAIN + PLAIN,
    "a note with a line break": PLAIN.replace("WD", "WD,Note").replace(",10\n", ',10,"New\ncup"\n'),
    "spreadsheet errors": "WS,WD,time\n7.125,10,2016-01-31 15:30\n#DIV/0!,20,2016-01-31 15:40\n"
    "9.5,30,2016-01-31 15:50\n# End of file",
    "short numbers first": PLAIN.replace("Time", "a,b,c,d,Time").replace("\n2", "\n1,2,3,4,2"),
    "hhmm under its own title": "Site\n\nYYYYMMDD HHMM WS WD\n20160131 1530 7.125 10\n20160131 1540 - 20\n"
    "20160131 1550 9.5 30\n",
    "hhmm under any title": "Tag,Z,WS,WD\n31.01.2016,1530,7.125,10\n31.01.2016,1540,,20\n"
    "31.01.2016,1550,9.5,30",
    "hour and minute apart": "Fecha;Hora;Min;WS;WD\n31/01/2016;15;30;7,125;10\n31/01/2016;15;40;;20\n"
    "31/01/2016;15;50;9,5;30",
    "a date at midnight and a time": PLAIN.replace("Time", "Date,Time").replace("31 ", "31 00:00:00,"),
    "a count of days and a time": PLAIN.replace("Time", "Date,Time").replace("2016-01-31 ", "42400,"),
    "a buoy's MM and mm": "#YY MM DD hh mm WS WD\n#yr mo dy hr mn m/s degT\n2016 01 31 15 30 7.125 10\n"
    "2016 01 31 15 40 NaN 20\n2016 01 31 15 50 9.5 30\n",
    "day of the year": "Year,DOY,HrMn,WS,WD\n2016,31,1530,7.125,10\n2016,31,1540,,20\n2016,31,1550,9.5,30",
    "a lidar's own seconds": "Timestamp (s),When,WS,WD\n507569400,31/01/2016 15:30,7.125,10\n"
    "507570000,31/01/2016 15:40,,20\n507570600,31/01/2016 15:50,9.5,30",
    "a record number first": PLAIN.replace("Time", "n,Messung").replace("\n2", "\n42400,2"),
    "time last": "WS,WD,time\n7.125,10,2016-01-31 15:30\n,20,2016-01-31 15:40\n9.5,30,2016-01-31 15:50",
}


@pytest.fixture
def read(tmp_path):
    def read(content, warnings=None, **keys):
        (tmp_path / "log.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        keys = {"name": "A", "file": "log.csv", "speeds": {80: "WS"}, "direction": "WD"} | keys
        return read_logger_data(parse(Station, keys), tmp_path, [] if warnings is None else warnings)

    return read


@pytest.mark.parametrize("kind", FILES)
def test_files_as_they_come(read, kind):
    warnings = []
    record = read(FILES[kind], warnings)
    assert (record.time_s.tolist(), record.step_s, warnings) == (TIMES, 600, [])
    np.testing.assert_array_equal(record.readings["WS"], [7.125, np.nan, 9.5])
    np.testing.assert_array_equal(record.readings["WD"], [10, 20, 30])


def test_units_come_from_the_name_the_row_of_units_or_the_station(read):
    in_name = read(PLAIN.replace("WS", "WS (km/h)"), speeds={80: "WS (km/h)"}).readings["WS (km/h)"]
    in_row = read(FILES["campbell"].replace("meters/second", "knots"))
    assert in_name[2] == pytest.approx(9.5 / 3.6)
    assert (in_row.readings["WS"][2], in_row.readings["WD"][2]) == pytest.approx(
        (9.5 * 0.514444, 30), rel=1e-5
    )
    assert read(PLAIN, speed_unit="mph").readings["WS"][2] == pytest.approx(9.5 * 0.44704)


@pytest.mark.parametrize(
    ("notes", "title", "m_s"),
    [
        ("", "WS (mp/h)", 0.44704),
        ("", "WS [mi/hr]", 0.44704),
        ("", "WS km h-1", 1 / 3.6),
        ("", "WS (0.1 m/s)", 0.1),
        ("", "WS 10.1 m/s", 1),
        ("Wind speed units: knots\n", "WS", 1852 / 3600),
        ("WS = mean wind (in 0.1 m/s)\nGS = ground speed (km/h)\n", "WS", 0.1),
        ("Channel #\t1\nUnits\tm/s\nChannel #\t2\nUnits\tmph\n", "CH2Avg", 0.44704),
        ("Calm threshold speed = 1 mph\n", "WS", 1),
    ],
)
def test_units_in_titles_and_in_the_notes_above(read, notes, title, m_s):
    record = read(notes + PLAIN.replace("WS", title), speeds={80: title})
    assert record.readings[title][2] == pytest.approx(9.5 * m_s)


def hourly(directions, title="WD"):
    times = np.datetime64("2016-01-01T00:00") + 60 * np.arange(len(directions))
    return f"Time,WS,{title},Other\n" + "".join(
        f"{t},5,{d},1\n" for t, d in zip(times, directions, strict=True)
    )


def test_directions_in_other_units(read):
    degrees = np.tile(np.arange(10, 361, 10), 2)
    titled = read(hourly(degrees // 10, "Dir (10s deg)"), warnings := [], direction="Dir (10s deg)")
    np.testing.assert_array_equal(titled.readings["Dir (10s deg)"], degrees)
    assert not warnings
    for values, unit in ((degrees // 10, "tens of degrees"), (np.radians(degrees - 5), "radians")):
        found = read(hourly(values), warnings := []).readings["WD"]
        np.testing.assert_allclose(found, degrees - 5 * (unit == "radians"))
        assert unit in warnings[0]
    assert read(hourly(degrees // 10), direction_unit="degrees").readings["WD"].max() == 36
    np.testing.assert_array_equal(
        read(hourly(["NE", "sso", "WNW", "Calma"])).readings["WD"], [45, 202.5, 292.5, np.nan]
    )


def test_it_says_which_column_became_what(read):
    assert read(hourly([10, 20]), speed_unit="knots").notes == (
        "time from “Time”, in UTC, every 60 min",
        "speed at 80 m from “WS”, in knots",
        "direction from “WD”, in degrees",
        "left out “Other”",
    )


def test_a_workbook(read):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    sheet.append(["Date", "Time", "WS", "WD"])
    for minute, speed in ((30, 7.125), (40, None), (50, 9.5)):
        sheet.append([datetime.date(2016, 1, 31), datetime.time(15, minute), speed, 10])
    book.save(content)
    record = read(content.getvalue())
    assert record.time_s.tolist() == TIMES
    np.testing.assert_array_equal(record.readings["WS"], [7.125, np.nan, 9.5])


def test_without_zone_data_only_a_named_zone_asks_for_it(read, monkeypatch):
    def lacking(name):
        raise zoneinfo.ZoneInfoNotFoundError(name)

    monkeypatch.setattr(zoneinfo, "ZoneInfo", lacking)
    monkeypatch.setattr(zoneinfo, "available_timezones", set)
    assert read(PLAIN, time_zone="UTC+01:00").time_s[0] == START_S - 3600
    with pytest.raises(ModuleNotFoundError, match="tzdata"):
        read(PLAIN, time_zone="Europe/Madrid")


def test_a_fixed_time_zone(read):
    assert read(PLAIN, time_zone="UTC-03:00").time_s[0] == START_S + 3 * 3600


def test_the_hour_that_summer_time_repeats_is_kept_twice(read):
    clocks = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"]
    text = "Time,WS,WD\n" + "".join(f"2016-10-30 {clock},{n},0\n" for n, clock in enumerate(clocks))
    record = read(text, time_zone="Europe/Madrid")
    assert np.diff(record.time_s).tolist() == [1800] * 5
    assert record.readings["WS"].tolist() == [0, 1, 2, 3, 4, 5]
    read(text, warnings := [])
    assert "2 time stamps come again" in warnings[0]


def test_several_files_settle_the_date_order_together(read, tmp_path):
    (tmp_path / "log2.csv").write_text("WD;WS;Time\n5;6;13/01/2016 00:00\n")
    record = read("Time,WS,WD\n11/01/2016 00:00,1,2\n12/01/2016 00:00,3,4\n", file="log*.csv")
    assert (record.readings["WS"].tolist(), record.step_s) == ([1, 3, 6], 86400)


def test_a_row_cut_by_a_power_failure_is_left_out_with_a_warning(read):
    assert read(PLAIN + "2016-01-31 16:00,1", warnings := []).time_s.tolist() == TIMES
    assert "cut short, from line 5" in warnings[0]


@pytest.mark.parametrize(
    ("content", "keys", "message"),
    [
        (PLAIN, {"direction": "WDir"}, r"log.csv, line 1: .*'WDir'. Did you mean 'WD'"),
        (FILES["campbell"], {"direction": "WDir"}, r"line 2: .*Did you mean 'WD'"),
        (PLAIN.replace("9.5", "9.5.1"), {}, r"line 4: '9.5.1' in column 'WS'"),
        (PLAIN.replace("9.5", "9,5"), {}, r"line 4: .*4 fields.*decimal commas"),
        (PLAIN.replace("15:40", "15:70"), {}, r"line 3: .*not a date"),
        (PLAIN.replace("2016-01-31", "02/01/2016"), {}, r"line 2: .*ambiguous.*date_order: dmy"),
        (PLAIN.replace("WD\n", "WD,WS\n"), {}, "two columns are named 'WS'"),
        ("Time,WS,WD\n", {}, "no readings"),
        ("", {}, "holds no table"),
        ("Time,W S,WD\n# \n", {}, "no column 'WS'"),
        (b"PK\x03\x04\x00\x00\x08\x00", {}, "log.csv: .*archive"),
        ("Time,WS,WD\n2016-01-01,1,2\n2016-02-01,1,2\n", {}, "every 31 days"),
        ("Record,WS,WD\n42400,1,2\n42401,1,2\n", {}, "“Record” counts the rows"),
        ("Speed 1: mph\nSpeed 2: knots\n" + PLAIN, {}, "knots, mph.*speed_unit"),
        (
            "Date,WS,WD\n" + "".join(f"2016-01-{20 + n // 20},{n * n % 17},1\n" for n in range(40)),
            {},
            "only 2 distinct",
        ),
        (b"GRIB\0\0\0\2", {}, "a GRIB file"),
        (PLAIN, {"file": "absent*.csv"}, "No file matches"),
        (PLAIN, {"time_zone": "../Canarias"}, "no time zone"),
    ],
)
def test_errors_name_the_place_and_the_fix(read, content, keys, message):
    with pytest.raises(InputError, match=message):
        read(content, **keys)


@pytest.mark.parametrize(("limit", "value"), [("MAX_BYTES", 20), ("MAX_ROWS", 3)])
def test_limits(read, monkeypatch, limit, value):
    monkeypatch.setattr(table, limit, value)
    with pytest.raises(InputError, match="Split it"):
        read(PLAIN)


@settings(max_examples=200, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(sorted(FILES)),
    st.integers(0, 250),
    st.integers(0, 9),
    st.text('",;\t\n -:/09e', max_size=4),
)
def test_a_damaged_file_gives_an_ordered_record_or_an_input_error(read, kind, place, cut, insert):
    content = FILES[kind] if isinstance(FILES[kind], bytes) else FILES[kind].encode()
    try:
        record = read(content[:place] + insert.encode() + content[place + cut :])
    except InputError as error:
        assert "log.csv" in str(error)
    else:
        assert (np.diff(record.time_s) > 0).all()
        assert len(record.readings["WS"]) == len(record.time_s)
