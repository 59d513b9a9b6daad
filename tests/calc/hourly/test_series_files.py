"""Series as people have them. Each expected value is the one that the test wrote into its file."""

import io
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import calc
from calc.hourly.loading import file_series
from calc.hourly.published import packed, unpacked
from calc.hourly.series import HourlySeries
from calc.study.hourly import DemandFile, PricesFile, WindFile
from tests.support.series import csv_of, hours_of, speeds_of, with_texts
from tests.support.studies import refusal

HOURS = hours_of("2021-03-20", "2021-04-01")
SPEEDS = speeds_of(HOURS)
TIMES = HOURS.astype(datetime)
KINDS = {"wind": WindFile, "prices": PricesFile, "demand": DemandFile}


def read(text, key="wind", **chosen):
    return file_series(KINDS[key](file="a.csv", **chosen), key, with_texts(a=text))


def lines(header, row):
    return "\n".join([header, *map(row, TIMES, SPEEDS)])


@pytest.mark.parametrize(
    "text",
    [
        lines("Fecha;Velocidad (m/s)", lambda t, v: f"{t:%d/%m/%Y %H:%M};{v}".replace(".", ",")),
        lines(
            "time,wind_speed_100m (km/h),wind_gusts (km/h)", lambda t, v: f"{t:%Y-%m-%dT%H:%M},{3.6 * v},1"
        ),
        lines("valid_time,u10,v10,u100,v100", lambda t, v: f"{t},1,1,{0.6 * v},{-0.8 * v}"),
        lines("time,WS", lambda t, v: f"{t + timedelta(hours=2):%Y-%m-%dT%H:%M}+02:00,{v}"),
        lines("Time (UTC-03:00)\tSpd80m\tSpd80mStd", lambda t, v: f"{t - timedelta(hours=3)}\t{v}\t0.5"),
        lines(
            "Hourly wind speed by date, 2021\nDates (month/day/year): 03/20/2021 to 03/31/2021\n\n"
            "YEAR,MO,DY,HR,WS10M,WS50M",
            lambda t, v: f"{t.year},{t.month},{t.day},{t.hour},1,{v}",
        ),
        lines('"time","ws"\n"","m/s"', lambda t, v: f'"{t}","{v}"\r').encode("utf-16"),
        lines("time,speed", lambda t, v: "\n".join(f"{t:%F %H}:{m}0,{v * (0.5 + m / 5)}" for m in range(6))),
    ],
    ids=["Spanish", "km/h", "components", "offsets", "zone in title", "notes", "UTF-16", "ten minutes"],
)
def test_a_wind_file_reads_like_a_clean_one(text):
    series = read(text)
    assert series.hour.tolist() == HOURS.astype(int).tolist()
    assert series.values == pytest.approx(SPEEDS)
    assert series.notices == ()


def test_a_workbook_is_a_table():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [["Mast 1"], ["Date", "Speed"], *zip(TIMES, SPEEDS.tolist(), strict=True)]:
        book.active.append(row)
    book.save(content)
    assert read(content.getvalue()).values == pytest.approx(SPEEDS)


def test_it_says_which_column_became_what_and_each_choice_can_be_changed():
    text = csv_of(HOURS, u100=-SPEEDS, v100=0, mast=SPEEDS + 1, vane=30)
    series = read(text)
    # Air that moves west comes from the east.
    assert series.direction_deg == pytest.approx(90)
    for words in (
        "Speed from “u100”, “v100” (m/s, assumed)",
        "“time_utc”, in UTC",
        "Left out: “mast”, “vane”",
    ):
        assert words in series.about.en
    changed = read(text, speed="MAST", direction="vane", speed_unit="km/h", time_zone="UTC+01:00")
    assert changed.values == pytest.approx((SPEEDS + 1) / 3.6)
    assert changed.direction_deg == pytest.approx(30)
    assert changed.hour[0] == series.hour[0] - 1


def test_directions_are_averaged_across_north():
    text = lines("time,speed,dir", lambda t, v: f"{t:%F %H}:00,{v},350\n{t:%F %H}:30,{v},20")
    assert read(text).direction_deg == pytest.approx(5)


def madrid_year():
    hours = hours_of("2020-12-31T23", "2021-12-31T23")
    zone = ZoneInfo("Europe/Madrid")
    return hours.astype(int), [t.replace(tzinfo=UTC).astimezone(zone) for t in hours.astype(datetime)]


@pytest.mark.parametrize("order", [1, -1])
def test_summer_time_shifts_nothing(order):
    hours, local = madrid_year()
    rows = [f"{t:%F %H:%M},{number}" for number, t in enumerate(local)][::order]
    series = read("\n".join(["time,price", *rows]), "prices", time_zone="Europe/Madrid")
    assert series.hour.tolist() == hours.tolist()
    assert 1000 * series.values == pytest.approx(np.arange(8760))
    unnamed = read("\n".join(["time,price", *rows]), "prices")
    assert [notice.code for notice in unnamed.notices] == ["series_repeated_stamps"]


@pytest.mark.parametrize("per_hour", [1, 4])
def test_a_market_numbers_its_periods_from_midnight(per_hour):
    hours, local = madrid_year()
    days = [f"{t:%d/%m/%Y}" for t in local]
    first = {day: number for number, day in reversed(list(enumerate(days)))}
    rows = [
        f"{day};{per_hour * (number - first[day]) + part + 1};{number},5"
        for number, day in enumerate(days)
        for part in range(per_hour)
    ]
    series = read("\n".join(["Fecha;Hora;Precio (€/MWh)", *rows]), "prices", time_zone="Europe/Madrid")
    assert series.hour.tolist() == hours.tolist()
    assert 1000 * series.values == pytest.approx(np.arange(8760) + 0.5)


@pytest.mark.parametrize(
    ("key", "title", "cells", "expected"),
    [
        ("prices", "price", ["50", "-5"], [0.05, -0.005]),
        ("prices", "price (EUR/kWh)", ["0.05", "0.123"], [0.05, 0.123]),
        ("prices", "Preis ct/kWh", ["5,1", "6"], [0.051, 0.06]),
        ("demand", "load_MW", ["5.23", "5.1"], [5230, 5100]),
        ("demand", "Demand (k W)", ["7", "8"], [7, 8]),
        ("demand", "Load in megawatts", ["7", "8"], [7000, 8000]),
        ("demand", "Demanda", ["1.234,5", "980,25"], [1234.5, 980.25]),
        ("demand", "demand", ["1,020", "980"], [1020, 980]),
        ("demand", "demand", ["12 500", "9 800"], [12500, 9800]),
    ],
)
def test_amounts_come_in_their_titles_unit(key, title, cells, expected):
    rows = [f"{t};{cells[index % 2]}" for index, t in enumerate(TIMES)]
    series = read("\n".join([f"time;{title}", *rows]), key)
    assert (series.values[:2].tolist(), series.notices) == (pytest.approx(expected), ())


def test_a_mark_that_may_group_thousands_is_warned_of():
    series = read(lines("time;demand", lambda t, _: f"{t};25.300"), "demand")
    assert "“25.300” is read as 25.3" in series.notices[0].text()


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("{:%d.%m.%Y %H:%M};7,5;2.300", 2300),
        ("{:%F %H:%M};7.5;2.300", 2.3),
        ("{:%F %H:%M}\t7,5\t2,300", 2.3),
        ('{:%F %H:%M},"7,5",2.300', 2300),
        ('{:%F %H:%M},7.5,"2,300"', 2300),
    ],
)
def test_the_other_columns_tell_thousands_from_decimals(row, expected):
    separator = row.partition("}")[2][0]
    series = read(lines(separator.join(["time", "speed", "demand"]), lambda t, _: row.format(t)), "demand")
    assert (series.values.tolist(), series.notices) == (pytest.approx([expected] * len(TIMES)), ())


@pytest.mark.parametrize(
    ("points", "expected"),
    [(["NO", "O", "SW"], [45, 90, 225]), (["NO", "O", "SE"], [315, 270, 135])],
    ids=["German", "Spanish"],
)
def test_the_o_of_a_compass_point_is_east_beside_a_w(points, expected):
    series = read(csv_of(HOURS, speed=SPEEDS, direction=np.resize(points, len(HOURS))))
    assert series.direction_deg[:3] == pytest.approx(expected)


def test_days_of_zeros_are_warned_of():
    series = read(csv_of(HOURS, price=np.where(np.arange(len(HOURS)) < 100, 0, 50)), "prices")
    assert "100 readings are 0" in series.notices[0].text()


def test_a_quarter_hours_energy_becomes_power():
    text = lines(
        "time,consumption (kWh)", lambda t, _: "\n".join(f"{t:%F %H}:{m:02},5" for m in range(0, 60, 15))
    )
    assert read(text, "demand").values == pytest.approx(20)


@pytest.mark.parametrize("hourly_days", [2, 11])
def test_a_meter_may_change_from_hours_to_quarter_hours(hourly_days):
    def rows(time, _):
        if time < TIMES[24 * hourly_days]:
            return f"{time},20"
        return "\n".join(f"{time + timedelta(minutes=minute)},5" for minute in range(0, 60, 15))

    assert read(lines("time,consumption (kWh)", rows), "demand").values == pytest.approx(20)


def test_gaps_and_a_stopped_sensor_are_left_out_and_counted():
    cells = SPEEDS.astype(object)
    cells[10:14], cells[50:80] = ["", "NaN", -999, 9999], 0
    series = read(csv_of(HOURS, speed=cells))
    assert series.values == pytest.approx(np.delete(SPEEDS, [*range(10, 14), *range(50, 80)]))
    assert [notice.code for notice in series.notices] == ["series_gaps", "series_stuck"]
    assert "34 hours" in series.notices[0].text()


@pytest.mark.parametrize(
    ("text", "chosen", "code", "words"),
    [
        (csv_of(HOURS, a=SPEEDS, b=SPEEDS), {}, "series_which_column", "“a”, “b”"),
        (csv_of(HOURS, price=SPEEDS), {}, "series_which_column", "speed"),
        (csv_of(HOURS, speed=SPEEDS), {"speed": "sped"}, "series_no_column", "'speed'"),
        (csv_of(HOURS, u=SPEEDS - 7), {}, "series_not_speeds", "[u, v]"),
        (csv_of(HOURS[:5], speed=SPEEDS[:5]), {}, "series_too_short", "5 hours"),
        (csv_of(HOURS.repeat(2), speed=speeds_of(HOURS.repeat(2))), {}, "series_repeats", "288"),
        (csv_of(HOURS, speed=SPEEDS).replace("03-21T05", "03-41T05"), {}, "series_stamp", "line 31"),
        (csv_of(HOURS, speed=SPEEDS), {"time_zone": "Madrid"}, "no_time_zone", "Atlantic/Canary"),
        (b"\x89HDF\r\n\x1a\n", {}, "netcdf_not_read", "windatlas calc hourly"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 25 else "",
)
def test_a_file_is_refused_with_the_way_on(text, chosen, code, words):
    error = refusal(read, text, **chosen)
    assert (error.code, error.path) == (code, ("hourly", "wind", "file"))
    assert words in str(error)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 900), st.integers(0, 30), st.text('0123456789,;:.-"\n TZe', max_size=8))
def test_a_damaged_file_is_read_or_refused(start, length, inserted):
    text = csv_of(HOURS[:40], speed=SPEEDS[:40], dir=10)
    try:
        series = read(text[:start] + inserted + text[start + length :])
    except calc.InputError as error:
        assert error.describe("es")
    else:
        assert (np.diff(series.hour) > 0).all()
        assert ((series.values >= 0) & (series.values <= 75)).all()


def test_a_published_series_keeps_its_gaps_and_is_within_half_a_step():
    random = np.random.default_rng(0)
    hour = 400_000 + np.flatnonzero(random.random(2000) > 0.1)
    speed, direction = random.uniform(0, 75, len(hour)), random.uniform(0, 360, len(hour))
    direction[::7] = np.nan
    back = unpacked(packed(HourlySeries(hour, speed, direction)), hour[0])
    assert back.hour.tolist() == hour.tolist()
    assert back.values == pytest.approx(speed, abs=0.025)
    assert np.isnan(back.direction_deg).tolist() == np.isnan(direction).tolist()
    assert np.nanmax(np.abs((back.direction_deg - direction + 180) % 360 - 180)) <= 0.75


def test_real_spanish_prices_and_el_hierros_demand(real_data):
    """The values are the files' own. The price file adds up the two hours that end summer time."""
    prices = read((real_data / "series/spain_price_hourly_2016_2018.csv").read_bytes(), "prices")
    by_hour = dict(zip(prices.hour.astype("datetime64[h]").astype(str), 1000 * prices.values, strict=True))
    assert [by_hour[hour] for hour in ("2016-03-27T00", "2016-03-27T01")] == pytest.approx([9.2, 8.56])
    assert "2016-10-30T00" not in by_hour
    text = (real_data / "series/el_hierro_hourly_2016_2018.csv").read_bytes()
    demand = read(text, "demand", unit="MW", time_zone="Atlantic/Canary")
    assert (demand.values[0], demand.missing_hours, demand.notices) == (5230, 7, ())
