format_version: 1
synthetic: true
methods: [linear]
seed: 1
sectors: 8
stations:
- name: Short mast
  file: mast.csv
  X: 350400
  Y: 3120400
  speeds: {80: ws80, 40: ws40}
  direction: wd
  time: time
  time_zone: UTC+01:00
  exclude:
  - {start: 2020-01-01 02:00, stop: 2020-01-01 04:00, reason: Icing}
  certified: true
