format_version: 1
name: Stored study (synthetic)
turbines:
- - {X: 350200, Y: 3120200, model_id: small, rotor_height: 60}
  - {X: 350600, Y: 3120200, model_id: own, rotor_height: 80}
- - {X: 350400, Y: 3120600, model_id: from_file, rotor_height: 70}
models:
  own:
    rated_power_kw: 900
    rotor_diameter_m: 55
    wind_speed_m_s: [3, 8, 13, 25]
    power_kw: [0, 320, 900, 900]
    thrust_coefficient: [0.85, 0.8, 0.4, 0.05]
    sound_power_dba: [84, 90, 94, 97, 97, 94, 89, 80]
    price: 800000
  from_file: {file: sources/small.csv, rotor_diameter_m: 62}
energy: {method: jensen, wake_decay: 0.06, direction_step_deg: 5, air_density_kg_m3: 1.2}
uncertainty:
  losses_pct: {availability: 3, curtailment: 1.5}
  combine_losses: product
  speed_pct: {flow_model: 4}
  energy_pct: {power_curve: 2}
  sensitivity: 1.7
  interannual_speed_pct: 3.5
  interannual_energy_pct: 1
  years: 20
finance:
  sale_price_per_kwh: 0.081
  generation_toll_per_kwh: 0.0004
  self_consumption_pct: 5
  purchase_price_per_kwh: 0.13
  self_consumption_toll_per_kwh: 0.01
  residual_value_pct: 7
  depreciation_years: 12
  lifetime_years: 22
  opex_per_kwh: 0.021
  price_growth_pct: 2.5
  inflation_pct: 1.8
  discount_rate_pct: 6.5
  tax_pct: 21
noise:
  ground_factor: 0.4
  temperature_c: 18
  humidity_pct: 65
  receivers:
  - {name: House, X: 351000, Y: 3120800, height_m: 2, limit_dba: 48}
  zones:
  - {name: Town, polygon: [[350900, 3120700], [351050, 3120700], [351050, 3120850]], limit_dba: 50}
site:
  boundary: [[350000, 3120000], [350800, 3120000], [350800, 3120700], [350000, 3120700]]
  forbidden:
  - [[350020, 3120500], [350120, 3120500], [350120, 3120650]]
  roads:
  - [[349900, 3119950], [351000, 3119950]]
  grid_lines:
  - {points: [[349900, 3119900], [349900, 3121000]], capacity_mw: 10}
  soil:
  - {polygon: [[350500, 3120000], [350800, 3120000], [350800, 3120300]], foundation: footing}
layout:
  objective: aep
  models: [small]
  rotor_heights_m: [60]
  count: [1, 2]
  min_spacing_diameters: 3.5
  max_investment: 9000000
  seed: 3
  patience: 1
network:
  voltage_kv: 15
  substation: [350400, 3120050]
  time_limit_s: 1
  cables:
  - {section_mm2: 95, max_current_a: 240, resistance_ohm_km: 0.32, price_per_m: 45}
  lines:
  - {from: 0, to: 1, section_mm2: 95, switches: head}
  - {from: 0, to: 2, section_mm2: 95, switches: both}
  - {from: 1, to: 3, length_km: 0.5, section_mm2: 95, switches: head}
  - {from: 2, to: 3, section_mm2: 95, reserve: true}
reliability:
  turbine_failures_per_year: 0.7
  turbine_repair_h: 30
  line_failures_per_km_year: 0.04
  switching_h: 2.5
  line_repair_h: 120
  reserve_fixed_cost: 4000
  reserve_cost_per_km: 41000
  project_payback_years: 9
potential:
  model_id: small
  rotor_height: 60
  spacing_diameters: [8, 4]
  exclusions: {buffers_m: {town: 300}, max_slope_pct: 25}
