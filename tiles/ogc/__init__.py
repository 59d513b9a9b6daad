"""WMS and WMTS, as the Open Geospatial Consortium specifies them, apart from any web framework."""
