format_version: 1
title: {es: Atlas guardado, en: Stored atlas}
languages: [es, en]
attribution: Synthetic test data
synthetic: true
currency: EUR
crs: EPSG:32628
site_url: https://example.org/atlas/
branding: {colour: "#0b4f6c", accent_colour: "#c2410c"}
legends:
  wind_speed: {range: [3, 11], colours: ["#ffffcc", "#225ea8"]}
packaged_turbines: false
turbines:
  small: {file: small.csv, rotor_diameter_m: 60}
regions:
  plain:
    title: Plain
    wrg: [plain_*.wrg]
    air_density_kg_m3: 1.225
    grids:
    - {variable: roughness, path: z0.asc}
exclusions:
- {id: town, title: {es: Pueblo, en: Town}, path: town.geojson, buffer_m: 200, synthetic: true}
potential: {max_slope_pct: 30, reference_turbines: [small]}
