<?xml version="1.0" encoding="UTF-8"?>
<wfs:FeatureCollection xmlns="urn:windatlas" xmlns:wfs="http://www.opengis.net/wfs" xmlns:gml="http://www.opengis.net/gml">
  {% for feature in features %}
  <gml:featureMember>
    <{{ feature.layer }} fid="{{ feature.layer }}.{{ loop.index }}">
      {% for name, value in feature.items() %}
      <{{ name }}>{{ value }}</{{ name }}>
      {% endfor %}
    </{{ feature.layer }}>
  </gml:featureMember>
  {% endfor %}
</wfs:FeatureCollection>
