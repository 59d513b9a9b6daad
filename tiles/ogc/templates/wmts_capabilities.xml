<?xml version="1.0" encoding="UTF-8"?>
<Capabilities version="1.0.0" xmlns="http://www.opengis.net/wmts/1.0" xmlns:ows="http://www.opengis.net/ows/1.1"
    xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.opengis.net/wmts/1.0 http://schemas.opengis.net/wmts/1.0/wmtsGetCapabilities_response.xsd">
  <ows:ServiceIdentification>
    <ows:Title>{{ title }}</ows:Title>
    <ows:Abstract>{{ credit }}</ows:Abstract>
    <ows:ServiceType>OGC WMTS</ows:ServiceType>
    <ows:ServiceTypeVersion>1.0.0</ows:ServiceTypeVersion>
  </ows:ServiceIdentification>
  <ows:OperationsMetadata>
    {% for operation in operations %}
    <ows:Operation name="{{ operation }}">
      <ows:DCP><ows:HTTP><ows:Get xlink:href="{{ base_url }}wmts?{{ language_parameter }}">
        <ows:Constraint name="GetEncoding"><ows:AllowedValues><ows:Value>KVP</ows:Value></ows:AllowedValues></ows:Constraint>
      </ows:Get></ows:HTTP></ows:DCP>
    </ows:Operation>
    {% endfor %}
  </ows:OperationsMetadata>
  <Contents>
    {% for layers in groups.values() %}
    {% for layer in layers %}
    <Layer>
      <ows:Title>{{ layer.title }}</ows:Title>
      <ows:Abstract>{{ credit }}</ows:Abstract>
      <ows:WGS84BoundingBox>
        <ows:LowerCorner>{{ layer.extent.lonlat[:2] | join(" ") }}</ows:LowerCorner>
        <ows:UpperCorner>{{ layer.extent.lonlat[2:] | join(" ") }}</ows:UpperCorner>
      </ows:WGS84BoundingBox>
      <ows:Identifier>{{ layer.id }}</ows:Identifier>
      <Style isDefault="true">
        <ows:Identifier>default</ows:Identifier>
        <LegendURL format="image/png" width="{{ legend.width }}" height="{{ legend.height }}"
            xlink:href="{{ base_url }}wms?SERVICE=WMS&amp;REQUEST=GetLegendGraphic&amp;FORMAT=image/png&amp;LAYER={{ layer.id }}"/>
      </Style>
      <Format>image/png</Format>
      {% for format in info_formats %}
      <InfoFormat>{{ format }}</InfoFormat>
      {% endfor %}
      <TileMatrixSetLink><TileMatrixSet>{{ pyramid }}</TileMatrixSet></TileMatrixSetLink>
      <ResourceURL format="image/png" resourceType="tile"
          template="{{ base_url }}tiles/{{ layer.id }}/{TileMatrix}/{TileCol}/{TileRow}.png"/>
    </Layer>
    {% endfor %}
    {% endfor %}
    <TileMatrixSet>
      <ows:Identifier>{{ pyramid }}</ows:Identifier>
      <ows:SupportedCRS>urn:ogc:def:crs:EPSG::3857</ows:SupportedCRS>
      <WellKnownScaleSet>urn:ogc:def:wkss:OGC:1.0:GoogleMapsCompatible</WellKnownScaleSet>
      {% for matrix in matrices %}
      <TileMatrix>
        <ows:Identifier>{{ matrix.id }}</ows:Identifier>
        <ScaleDenominator>{{ matrix.scaleDenominator }}</ScaleDenominator>
        <TopLeftCorner>{{ matrix.pointOfOrigin | join(" ") }}</TopLeftCorner>
        <TileWidth>{{ matrix.tileWidth }}</TileWidth>
        <TileHeight>{{ matrix.tileHeight }}</TileHeight>
        <MatrixWidth>{{ matrix.matrixWidth }}</MatrixWidth>
        <MatrixHeight>{{ matrix.matrixHeight }}</MatrixHeight>
      </TileMatrix>
      {% endfor %}
    </TileMatrixSet>
  </Contents>
  <ServiceMetadataURL xlink:href="{{ base_url }}wmts/1.0.0/WMTSCapabilities.xml"/>
</Capabilities>
