"""Positions and receivers. Expected values are those typed in each file; GDAL writes the shapefiles."""

import datetime
import io

import numpy as np
import openpyxl
import pyogrio.raw
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Transformer

import calc
from calc.atlas.atlas import Atlas
from calc.files.angles import read_angle
from calc.files.archive import pack
from calc.files.features import read_features
from calc.files.positions import read_turbines
from calc.files.uploads import chosen
from calc.noise.importing import read_receivers
from tests.support.studies import refusal

PLACES = [(350200, 3120200), (350600, 3120250)]
TO_UTM = Transformer.from_crs(4326, 32628, always_xy=True)
REGION = {"id": "r", "bounds": [3e5, 3.1e6, 4e5, 3.2e6], "rasters": []}
KNOWN = ["enercon_e_70_2300", "vestas_v90_2000"]


def reproject(crs, points):
    return np.column_stack(Transformer.from_crs(crs, 32628, always_xy=True).transform(*points.T.tolist()))


CONTEXT = calc.Context(
    atlas=Atlas({"crs": {}, "regions": [REGION]}, None), project=TO_UTM.transform, reproject=reproject
)


def turbines(data, context=CONTEXT, **choices):
    rows, notices = read_turbines(data, context, KNOWN, "other", 99, chosen(choices))
    found = [(round(t.x), round(t.y), t.model_id, round(t.rotor_height)) for row in rows for t in row]
    return found, [notice.code for notice in notices]


def table(header, row="T{i};{x};{y};Enercon E-70/2300;125;64"):
    return "\n".join([header, *(row.format(i=i + 1, x=x, y=y) for i, (x, y) in enumerate(PLACES))])


E70 = [(*place, "enercon_e_70_2300", 64) for place in PLACES]


@pytest.mark.parametrize(
    "header",
    [
        "Name;Easting;Northing;Turbine model;Tip height;Hub height (m)",
        "WTG;X [m];Y [m];Turbine;Hub height a.s.l.;HubHeight",
        "ID;POINT_X;POINT_Y;WTG type;Elevation;HH",
        "Aerogenerador;Coordenada X;Coordenada Y;Modelo de aerogenerador;Altura total (m);Altura de buje (m)",
        "Nº;X UTM;Y UTM;Máquina;Cota;Altura",
        "Posición;UTM-X (ETRS89);UTM-Y (ETRS89);Tipo;Altura s.n.m.;H buje",
        "WEA;Rechtswert;Hochwert;Anlagentyp;Gesamthöhe;Nabenhöhe [m]",
        "Nr.;Ost;Nord;Typ;Höhe ü. NN;NH",
        "Éolienne;X L93;Y L93;Modèle;Hauteur totale;Hauteur de moyeu",
        "Aerogerador;UTM E;UTM N;Modelo;Altitude;Altura do cubo",
    ],
)
def test_titles_of_positions(header):
    assert turbines(table(header)) == (E70, [])


@pytest.mark.parametrize(
    "saved",
    [
        table("", "{i}7 {x} {y}"),
        table("", "10023{i};{x};{y};412"),
        table("", "Mast;M{i};{x};{y}"),
        table("Kennung;A;B", "90{i};{x};{y}"),
        "X (km);Y (km)\n350,2;3120,2\n350,6;3120,25",
    ],
)
@pytest.mark.parametrize("context", [CONTEXT, calc.Context()])
def test_an_id_is_not_a_coordinate(saved, context):
    assert turbines(saved, context)[0] == [(*place, "other", 99) for place in PLACES]


def test_a_plain_height_that_is_an_altitude_is_left_out_unless_chosen():
    text = table("X;Y;Höhe", "{x};{y};30{i}")
    assert turbines(text) == ([(*place, "other", 99) for place in PLACES], ["like_altitude"])
    assert turbines(text, columns={"rotor_height": "höhe"})[0][0][3] == 301


def test_two_likely_columns_are_asked_about():
    text = table("N;X;Y;Model;Hub height A;Hub height B")
    assert "columns: {rotor_height: 5}" in str(refusal(turbines, text))
    assert turbines(text, columns={"rotor_height": 6}) == (E70, [])
    assert turbines(text, columns={"rotor_height": "none"})[0][0][3] == 99
    assert turbines(text, columns={"rotor_height": 5}, units={"rotor_height": "ft"})[0][0][3] == 38


def dms(degrees, sides, form):
    whole, rest = divmod(round(abs(degrees) * 3600, 3), 3600)
    return form.format(d=int(whole), m=int(rest // 60), s=rest % 60, side=sides[degrees < 0])


FORMS = [
    "{d}°{m:02}'{s:06.3f}\"{side}",
    "{side} {d}º {m}′ {s:.3f}″",
    "{d} {m} {s:.3f} {side}",
    "{d}:{m}:{s:.3f}{side}",
]


@given(st.floats(-179, 179), st.sampled_from(FORMS), st.sampled_from(".,"))
def test_any_angle_reads_back(degrees, form, mark):
    assert read_angle(dms(degrees, "EW", form).replace(".", mark)).degrees == pytest.approx(degrees, abs=1e-6)


@pytest.mark.parametrize("text", ["N1", "E70", "28.5", "12:30", "28°61'N", "W2.1", "S 3"])
def test_what_is_no_angle(text):
    assert read_angle(text) is None


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("header", "west"), [("Name;Latitud;Longitud\n", "O"), ("", "W")])
def test_degrees_minutes_and_seconds(form, header, west):
    degrees = [TO_UTM.transform(*place, direction="INVERSE") for place in PLACES]
    text = header + "\n".join(
        f"T;{dms(lat, 'NS', form)};{dms(lon, 'E' + west, form)}" for lon, lat in degrees
    )
    assert [found[:2] for found in turbines(text)[0]] == PLACES


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def test_a_workbook_gives_the_sheet_that_has_coordinates():
    data = workbook(
        Cover=[["Revision", 2], ["Date", datetime.date(2024, 5, 1)]],
        Layout=[
            ["Farm"],
            [],
            [None, "X", "Y", "Model", "Hub height"],
            *([None, *p, "E-70/2300", 64.125] for p in PLACES),
        ],
        Old=[["X", "Y"], [350000, 3120000]],
    )
    assert turbines(data) == (E70, [])
    assert turbines(data, sheet="old")[0] == [(350000, 3120000, "other", 99)]
    assert refusal(lambda: turbines(data, sheet="new")).code == "no_sheet"


def shapefile(folder, shapes, crs="EPSG:32628", **fields):
    columns = [
        np.array(values, dtype=object if isinstance(values[0], str) else float) for values in fields.values()
    ]
    kind = shapes[0].geom_type + (" Z" if shapes[0].has_z else "")
    pyogrio.raw.write(
        folder / "a.shp", shapely.to_wkb(shapes), columns, list(fields), geometry_type=kind, crs=crs
    )
    return {path.name: path.read_bytes() for path in folder.glob("a.*")}


@pytest.mark.parametrize("crs", ["EPSG:32628", "EPSG:32627", "EPSG:4326"])
def test_a_zipped_shapefile_in_any_crs(tmp_path, crs):
    moved = Transformer.from_crs(32628, crs, always_xy=True)
    points = [shapely.Point(*moved.transform(*place), 412) for place in PLACES]
    files = shapefile(tmp_path, points, crs, Modelo=["Enercon E-70/2300"] * 2, altura_buj=[64, 64])
    assert turbines(pack({f"capa/{name}": data for name, data in files.items()})) == (E70, [])


def test_the_canaries_own_crs_is_not_taken_for_degrees():
    text = table("Name;X;Y;Model;Tip height;Hub height")
    assert turbines(text, calc.Context(), crs="EPSG:4083") == (E70, [])


@pytest.mark.parametrize("crs", ["4230", "EPSG:4230", "EPSG:4728"])
def test_degrees_keep_the_datum_that_is_stated(crs):
    x, y = Transformer.from_crs(crs if ":" in crs else int(crs), 32628, always_xy=True).transform(-16.5, 28.2)
    [found], _ = turbines("lon,lat\n-16.5,28.2", crs=crs)
    assert found[:2] == (round(x), round(y))


def test_a_shapefile_keeps_holes_and_accents(tmp_path):
    area = shapely.box(350000, 3120000, 351000, 3121000) - shapely.box(350400, 3120400, 350600, 3120600)
    [feature], _ = read_features(pack(shapefile(tmp_path, [area], Nombre=["Caserío"])), CONTEXT)
    assert shapely.Polygon(feature.points, feature.holes).equals(area)
    assert feature.properties == {"nombre": "Caserío"}


def test_real_layouts(real_data):
    def layer(folder, stem):
        return pack({path.name: path.read_bytes() for path in (real_data / folder).glob(f"{stem}.*")})

    rows, _ = read_turbines(
        layer("layouts", "My wind farm"), calc.Context(), ["generic_turbine_2_0_mw"], "", 80, chosen({})
    )
    assert (len(rows[0]), rows[0][0].x, rows[0][0].model_id) == (14, 199586, "generic_turbine_2_0_mw")
    masts = turbines((real_data / "layouts/Mast locations.xlsx").read_bytes(), calc.Context())[0]
    assert masts[0][:2] == (202139, 2241811)
    houses = read_receivers(layer("vector", "Receptors"), calc.Context())["receivers"]
    assert (len(houses), houses[0]["name"]) == (15, "Farm")


HOUSE = {"name": "T1", "X": 350200, "Y": 3120200, "limit_dba": 55, "night_limit_dba": 35}


@pytest.mark.parametrize(
    "header",
    [
        "Name;X;Y;Height a.s.l.;Limit dB(A) day;Limit dB(A) night",
        "Receptor;X;Y;Ground elevation;Daytime noise limit;Night-time noise limit",
        "Nombre;X;Y;Cota;Límite de día;Límite de noche",
        "Vivienda;X;Y;Altitud (m);Ld;Ln",
        "Nombre;X;Y;Z;Límite diurno (dBA);Límite nocturno (dBA)",
        "nombre;X;Y;Altura snm;limite_dia;limite_noc",
        "Immissionsort;Ost;Nord;Höhe ü. NHN;IRW Tag;IRW Nacht",
        "Bezeichnung;X;Y;Geländehöhe;Immissionsrichtwert tags;Immissionsrichtwert nachts",
        "IO;X;Y;Z;Tagrichtwert;Nachtrichtwert",
        "Name;X;Y;Z;LAeq,d;LAeq,n",
        "Nombre;X;Y;Cota;Día/Tarde;Noche",
        "Nom;X;Y;Altitude;Seuil de jour;Seuil de nuit",
        "Nome;X;Y;Cota;Limite diurno;Limite noturno",
        "Name;X;Y;Z;Noise limit;NightLimit",
        "Nombre;X;Y;Cota;Límite (dBA);\n;;;;Día;Noche",
    ],
)
def test_titles_of_receivers(header):
    found = read_receivers(table(header, "T{i};{x};{y};85;55;35"), CONTEXT)
    assert (found["receivers"][0], found["warnings"]) == (HOUSE, [])


@pytest.mark.parametrize("title", ["Límite de tarde", "Grenswaarde", ""])
def test_a_column_that_may_be_a_limit_is_not_dropped_in_silence(title):
    found = read_receivers(table(f"Nombre;X;Y;Límite;{title}", "T{i};{x};{y};55;35"), CONTEXT)
    assert [notice.code for notice in found["warnings"]] == ["limits_left_out"]


def test_levels_may_carry_their_unit_or_be_blank():
    header = "X;Y;Limit;Background night;Height above ground level"
    text = f"{header}\n350200;3120200;45 dB(A);-;4 m\n350600;3120250;;30;"
    first, second = read_receivers(text, CONTEXT)["receivers"]
    assert first == {"X": 350200, "Y": 3120200, "limit_dba": 45, "height_m": 4}
    assert second == {"X": 350600, "Y": 3120250, "night_background_dba": 30}


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", ".xls"),
        (b"%PDF-1.7\n1 0 obj", "PDF"),
        (b"SQLite format 3\0", "GeoPackage"),
        (b"  0\r\nSECTION\r\n  2\r\nHEADER\r\n", "DXF"),
        (b'<gpx><wpt lat="28" lon="-16"/></gpx>', "GPX"),
        (pack({"META-INF/manifest.xml": b""}), ".ods"),
        (pack({"a.dbf": b"", "a.prj": b""}), "no shapefile"),
        (pack({"a.shp": b"", "b.shp": b""}), "several layers"),
        (pack({"xl/workbook.xml": bytes(50_000_001)}), "more than 50 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named(data, named):
    assert named in str(refusal(turbines, data))
